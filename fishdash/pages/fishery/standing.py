"""How the lake stands today, before any new rule."""

from fishdash.figures.format import number
from fishdash.pages.fishery import course, survey
from fishdash.scenario.fishery.result import FisheryResult

_HOW_SURE = (
    (0.95, "is"),
    (0.8, "is probably"),
    (0.2, "may be"),
    (0.05, "is probably not"),
    (0, "is not"),
)


def standing(result: FisheryResult) -> str:
    """Whether the lake is overfished today, for spawning and for growth, and how sure that is."""
    if not result.verdict.count:
        return ""
    today, floor = result.verdict.today, result.managed.goal.spr_floor
    if not today.capture_rate.any():
        if result.scenario.survey:
            return "The survey shows no sign of fishing, and so none of overfishing."
        return "Today nobody fishes this lake, so it is not overfished."

    shares = [float(each.mean()) for each in (today.spr < floor, today.growth_overfished)]
    spawning, growth = (next(word for least, word in _HOW_SURE if x >= least) for x in shares)
    low_spr, high_f = f"its SPR is {number(today.spr[0], 2)}", ""
    if result.verdict.varied:
        first, second = map(course.share_of_lakes, shares)
        low_spr = f"SPR is under {number(floor)} in {first} of the plausible lakes"
        high_f = f" ({second} of them are)"
    when = "If fished," if survey.is_fishing_assumed(result.scenario) else "Today"
    return (
        f"{when} the lake {spawning} overfished for spawning ({low_spr}), and {growth} overfished "
        f"for growth{high_f}."
    )
