"""The comparison as a printable page and as a workbook."""

import base64
import datetime
from pathlib import Path
from typing import Any

import jinja2

from fishdash.figures.format import number, per_cent, size
from fishdash.figures.management import goal as goal_charts
from fishdash.figures.management import over_time, rule_map
from fishdash.figures.management.labels import measures, rule_names, rule_parts
from fishdash.figures.theme import LIGHT
from fishdash.pages.thinning import sentences
from fishdash.scenario import files
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.management.inputs import Uncertainty
from fishdash.tables.length import classes_table
from fishdash.tables.write import to_workbook
from fishdash.ui.page import File

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "management"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)
_LONGEST_CELL = 32_000


def report(result: LengthResult, link: str) -> File:
    managed, names = result.managed, rule_names(result)
    chosen = names[managed.chosen]
    charts = {"Biomass over time": over_time.over_time_figure(result, LIGHT, "biomass")}
    if managed.projection[1]["yield"].any():
        charts["Yield over time"] = over_time.over_time_figure(result, LIGHT, "yield")
    charts["PSD over time"] = over_time.over_time_figure(result, LIGHT, "psd")
    charts["Sizes in the long run"] = over_time.sizes_figure(result, LIGHT)
    if managed.rules[managed.chosen].capture_rate:
        charts[f"Other rates and limits for “{chosen}”"] = rule_map.isopleth_figure(result, LIGHT)
    charts[f"Which survival matters most under “{chosen}”"] = goal_charts.matters_figure(
        result, LIGHT
    )
    if odds := sentences.odds(result):
        charts[f"Uncertainty under “{chosen}”"] = goal_charts.odds_figure(result, LIGHT)
    charts = {title: figure for title, figure in charts.items() if figure["data"]}

    classes = classes_table(result.scenario)
    scenario = files.to_json(result.scenario)
    html = _TEMPLATES.get_template("report.html").render(
        name=result.scenario.name or "Lake report",
        date=datetime.date.today().isoformat(),
        question=result.scenario.question,
        answers=[sentences.answer(result, row) for row in range(len(names))],
        present=sentences.present(result),
        comparison=sentences.comparison(result),
        comparison_notes=sentences.comparison_notes(result),
        chosen=chosen,
        goal=sentences.goal(result),
        odds=odds,
        charts=[(title, figure["layout"]["meta"]["caption"]) for title, figure in charts.items()],
        rules=(["Rule", "What it does"], zip(names, _descriptions(result), strict=True)),
        classes=(
            [heading.capitalize() for heading in classes],
            [[number(value, 6) for value in row] for row in zip(*classes.values(), strict=True)],
        ),
        settings=(["Setting", "Value"], _settings(result).items()),
        assumptions=_assumptions(result),
        link=link if link.startswith(("http://", "https://")) else "",
        scenario=scenario,
        scenario_base64=base64.b64encode(scenario.encode()).decode(),
    )
    return File(
        "-report.html", html.encode(), {str(k): each for k, each in enumerate(charts.values())}
    )


def workbook(result: LengthResult, link: str) -> File:
    managed, names = result.managed, rule_names(result)
    summary: dict[str, Any] = {
        "Rule": names,
        "What it does": _descriptions(result),
        "Outcome": [sentences.OUTCOMES[each] for each in managed.prospects.outcome],
    }
    for key, measure in measures(result.units).items():
        values = managed.measures[key] / measure.per
        summary[measure.title] = values
        if key != "years":
            summary[f"{measure.name}: change from baseline"] = values - values[0]
    about = {
        "Name": result.scenario.name,
        "Question": result.scenario.question or "",
        "Today": sentences.present(result),
        "Comparison": sentences.comparison_notes(result),
        "Chosen rule": names[managed.chosen],
        "Goal": sentences.goal(result),
        **_settings(result),
        **{f"Assumption {k}": text for k, text in enumerate(_assumptions(result), start=1)},
        "Link to reopen": link if len(link) < _LONGEST_CELL else "Too long for a cell: use Save.",
    }
    sheets = {
        "Comparison": summary,
        "Over time": over_time.over_time_table(result),
        "Sizes": over_time.sizes_table(result),
        "Elasticity": goal_charts.matters_table(result),
    }
    if summary_of_runs := managed.odds.ready():
        chances = ("chance_of_collapse", "chance_of_target", "target_year")
        for key in chances:
            summary[key.replace("_", " ").capitalize()] = [
                each[key] for each in summary_of_runs["rules"]
            ]
        sheets["Uncertainty"] = goal_charts.odds_table(result)
    sheets["Classes"] = classes_table(result.scenario)
    sheets["About"] = {"Item": list(about), "Value": list(about.values())}
    return File("-workbook.xlsx", to_workbook(sheets))


def _descriptions(result: LengthResult) -> list[str]:
    def by_class(name: str, values: list[float] | None) -> list[str]:
        used = [f"class {i}: {number(value, 6)}" for i, value in enumerate(values or []) if value]
        return [f"{name} ({', '.join(used)})"] if used else []

    described = []
    for rule in result.managed.rules:
        parts = rule_parts(rule, result.units)
        if rule.capture_rate:
            parts["angling"] += (
                f" of fish from {size(rule.vulnerable_length, result.units)}, and "
                f"{per_cent(rule.release_mortality)} of those released die"
            )
        parts["by-class"] = "; ".join(
            by_class("removal", rule.removal) + by_class("stocking", rule.stocking)
        )
        text = "; ".join(filter(None, parts.values())) or "no fishing or control"
        described.append(f"{text[0].upper()}{text[1:]}.")
    return described


def _settings(result: LengthResult) -> dict[str, str]:
    scenario = result.scenario
    doubt = scenario.uncertainty or Uncertainty()
    return {
        "Weight (g) from length (mm)": (
            f"{scenario.mass_coefficient:.6g} × length^{scenario.mass_exponent:g}"
        ),
        "Crowding, b": f"{scenario.b_growth:.6g} per g",
        "Cut to every survival, α": f"{scenario.alpha:g}",
        "Random runs": (
            f"{doubt.runs:,} from seed {doubt.seed}; coefficients of variation "
            f"{doubt.survival_cv:g} "
            f"for mortality and {doubt.year_class_cv:g} for year classes; a collapse is "
            "an end below "
            f"{per_cent(doubt.collapse_below)} of today's biomass"
        ),
    }


def _assumptions(result: LengthResult) -> list[str]:
    assumptions = [
        "The model is that of Zollicoffer (2021): one species in length classes, counted "
        "once a year. "
        "Crowding slows growth, and changes neither survival nor fecundity.",
        (
            "Fishing and control come after each year's count and spawning, on top of "
            "natural mortality."
        ),
        "A rule replaces the baseline in the years when it is in force. Anglers obey it, and their "
        "capture rate does not respond to it.",
        "Lengths are spread evenly within a class. The newborn are never angled or counted in PSD.",
        "A lake has got somewhere once its biomass stays within 5% of that level. A lake with less "
        "than one fish is empty.",
        "The results are only as good as the survivals put in. The random runs cover doubt about "
        "those and about year classes, but not about the model itself.",
    ]
    return [*assumptions, *filter(None, [source_note(result.scenario)])]
