"""A survey's own printable report, which needs neither ages nor a rule."""

from fishdash.figures.survey import fish, lake, scatter, years
from fishdash.figures.survey.intervals import shown_as
from fishdash.figures.theme import LIGHT
from fishdash.pages.management.report import rendered
from fishdash.pages.survey import catches, outliers, sentences
from fishdash.scenario.survey.catches import MEASURES
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.page import File


def report(result: SurveyResult, _link: str) -> File:
    """It holds none of the rows, so it can be handed on without them."""
    scenario, findings, units = result.scenario, result.findings, result.units
    charts = {
        "charts": {
            title: scatter.with_fish(key, result, LIGHT) for key, (title, *_) in fish.CHARTS.items()
        },
        "year_charts": {
            title: years.years_figure(key, result, LIGHT) for key, title in MEASURES.items()
        },
        "lake_charts": {},
    }
    if result.lake:
        charts["lake_charts"] = {
            "Lengths, seen and fitted": lake.lengths_figure(result.summary, units, LIGHT),
            "Length at age, seen and fitted": lake.growth_figure(result.summary, units, LIGHT),
        }
    counts = {"Fish": findings.fish, "Aged": findings.aged, "Weighed": findings.weighed}
    estimates = [[name, f"{each.fish:,}"] for name, each in counts.items()] + [
        [shown.name, shown.text(findings.estimates[key])]
        for key, shown in shown_as(units).items()
        if key in findings.estimates
    ]
    return rendered(
        "survey/report.html",
        charts,
        name=scenario.name or scenario.source or "Survey report",
        headline=sentences.headline(result),
        basis=sentences.basis(result).replace("The first tab's", "The"),
        unanswered=sentences.unanswered(result),
        grave=sentences.grave(result),
        estimates=(["Conventional estimate", "Value (90% interval)"], estimates),
        cpue=catches.has_cpue(result) and catches.cpue_table(result),
        cpue_note=catches.cpue_note(result),
        species=catches.species_table(result),
        species_note=catches.species_note(result),
        years=catches.years_table(result),
        trend=catches.trend_sentence(result),
        fitted=result.lake and sentences.estimates(result, result.lake),
        cautions=result.cautions,
        read=outliers.what_was_read(result),
    )
