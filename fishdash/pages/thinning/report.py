"""What the thinning page puts in its report and workbook."""

from fishdash.figures import thinning as figures
from fishdash.figures.format import number, per_cent
from fishdash.figures.management.labels import rule_names
from fishdash.figures.management.over_time import over_time_figure
from fishdash.figures.management.rule_map import rule_map_figure
from fishdash.figures.theme import LIGHT
from fishdash.pages.management import report as shared
from fishdash.pages.thinning import sentences
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.scenario.thinning.inputs import ClassUncertainty
from fishdash.tables.length import classes_table
from fishdash.ui.page import File


def report(result: LengthResult, link: str) -> File:
    managed, names = result.managed, rule_names(result)
    chosen = names[managed.chosen]
    charts = {"Biomass over time": over_time_figure(result, LIGHT, "biomass")}
    if managed.by_year("yield").any():
        charts["Yield over time"] = over_time_figure(result, LIGHT, "yield")
    charts["PSD over time"] = over_time_figure(result, LIGHT, "psd")
    charts["Sizes in the long run"] = figures.sizes_figure(result, LIGHT)
    if managed.rule.capture_rate:
        charts[f"Other rates and limits for “{chosen}”"] = rule_map_figure(result, LIGHT)
    charts[f"Which survival matters most under “{chosen}”"] = figures.matters_figure(result, LIGHT)
    classes = classes_table(result.scenario)
    rows = [[number(value, 6) for value in row] for row in zip(*classes.values(), strict=True)]
    return shared.report(
        result,
        link,
        charts,
        lead=sentences.present(result),
        answers=[(sentences.answer(result, row), []) for row in range(len(names))],
        comparison=sentences.comparison(result),
        comparison_notes=sentences.comparison_notes(result),
        more=[],
        inputs=[
            (([heading.capitalize() for heading in classes], rows), "numbers"),
            ((["Setting", "Value"], _settings(result).items()), ""),
        ],
        assumptions=_assumptions(result),
    )


def workbook(result: LengthResult, link: str) -> File:
    about = {"Today": sentences.present(result), "Comparison": sentences.comparison_notes(result)}
    assumed = {f"Assumption {k}": text for k, text in enumerate(_assumptions(result), start=1)}
    outcomes = [sentences.outcome(result, row) for row in range(len(result.managed.rules))]
    sheets = {
        "Sizes": figures.sizes_table(result),
        "Elasticity": figures.matters_table(result),
        "Classes": classes_table(result.scenario),
    }
    return shared.workbook(result, link, outcomes, sheets, about, _settings(result) | assumed)


def _settings(result: LengthResult) -> dict[str, str]:
    scenario = result.scenario
    doubt = scenario.uncertainty or ClassUncertainty()
    return {
        "Weight (g) from length (mm)": (
            f"{scenario.mass_coefficient:.6g} × length^{scenario.mass_exponent:g}"
        ),
        "Crowding, b": f"{scenario.b_growth:.6g} per g",
        "Cut to every survival, α": f"{scenario.alpha:g}",
        "Random runs": (
            f"{doubt.runs:,} from seed {doubt.seed}; coefficients of variation "
            f"{doubt.survival_cv:g} for mortality and {doubt.year_class_cv:g} for year classes; "
            f"a collapse is a fall below {per_cent(doubt.collapse_below)} of today's biomass"
        ),
    }


def _assumptions(result: LengthResult) -> list[str]:
    assumptions = [
        "The model is that of Zollicoffer (2021): one species in length classes, counted "
        "once a year. Crowding slows growth, and changes neither survival nor fecundity.",
        "Fishing and control come after each year's count and spawning, on top of "
        "natural mortality.",
        "A rule replaces the baseline in the years when it is in force. Anglers obey it, and their "
        "capture rate does not respond to it.",
        "Lengths are spread evenly within a class. The newborn are never angled or counted in PSD.",
        "A lake has got somewhere once its biomass stays within 5% of that level. A lake with less "
        "than one fish is empty.",
        "The results are only as good as the survivals put in. The random runs cover doubt about "
        "those and about year classes, but not about the model itself.",
    ]
    return [*assumptions, *filter(None, [source_note(result.scenario)])]
