"""Charts of a fished stock at age."""

from collections.abc import Callable

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure, Trace
from fishdash.figures.format import number, per_cent
from fishdash.figures.theme import Theme, series_style
from fishdash.model.numerics import Floats
from fishdash.model.stock.equilibrium import Equilibrium
from fishdash.scenario.grids import numbered_names
from fishdash.scenario.stock.result import StockResult
from fishdash.tables.write import Columns

_F_TITLE = "Fishing mortality F, at the most fished age"
_SYMBOLS = {
    "f01": "square-open",
    "fmax": "triangle-up-open",
    "f_spr": "star-open",
    "fmsy": "circle-open",
    "fcrash": "x",
}


def point_names(result: StockResult) -> dict[str, str]:
    chosen = f"F at {per_cent(result.scenario.target_spr, 3)} SPR"
    return {"f01": "F0.1", "fmax": "Fmax", "f_spr": chosen, "fmsy": "Fmsy", "fcrash": "Fcrash"}


def fleet_names(result: StockResult) -> list[str]:
    return numbered_names([fleet.name for fleet in result.scenario.fleets], "Fleet")


def _weighed(result: StockResult, name: str) -> str:
    return f"{name} ({draw.chart_text(result.scenario.biomass_unit) or 'units of weight'})"


def _curve(result: StockResult) -> tuple[Floats, Equilibrium]:
    """Out to just past every point worth marking, but for a far-off Fmax or Fcrash."""
    found = result.reference_points
    marked = np.nan_to_num([found["fmsy"], found["f01"], found["f_spr"]])
    near = max(*map(result.apical, result.solutions), *marked, 0.05)
    far = [found[key] for key in ("fmax", "fcrash") if found[key] < 10 * near]
    top = 1.1 * max([1.2 * near, *far])
    f = np.union1d(np.linspace(0, top, 161), far)
    return f, result.pattern.at(f)


def _marks(
    result: StockResult,
    theme: Theme,
    place: Callable[[float, Equilibrium], tuple[float, float]],
    keys: tuple[str, ...],
    top: float = np.inf,
) -> list[Trace]:
    """Reference points up to an F of `top`, and the stock itself.

    `place` gives x and y from an F and its equilibrium.
    """
    marks = []
    for key, name in point_names(result).items():
        if key in keys and (f := result.reference_points[key]) <= top:
            x, y = place(f, result.pattern.at(f))
            mark = draw.points([x], [y], name, theme.warning, _SYMBOLS[key], 11)
            marks.append(mark | {"hovertemplate": f"{name} = {number(f)}<extra></extra>"})
    x, y = place(result.apical(result.shown), result.shown)
    return [*marks, draw.you_are_here(x, y, "Now" if result.solutions else "The most", theme)]


def _marked_curve(
    result: StockResult,
    theme: Theme,
    name: str,
    measure: Callable[[Equilibrium], Floats],
    keys: tuple[str, ...],
) -> list[Trace]:
    """A measure of the equilibrium against F, and then the reference points on it."""
    f, states = _curve(result)
    curve = draw.line(f, measure(states), name, theme.accent, 2.5, showlegend=False)
    marks = _marks(result, theme, lambda f, state: (f, float(measure(state))), keys, f[-1])
    return [curve, *marks]


def yield_figure(result: StockResult, theme: Theme) -> Figure:
    curve, *marks = _marked_curve(
        result, theme, "Yield", lambda state: state.catch.sum(axis=-1), tuple(_SYMBOLS)
    )
    hover = "F = %{x:.3~g}: %{y:,.4~g}<extra></extra>"
    data = [curve | {"hovertemplate": hover}]
    caption = "The catch that lasts, as all fleets' F rise together."
    if result.wanted.any():
        wanted = result.wanted.sum() + result.shown.catch[result.wanted == 0].sum()
        data.append(draw.level(curve["x"], wanted, "Catch asked for", theme.muted))
    if others := result.solutions[1:]:
        x, y = [result.apical(each) for each in others], [each.catch.sum() for each in others]
        other = draw.points(x, y, "Other answer", theme.text, "diamond-open", 13)
        data.append(other | {"hovertemplate": hover})
        if len(result.wanted) > 1:
            caption += " The other answer has its own mix of fleets, so it may lie off this curve."
    return _over_f(theme, data + marks, _weighed(result, "Equilibrium yield"), caption)


def per_recruit_figure(result: StockResult, theme: Theme) -> Figure:
    data = _marked_curve(
        result, theme, "Yield per recruit", lambda state: state.yield_per_recruit, ("f01", "fmax")
    )
    caption = "This ignores that a smaller stock has fewer recruits."
    return _over_f(theme, data, "Yield per recruit (units of weight)", caption)


def spr_figure(result: StockResult, theme: Theme) -> Figure:
    keys = ("f_spr", "fmsy", "fcrash")
    data = _marked_curve(result, theme, "SPR", lambda state: 100 * state.spr, keys)
    return _over_f(theme, data, "Spawning per recruit (% of unfished)", "")


def curves_table(result: StockResult) -> Columns:
    f, states = _curve(result)
    return {
        "apical F": f,
        "yield": states.catch.sum(axis=1),
        "yield per recruit": states.yield_per_recruit,
        "spawning per recruit": states.spawning_per_recruit,
        "spawning biomass": states.spawning_biomass,
        "recruits": states.recruits,
    }


def _over_f(theme: Theme, data: list[Trace], title: str, caption: str) -> Figure:
    x_axis = draw.bare_axis(_F_TITLE, rangemode="tozero")
    return draw.figure(theme, data, x_axis, draw.amount_axis(title), caption, showlegend=True)


def recruitment_figure(result: StockResult, theme: Theme) -> Figure:
    spawning, recruits = recruitment_table(result).values()

    def place(f: float, state: Equilibrium) -> tuple[float, float]:
        return float(state.spawning_biomass), float(state.recruits)

    data = [
        draw.line(spawning, recruits, "Recruits", theme.accent, 2.5, showlegend=False),
        draw.points([result.stock.b0], [result.stock.r0], "Unfished", theme.muted, "circle", 9),
        *_marks(result, theme, place, ("f01", "f_spr", "fmsy", "fcrash")),
    ]
    x_axis = draw.bare_axis(_weighed(result, "Spawning biomass"))
    y_axis = draw.axis("Recruits a year", rangemode="tozero")
    return draw.figure(theme, data, x_axis, y_axis, showlegend=True)


def recruitment_table(result: StockResult) -> Columns:
    spawning = 1.15 * result.stock.b0 * np.linspace(0, 1, 161) ** 2
    return {"spawning biomass": spawning, "recruits": result.stock.recruits(spawning)}


def _over_ages(theme: Theme, data: list[Trace], y_axis: draw.Axis, caption: str = "") -> Figure:
    x_axis = draw.bare_axis("Age (years)")
    return draw.figure(theme, data, x_axis, y_axis, caption, hovermode="x unified")


def _against_unfished(
    result: StockResult, theme: Theme, numbers: Floats, name: str, usual: Floats, usual_name: str
) -> Figure:
    ages = result.scenario.ages
    outline = draw.line(ages, usual, usual_name, theme.muted, 1.5, "dot", mode="lines+markers")
    data = [draw.bars(ages, numbers, theme.accent, name=name), outline]
    plus_group = "The last age is a plus group, and holds all older fish too."
    caption = plus_group if result.scenario.plus_group else ""
    y_axis = draw.axis("Fish (in the unit of the recruits)", hoverformat=",.4~g")
    return _over_ages(theme, data, y_axis, caption)


def numbers_figure(result: StockResult, theme: Theme) -> Figure:
    name = "Now" if result.solutions else "At the largest catch"
    fished, unfished = result.shown.numbers, result.unfished.numbers
    return _against_unfished(result, theme, fished, name, unfished, "Unfished")


def first_year_figure(result: StockResult, theme: Theme) -> Figure:
    first, usual = result.projection.numbers[0], result.start.numbers
    return _against_unfished(result, theme, first, "First year", usual, "Without deviations")


def selectivity_figure(result: StockResult, theme: Theme) -> Figure:
    ages = result.scenario.ages
    data = [draw.line(ages, np.array(result.scenario.maturity), "Mature", theme.muted, 1.5, "dot")]
    for k, name in enumerate(fleet_names(result)):
        colour, dash = series_style(k)
        selected = result.stock.selectivity[k]
        data.append(draw.line(ages, selected, draw.chart_text(name), colour, 2.5, dash))
    y_axis = draw.axis("Share selected, or mature", rangemode="tozero", hoverformat=".3~g")
    return _over_ages(theme, data, y_axis)


def by_age_table(result: StockResult) -> Columns:
    columns = {
        "age": result.scenario.ages,
        "numbers": result.shown.numbers,
        "unfished numbers": result.unfished.numbers,
        "first year's numbers": result.projection.numbers[0],
        "maturity": result.scenario.maturity,
    }
    by_fleet = {f"selectivity {k + 1}": each for k, each in enumerate(result.stock.selectivity)}
    return columns | by_fleet


def _ahead(theme: Theme, values: Floats, title: str, levels: dict[str, float]) -> Figure:
    years = np.arange(len(values))
    data = [draw.line(years, values, "Projected", theme.accent, 2.5, showlegend=False)]
    styles = (theme.warning, "dash"), (theme.muted, "dot")
    for (name, level), (colour, dash) in zip(levels.items(), styles, strict=False):
        if np.isfinite(level):
            data.append(draw.level(years, level, name, colour, dash=dash))
    x_axis = draw.bare_axis("Years from the first")
    return draw.figure(theme, data, x_axis, draw.amount_axis(title), showlegend=True, hovermode="x")


def biomass_ahead_figure(result: StockResult, theme: Theme) -> Figure:
    levels = {"At MSY": result.reference_points["ssb_msy"], "Unfished": result.stock.b0}
    title = _weighed(result, "Spawning biomass")
    return _ahead(theme, result.projection.spawning_biomass, title, levels)


def catch_ahead_figure(result: StockResult, theme: Theme) -> Figure:
    levels = {"MSY": result.reference_points["msy"]}
    return _ahead(theme, result.projection.catch, _weighed(result, "Catch"), levels)


def f_ahead_figure(result: StockResult, theme: Theme) -> Figure:
    levels = {"Fmsy": result.reference_points["fmsy"]}
    return _ahead(theme, result.projection.f, "F at the most fished age", levels)


def projection_table(result: StockResult) -> Columns:
    run = result.projection
    columns = {
        "year": np.arange(len(run.f)),
        "spawning biomass": run.spawning_biomass,
        "catch": run.catch,
        "apical F": run.f,
    }
    by_age = zip(result.scenario.ages, run.numbers.T, strict=True)
    return columns | {f"age {age:g}": numbers for age, numbers in by_age}
