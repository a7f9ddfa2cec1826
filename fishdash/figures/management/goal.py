"""The search for the chosen rule's goal."""

import numpy as np

from fishdash.figures import draw
from fishdash.figures.draw import Figure
from fishdash.figures.management.labels import Measure, limit_title, measures_of
from fishdash.figures.theme import Theme
from fishdash.model.management.goals import BestYield
from fishdash.model.numerics import Floats
from fishdash.scenario.management.comparison import Managed
from fishdash.tables.write import Columns

LEVERS = {
    "removal_rate": "Removal rate",
    "capture_rate": "Capture rate",
    "newborn_kill": "Newborn killed",
    "spawning_reduction": "Spawning prevented",
}


def goal_figure(result: Managed, theme: Theme) -> Figure:
    goal, sought = result.managed.goal, result.managed.sought
    x_title, x, measure, y = _goal_curve(result)
    hover = f"%{{x}}: %{{y:,.4~g}} {measure.unit}<extra></extra>"
    data = [draw.line(x, y, measure.name, theme.accent, 2.5, hovertemplate=hover, showlegend=False)]
    across = draw.bare_axis(f"{x_title} (share a year)", range=[0, 1])
    if isinstance(sought, BestYield):
        caption = "At each capture rate, the best length limit that keeps SPR above the floor."
        best = sought.capture_rate
        if sought.unbound is not None:
            if np.isnan(y).any():
                data[:0] = [draw.guide(x, sought.unbound / measure.per, "SPR too low", theme.muted)]
            caption = "The long-run yield under each limit, at the same fishing pressure."
            across = draw.bare_axis(x_title, hoverformat=".3~g")
            found = result.managed.rule.model_copy(update={"keep": sought.keep}).limits
            best = found[0] / result.managed.units.mm if found else None
        if best is not None and sought.harvest:
            data.append(draw.you_are_here(best, sought.harvest / measure.per, "Best", theme))
    else:
        caption = "The rule's other settings stay as they are."
        if goal.target != "eradication":
            target = getattr(goal, goal.target) / measure.per
            data.append(draw.guide([0, 1], [target] * 2, "Target", theme.warning))
        if sought.least is not None:
            reached = float(np.interp(sought.least, x, y))
            data.append(draw.you_are_here(sought.least, reached, "Least effort", theme))
    return draw.figure(
        theme, data, across, draw.axis(measure.title, rangemode="tozero"), caption, showlegend=True
    )


def goal_table(result: Managed) -> Columns:
    x_title, x, measure, y = _goal_curve(result)
    return {x_title: x, measure.title: y}


def _goal_curve(result: Managed) -> tuple[str, Floats, Measure, Floats]:
    goal, sought = result.managed.goal, result.managed.sought
    measure = measures_of(result)[goal.target.replace("eradication", "biomass")]
    if isinstance(sought, BestYield) and not goal.any_rate:
        units = result.managed.units
        title = f"{limit_title(result.managed.rule)} ({units.length})"
        return title, sought.tried / units.mm, measure, sought.values / measure.per
    if isinstance(sought, BestYield):
        return "Capture rate", sought.tried, measure, sought.values / measure.per
    return LEVERS[goal.lever], sought.efforts, measure, sought.values / measure.per
