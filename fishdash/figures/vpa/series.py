"""The stock year by year, and how much that leans on the guesses."""

from functools import partial
from typing import Any

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.theme import Theme
from fishdash.model.numerics import Floats
from fishdash.scenario.vpa.changes import biomass_unit
from fishdash.scenario.vpa.result import VpaResult
from fishdash.tables.write import Columns, Values

_FACTORS = {"f": (0.5, 2), "m": (0.5, 1.5)}


def year_axis(**options: Any) -> draw.Axis:
    return draw.bare_axis("Year", tickformat="d", **options)


def size_key(result: VpaResult) -> str:
    """What stands for the stock's size: its spawning biomass, or without weights its numbers."""
    return "spawning_biomass" if result.has_biomass else "total"


def title_of(result: VpaResult, key: str) -> str:
    counted = result.scenario.counted_in
    return {
        "recruitment": f"Recruits at age {result.ages[0]} ({counted})",
        "mean_f": "Mean F at ages {}–{} (per year)".format(*result.mean_f_ages),
        "spawning_biomass": f"Spawning biomass ({biomass_unit(result.scenario)})",
        "total": f"All ages ({counted})",
    }[key]


def _over_years(
    result: VpaResult, theme: Theme, key: str, lines: list[Trace], caption: str
) -> Figure:
    values = result.series(result.estimate)[key]
    if np.isnan(values).all():
        why = "This is unknown in every year. The Cohorts tab shows which cells are lost."
        return draw.blank(theme, why)
    estimate = draw.line(result.years, values, "Estimate", theme.accent, 2.5)
    data = [estimate | {"mode": "lines+markers", "marker": {"size": 4}}, *lines]
    if result.truth:
        truth = result.series(result.truth, 1 / (result.scenario.mortality_factor or 1))[key]
        data.append(draw.line(result.years, truth, "Truth", theme.text, 1.3, "dot"))
    if np.isnan(values).any():
        caption += " Years with no point cannot be known."
    ends = [result.years[0] - 0.5, result.years[-1] + 0.5]
    y_axis = draw.amount_axis(title_of(result, key))
    return draw.figure(
        theme,
        data,
        year_axis(range=ends),
        y_axis,
        caption.strip(),
        hovermode="x unified",
        showlegend=len(data) > 1,
    )


def series_figure(key: str, result: VpaResult, theme: Theme) -> Figure:
    if key == "spawning_biomass" and not result.has_biomass:
        return draw.blank(
            theme, "This needs stock weights and maturity. Give them on the Data tab."
        )
    return _over_years(result, theme, key, [], "")


def series_table(result: VpaResult) -> Columns:
    columns: dict[str, Values] = {"year": result.years}
    for key, values in result.series(result.estimate).items():
        columns[title_of(result, key)] = values
    if result.truth:
        for key, values in result.series(result.truth).items():
            columns[f"True: {title_of(result, key)}"] = values
    return columns


def variants(result: VpaResult, guess: str) -> dict[float, Floats]:
    """The stock's size by year, with the last year's F ("f") or M ("m") lower and higher."""
    sizes = {}
    for factor in _FACTORS[guess]:
        f_factor, m_factor = (factor, 1.0) if guess == "f" else (1.0, factor)
        estimate, _ = result.solve(f_factor, m_factor)
        sizes[factor] = result.series(estimate, m_factor)[size_key(result)]
    return sizes


def _doubt_figure(guess: str, result: VpaResult, theme: Theme) -> Figure:
    lines = []
    for factor, values in variants(result, guess).items():
        name = f"{guess.upper()} × {factor:g}"
        dash = "dash" if factor < 1 else "dashdot"
        lines.append(draw.line(result.years, values, name, theme.warning, 1.5, dash))
    caption = {
        "f": "The last year's F moves recent years, and fades out going back.",
        "m": "M scales the whole history, and does not fade.",
    }
    return _over_years(result, theme, size_key(result), lines, caption[guess])


f_doubt_figure = partial(_doubt_figure, "f")
m_doubt_figure = partial(_doubt_figure, "m")


def doubt_table(result: VpaResult) -> Columns:
    key = size_key(result)
    columns = {"year": result.years, title_of(result, key): result.series(result.estimate)[key]}
    for guess in _FACTORS:
        for factor, values in variants(result, guess).items():
            columns[f"with {guess.upper()} × {factor:g}"] = values
    return columns
