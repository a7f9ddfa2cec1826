"""A comparison as a printable page and as a workbook."""

import base64
import datetime
from collections.abc import Mapping
from pathlib import Path

import jinja2

from fishdash.figures.draw import Figure
from fishdash.figures.format import number, per_cent, size
from fishdash.figures.management.labels import measures_of, rule_names, rule_parts
from fishdash.figures.management.over_time import over_time_table
from fishdash.figures.management.uncertainty import uncertainty_figure, uncertainty_table
from fishdash.figures.theme import LIGHT
from fishdash.pages.management import sentences
from fishdash.scenario import files
from fishdash.scenario.management.comparison import Managed
from fishdash.tables.write import Columns, to_workbook
from fishdash.ui.page import File
from fishdash.version import VERSION

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parents[1]),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)
_LONGEST_CELL = 32_000
_HABITS = {"voluntary_release": "legal fish are released", "illegal_kept": "illegal fish are kept"}


def rendered(template: str, charts: Mapping[str, Mapping[str, Figure]], **parts: object) -> File:
    """`charts` has figures by title, under the name by which the template lists them."""
    pictures: dict[str, Figure] = {}

    def placed(figures: Mapping[str, Figure]) -> list[tuple[str, str, str]]:
        """The key, title and caption of each that has something to show."""
        found = []
        for title, figure in figures.items():
            if figure["data"]:
                found.append(
                    (key := str(len(pictures)), title, figure["layout"]["meta"]["caption"])
                )
                pictures[key] = figure
        return found

    html = _TEMPLATES.get_template(template).render(
        date=datetime.date.today().isoformat(),
        version=VERSION,
        **{name: placed(figures) for name, figures in charts.items()},
        **parts,
    )
    return File("-report.html", html.encode(), pictures)


def report(
    result: Managed,
    link: str,
    charts: dict[str, Figure],
    of_survey: Mapping[str, Figure] | None = None,
    goal_doubt: str = "",
    of_events: Mapping[str, Figure] | None = None,
    **parts: object,
) -> File:
    """`charts`, `of_survey` and `of_events` are by title. report.html names the other `parts`."""
    managed, names = result.managed, rule_names(result)
    chosen, scenario = names[managed.chosen], files.to_json(managed.scenario)
    if chances := managed.odds.uncertainty.ready() and sentences.chances(result):
        charts = charts | {f"Random runs under “{chosen}”": uncertainty_figure(result, LIGHT)}
    return rendered(
        "management/report.html",
        {"charts": charts, "survey_charts": of_survey or {}, "event_charts": of_events or {}},
        name=managed.scenario.name or "Lake report",
        question=managed.scenario.question,
        chosen=chosen,
        goal=managed.scenario.goal and f"{sentences.goal(result)} {goal_doubt}".strip(),
        chances=chances,
        blur=chances and sentences.blur(result),
        rules=(["Rule", "What it does"], zip(names, _descriptions(result), strict=True)),
        link=link if link.startswith(("http://", "https://")) else "",
        scenario_base64=base64.b64encode(scenario.encode()).decode(),
        **parts,
    )


def workbook(
    result: Managed,
    link: str,
    outcomes: list[str],
    own: Mapping[str, Columns],
    about: Columns,
    settings: Columns,
) -> File:
    """`own` has the model's own sheets, and `about` and `settings` its lines for the last one."""
    managed, names = result.managed, rule_names(result)
    summary: dict[str, object] = {
        "Rule": names,
        "What it does": _descriptions(result),
        "Outcome": outcomes,
    }
    for key, measure in measures_of(result).items():
        values = managed.measures[key] / measure.per
        summary[measure.title] = values
        if key not in ("years", "spr_fails"):
            summary[f"{measure.name}: change from baseline"] = values - values[0]
    about = {
        "Name": managed.scenario.name,
        "Question": managed.scenario.question or "",
        **about,
        "Chosen rule": names[managed.chosen],
        **({"Goal": sentences.goal(result)} if managed.scenario.goal else {}),
        **settings,
        "Link to reopen": link if len(link) < _LONGEST_CELL else "Too long for a cell: use Save.",
        "Made with": f"fishdash {VERSION}",
    }
    sheets = {"Comparison": summary, "Over time": over_time_table(result), **own}
    if runs := managed.odds.uncertainty.ready():
        collapse = "chance_of_collapse_on_the_way", "chance_of_collapse"
        for key in (*collapse, "chance_of_target", "target_year"):
            if runs["rules"][0][key] is not None:
                summary[key.replace("_", " ").capitalize()] = [each[key] for each in runs["rules"]]
        sheets["Uncertainty"] = uncertainty_table(result)
    sheets["About"] = {"Item": list(about), "Value": list(about.values())}
    return File("-workbook.xlsx", to_workbook(sheets))


def _descriptions(result: Managed) -> list[str]:
    def by_class(name: str) -> list[str]:
        values = getattr(rule, name, None) or []
        used = [f"class {i}: {number(value, 6)}" for i, value in enumerate(values) if value]
        return [f"{name} ({', '.join(used)})"] if used else []

    described = []
    for rule in result.managed.rules:
        parts = rule_parts(rule, result.managed.units)
        if not rule.capture_rate and result.managed.rules[0].capture_rate:
            parts["angling"] = "no fishing"
        if rule.capture_rate:
            parts["angling"] += (
                f" of fish from {size(rule.vulnerable_length, result.managed.units)}, and "
                f"{per_cent(rule.release_mortality)} of those released die"
            )
            for key, words in _HABITS.items():
                if share := getattr(rule, key, 0):
                    parts["angling"] += f"; {per_cent(share)} of {words}"
        if listed := by_class("removal") + by_class("stocking"):
            parts["stocking"] = "; ".join(listed)
        text = "; ".join(filter(None, parts.values())) or "no fishing or control"
        described.append(f"{text[0].upper()}{text[1:]}.")
    return described
