"""A length result in plain words, claiming no more than was computed."""

from fishdash.figures.format import listed, mass, number, per_cent, size, years
from fishdash.model.length.equilibria import STUNTED_BELOW, Equilibrium
from fishdash.model.length.outcome import Attractor
from fishdash.model.length.radius import BOUNDARY_TOLERANCE, Case
from fishdash.model.outcomes import Outcome
from fishdash.scenario.length.result import LengthResult

PREDICTIONS: dict[Case, str] = {
    "1": "Collapse",
    "2": "Endless increase",
    "3": "One level",
    "1 and 2": "Both extremes",
    "boundary": "Nothing",
}
ASSUMPTIONS = {
    "A": "Assumption A holds: survival and fecundity never fall with length. Under it, "
    "Callahan et al. (2019) proved cases 1 and 2.",
    "A'": "Survival falls with length somewhere, so only the paper's weaker assumption A′ holds: "
    "that fecundity never falls. Under it the three cases are a conjecture, with exceptions.",
    None: "Neither of the paper's assumptions holds: both need every survival above 0, and "
    "fecundity that is not all 0 and never falls with length.",
}


def case_name(case: Case) -> str:
    return {"1 and 2": "cases 1 and 2", "boundary": "a boundary"}.get(case, f"case {case}")


def turning(case: Case, then: Case, verb: str) -> str:
    """What is new in the next case, as survivals "fall" or "rise"."""
    if verb == "fall":
        if "1" in then and "1" not in case:
            return "an empty lake shrinks"
        return f"{'a packed' if '2' in case else 'an empty'} lake stops increasing"
    if "2" in then and "2" not in case:
        return "a packed lake increases"
    return f"{'an empty' if '1' in case else 'a packed'} lake stops shrinking"


def yearly_change(radius: float) -> str:
    if abs(radius - 1) <= BOUNDARY_TOLERANCE:
        return "hold steady"
    return f"{'rise' if radius > 1 else 'fall'} {per_cent(abs(radius - 1))} a year"


def answer(result: LengthResult) -> str:
    """The outcome in one sentence."""
    analysis = result.analysis
    if analysis.continuum:
        return "It depends on the start: the lake can come to rest at any of many levels."
    if analysis.outcome is Outcome.DEPENDS:
        own = analysis.start_attractor
        others = listed(
            [_ending(result, each) for each in analysis.attractors if each is not own], "or"
        )
        if own is None:
            return f"It depends on the start: the lake {others}."
        return (
            f"It depends on the start: from yours the lake {_ending(result, own)}; from others "
            f"it {others}."
        )
    (attractor,) = analysis.attractors
    if analysis.barren and attractor.kind is not Outcome.COLLAPSE:
        with_some = _ending(result, attractor)
        return f"Your start has no fish that can spawn. With some, the lake {with_some}."
    if attractor.equilibrium:
        large = _large_share(result, attractor.equilibrium)
        level = (
            f"{_ending(result, attractor)}, {per_cent(large)} of it in fish over "
            f"{size(result.large_length, result.units)}"
        )
        stunted = attractor.equilibrium.p < STUNTED_BELOW and large < 0.5
        return f"The lake fills with stunted fish: it {level}." if stunted else f"The lake {level}."
    if attractor.kind is Outcome.CYCLES:
        peaks = f", peaking about every {years(attractor.period)}" if attractor.period else ""
        return f"The lake never settles: it {_ending(result, attractor)}{peaks}."
    if attractor.kind is Outcome.COLLAPSE:
        return "The lake collapses: its fish die out."
    return "The lake gains fish without bound, nearly all of them stunted."


def reason(result: LengthResult) -> str:
    """Why, and what was seen of the user's own start."""
    analysis = result.analysis
    immortal = result.lake.survival[-1] == 1
    if analysis.continuum:
        if immortal:
            return "The last class never dies, so it keeps whatever fish reach it."
        return "Births exactly replace deaths at every level of crowding."
    match analysis.outcome:
        case Outcome.SETTLES if equilibrium := analysis.attractors[0].equilibrium:
            why = (
                "Crowding slows growth until births just replace deaths: "
                f"{per_cent(equilibrium.p)} of fish grow a class each year."
            )
        case Outcome.COLLAPSE if not analysis.equilibria:
            why = "Births fail to replace deaths at any level of crowding."
        case Outcome.COLLAPSE:
            why = (
                "It has no stable equilibrium, and the swings that were followed ended in a crash."
            )
        case Outcome.UNBOUNDED:
            cause = "The last class never dies" if immortal else "Even packed, it gains fish"
            why = f"{cause}. A real lake would meet limits that this model leaves out."
        case Outcome.CYCLES:
            why = "Crowding acts too late, so the lake overshoots its equilibrium every time."
        case _:
            unstable = [each for each in analysis.equilibria if not each.restoring]
            tipping = [mass(each.biomass, result.units) for each in unstable]
            why = f"It tips near {listed(tipping)}, depending on the sizes." if tipping else ""
    return f"{why} {_own_start(result)}".strip()


def disagreement(result: LengthResult) -> str:
    """Why the outcome is not the one that the paper's case predicts; empty if it is."""
    if result.agrees_with_paper is not False:
        return ""
    equilibria = result.analysis.equilibria
    if result.case == "1 and 2":
        return (
            "The conditions of cases 1 and 2 both hold, so they cannot both be right. Fish do "
            "best by staying small: a packed lake gains fish and a sparse one loses them."
        )
    if result.case == "1" and equilibria:
        return (
            "Case 1 takes fast growth to be the best that can happen. Here growing up is "
            "dangerous: crowding holds fish in the safer classes, where they spawn for longer."
        )
    if result.case == "2" and equilibria:
        return (
            "Case 2 takes no growth to be the worst that can happen. Here fish do best by staying "
            "in class 1: given room, they grow into classes that die faster, and the rise stops."
        )
    if result.case == "3" and len(equilibria) > 1:
        return (
            f"Case 3 expects one equilibrium, but there are {len(equilibria)}. Some classes "
            "survive much better than the next, so more crowding can help as well as harm."
        )
    if result.case == "3" and equilibria and not equilibria[0].stable:
        return (
            "Case 3 expects its equilibrium to attract every start. There is one, at "
            f"{mass(equilibria[0].biomass, result.units)}, but it is unstable: each swing around "
            "it outgrows the last."
        )
    return "The three cases look only at the two extremes of crowding, and miss what lies between."


def outcome_margins(result: LengthResult) -> str:
    """For a lake whose case says little about it, how far it is from another outcome."""
    moves = [
        f"{verb} by {number(distance, 2)}"
        for verb, distance in zip(("falls", "rises"), result.outcome_margins, strict=True)
        if distance is not None
    ]
    return f" The outcome changes if every survival {listed(moves, 'or')}." if moves else ""


def egg_margin(result: LengthResult) -> str:
    """Why a lake of many eggs looks closer to the edge than it is; empty for any other."""
    fall, older = result.margins[0], result.fall_without_newborn
    if fall is None or older is None:
        return ""
    return (
        f"The room in survival is only {number(fall.distance, 2)} because the same amount comes "
        f"off the eggs' survival of {number(result.lake.survival[0], 2)}. The survival of older "
        f"fish can fall by {number(older.distance, 2)}."
    )


def stability(equilibrium: Equilibrium) -> str:
    if not equilibrium.stable:
        return "Unstable: overshoots" if equilibrium.restoring else "Unstable: a tipping point"
    time = equilibrium.halving_time
    return f"Stable: a nudge halves in {years(time)}" if time else "Stable"


def _ending(result: LengthResult, attractor: Attractor) -> str:
    if attractor.equilibrium:
        return f"settles at {mass(attractor.equilibrium.biomass, result.units)}"
    if attractor.kind is Outcome.CYCLES:
        if attractor.period is None:
            return f"swings around {mass(attractor.low, result.units)}"
        return (
            f"swings between {number(attractor.low / result.units.grams)} and "
            f"{mass(attractor.high, result.units)}"
        )
    return "collapses" if attractor.kind is Outcome.COLLAPSE else "increases without bound"


def _large_share(result: LengthResult, equilibrium: Equilibrium) -> float:
    large = result.lake.weight * result.lake.share_longer_than(result.large_length)
    return float(equilibrium.population @ large) / equilibrium.biomass


def _own_start(result: LengthResult) -> str:
    analysis = result.analysis
    if analysis.barren:
        return "Your own run dies out."
    if analysis.start_attractor is None and analysis.outcome is not Outcome.UNBOUNDED:
        return f"Your start was followed for {analysis.steps_followed:,} years and had not arrived."
    return ""
