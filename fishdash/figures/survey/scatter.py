"""The single fish that a page draws behind a survey's means, with the suspect ones marked."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.survey.fish import band, survey_figure
from fishdash.figures.survey.intervals import fish_grams
from fishdash.figures.theme import Theme, translucent
from fishdash.model.numerics import Floats
from fishdash.model.survey.sample import Sample
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.summary import SeriesKey

_SHOWS = {"growth": ("length", "age", "length at age"), "weight": ("length", "weight")}
_MOST_DOTS, _MOST_SUSPECTS = 500, 50


def with_fish(key: SeriesKey, result: SurveyResult, theme: Theme) -> Figure:
    findings, units, behind = result.findings, result.units, []

    def dots(fish: Sample, x: Floats, y: Floats) -> list[Trace]:
        odd = np.isin(fish.row, result.outliers.row[np.isin(result.outliers.kind, _SHOWS[key])])
        rest, suspects = np.flatnonzero(~odd), np.flatnonzero(odd)[:_MOST_SUSPECTS]
        rest = rest[:: len(rest) // _MOST_DOTS + 1]
        hover = {"text": fish.row[suspects], "hovertemplate": "Check row %{text}<extra></extra>"}
        return [
            draw.points(
                x[rest], y[rest], "Fish", translucent(theme.muted, 0.3), size=4, hoverinfo="skip"
            ),
            draw.points(x[suspects], y[suspects], "Suspect", theme.warning, "x", 8, **hover),
        ]

    if key == "growth" and result.chosen.has_lengths:
        behind = dots(findings.aged, findings.aged.age, findings.aged.length / units.mm)
        if growth := findings.growth:
            behind += band(growth.ages, growth.band / units.mm, theme.accent)
    elif key == "weight":
        fish = findings.weighed
        behind = dots(fish, fish.length / units.mm, fish.weight / fish_grams(units))
    figure = survey_figure(key, findings.summary, units, theme, behind)
    if figure["data"] and behind and len(behind[1]["x"]):
        figure["layout"]["meta"]["caption"] += " Crosses may be typing errors."
    if key == "weight" and len(findings.weighed) > 20:
        _cap_the_axis(figure, findings.weighed.weight / fish_grams(units))
    return figure


def _cap_the_axis(figure: Figure, weights: Floats) -> None:
    """One slipped decimal point would squeeze every other fish into a corner."""
    top = 1.8 * float(np.quantile(weights, 0.995, method="lower"))
    if weights.max() > top:
        figure["layout"]["yaxis"]["range"] = [0, top]
        suspects = figure["data"][1]
        suspects["y"] = np.minimum(suspects["y"], top)
