"""Values in the form that a manager has them, and the scenario's own keys that follow from them.

Only those keys decide a result. While a page is open the chosen forms set them; when a file is
opened it is the other way round, so that a key changed by hand is never overruled.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from operator import attrgetter
from typing import Annotated, Literal, TypeVar

import numpy as np
from pydantic import Field

from fishdash.model.fishery import mortality
from fishdash.model.fishery.bag_limit import bag_share
from fishdash.model.fishery.census import total_of
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.fields import Quantity, length_quantity, mass_quantity
from fishdash.scenario.fishery import biology
from fishdash.scenario.fishery.inputs import USUAL_RECRUITS, FisheryInputs, YearClasses
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS, BAG_LIMIT, STOCKED, Trips
from fishdash.scenario.units import SIZES

ANNUAL_MORTALITY = Quantity(
    "Die in a year",
    0,
    0.99,
    "The share that would die in a year with no fishing. FAMS calls it cm.",
)
OLDEST_SEEN = Quantity(
    "Oldest age seen",
    1.2,
    200,
    "Fishing lowers the oldest age seen, which makes this estimate too high. If empty, it is the "
    "oldest age above.",
    optional=True,
)
EXPLOITATION = Quantity(
    "Exploitation",
    0,
    1,
    "The share of tagged, legal fish that anglers take home in a year, after allowing for lost "
    "and unreported tags.",
)
FISH = Quantity(
    "Number of fish", 1e-3, 1e15, "From a creel survey, or a population estimate.", count=True
)
MASS = mass_quantity("Weight of fish", "From a creel survey, or a biomass estimate.", low=1e-3)
COUNTED_FROM = length_quantity("Counted from", "The shortest fish in the estimate.")

S = TypeVar("S", bound=FisheryInputs)

_SIZE_FORMS = {"harvested": "fish", "fish": "fish", "yield": "mass", "biomass": "mass"}
_Note = Annotated[str, Field(max_length=200)]


class Sources(Part):
    """The user's own words on where each group of inputs came from."""

    growth: _Note = ""
    weight: _Note = ""
    maturity: _Note = ""
    mortality: _Note = ""
    fishing: _Note = ""
    size: _Note = ""


class Seen(Part):
    """Today's values when the page last saw them, so that rules can follow a change."""

    bag_limit: Annotated[int | None, BAG_LIMIT] = None
    stocked: Annotated[float, STOCKED] = 0.0

    @classmethod
    def of(cls, scenario: FisheryInputs) -> "Seen":
        return cls(bag_limit=scenario.baseline.bag_limit, stocked=scenario.baseline.stocked)


class Offered(Part):
    """What a lake from a survey came with, so that the user's own entries can be told from it."""

    name: _Note
    minimum: Annotated[float, length_quantity("The minimum first offered", "")]
    recruitment: biology.Recruitment
    trips: Trips | None = None
    uncertainty: YearClasses | None = None


class Entered(Part):
    """A form that is not filled in follows the scenario. The lake began as the preset `example`."""

    mortality_from: Literal["annual", "rate", "hamel_cope", "then_age", "then_growth"] = "rate"
    annual_mortality: Annotated[float, ANNUAL_MORTALITY] | None = None
    oldest_seen: Annotated[float | None, OLDEST_SEEN] = None
    weight_from: Literal["log10_a", "a"] = "log10_a"
    weight_units: Literal["g,mm", "g,cm", "lb,in"] = "g,mm"
    log10_a: Annotated[float, biology.LOG10_A] | None = None
    a: Annotated[float, biology.A] | None = None
    fishing_from: Literal["capture_rate", "exploitation", "survey"] = "capture_rate"
    exploitation: Annotated[float, EXPLOITATION] | None = None
    size_from: Literal["nothing", "recruits", "harvested", "yield", "biomass", "fish"] | None = None
    fish: Annotated[float, FISH] | None = None
    mass: Annotated[float, MASS] | None = None
    counted_from: Annotated[float, COUNTED_FROM] = 0.0
    seen: Seen | None = None
    offered: Offered | None = None
    sources: Sources = Sources()
    example: str = Field(default="", max_length=50)


def estimates(scenario: FisheryInputs, entered: Entered) -> dict[str, float]:
    growth, oldest = scenario.growth, entered.oldest_seen or scenario.oldest_age
    return mortality.natural_mortality_estimates(oldest, growth.k, growth.linf)


def from_forms(scenario: S, entered: Entered) -> S:
    """The scenario, unchecked, with what its chosen forms give. Each may depend on those before."""
    for place, (_, _, give) in _FORMS.items():
        wanted = give(scenario, entered)
        if wanted is not None and not _same(wanted, attrgetter(place)(scenario)):
            scenario = scenario.with_value(place, _tidy(wanted))
    return scenario


def to_forms(scenario: FisheryInputs, entered: Entered) -> Entered:
    """Forms that give the scenario's keys as they are. One that already does is left as typed."""
    intercept = scenario.weight.log10_a - _shift(scenario, entered)
    intercept = min(max(intercept, biology.LOG10_A.low), biology.LOG10_A.high)
    taken = mortality.exploitation(np.array(scenario.baseline.capture_rate), *_tagged(scenario))
    forms = {
        "annual_mortality": min(-math.expm1(-scenario.natural_mortality), ANNUAL_MORTALITY.high),
        "log10_a": intercept,
        "a": 10**intercept,
        "exploitation": float(taken),
    }
    if (place := _SIZE_FORMS.get(entered.size_from or "")) and getattr(entered, place) is None:
        amount = _per_recruit(scenario, entered) * (scenario.recruits + scenario.baseline.stocked)
        forms[place] = min(max(amount, FISH.low), FISH.high)
    new: dict[str, float | Seen] = {
        key: _tidy(value)
        for key, value in forms.items()
        if (typed := getattr(entered, key)) is None or not _same(value, typed, 1e-7)
    }
    new["seen"] = Seen.of(scenario)
    entered = entered.model_copy(update=new | {"size_from": entered.size_from or "nothing"})
    for place, (form, plain, give) in _FORMS.items():
        with suppress(ScenarioError):
            if getattr(entered, form) == plain:
                continue
            given = give(scenario, entered)
            if given is not None and _same(given, attrgetter(place)(scenario)):
                continue
        return to_forms(scenario, entered.model_copy(update={form: plain}))
    return entered


def _natural_mortality(scenario: FisheryInputs, entered: Entered) -> float | None:
    if entered.mortality_from == "annual" and entered.annual_mortality is not None:
        return -math.log1p(-entered.annual_mortality)
    return estimates(scenario, entered).get(entered.mortality_from)


def _shift(scenario: FisheryInputs, entered: Entered) -> float:
    """What log10 a gains in going from the entered units to grams and millimetres."""
    mass, length = entered.weight_units.split(",")
    return math.log10(SIZES["mass"][mass]) - scenario.weight.b * math.log10(SIZES["length"][length])


def _log10_a(scenario: FisheryInputs, entered: Entered) -> float | None:
    typed = math.log10(entered.a) if entered.weight_from == "a" and entered.a else entered.log10_a
    return None if typed is None else typed + _shift(scenario, entered)


def _tagged(scenario: FisheryInputs) -> tuple[float, float, float]:
    """For a legal fish today: M, the chance that it is kept if caught, and release mortality."""
    today, trips = scenario.baseline, scenario.trips or ASSUMED_TRIPS
    kept = (1 - today.voluntary_release) * (today.keep != [])
    if today.bag_limit is not None:
        bag = bag_share(*np.array([[today.bag_limit], [trips.legal_catch], [trips.dispersion]]))
        kept *= float(bag[0])
    return scenario.natural_mortality, kept, today.release_mortality


def _capture_rate(scenario: FisheryInputs, entered: Entered) -> float | None:
    if entered.fishing_from == "survey" and scenario.survey:
        return scenario.survey.doubt.split.capture_rate_at(scenario.natural_mortality)
    if entered.fishing_from != "exploitation" or entered.exploitation is None:
        return None
    rate = mortality.capture_rate_for(entered.exploitation, *_tagged(scenario))
    if math.isnan(rate):
        most = mortality.exploitation(np.array(mortality.HIGHEST_SHARE), *_tagged(scenario))
        message = (
            f"Exploitation is {entered.exploitation:g}, but with today's natural mortality and "
            f"releases anglers could take at most {math.floor(100 * most) / 100:g}."
        )
        raise ScenarioError([Problem(("entered", "exploitation"), message)])
    return rate


def _per_recruit(scenario: FisheryInputs, entered: Entered) -> float:
    """The amount today of what gives the lake's size."""
    today = scenario.fishery().equilibrium_today
    if entered.size_from == "fish":
        return float(today.losses.fish_years_over(np.array([entered.counted_from])).sum())
    return float(total_of(today.losses, str(entered.size_from))[0])


def _recruits(scenario: FisheryInputs, entered: Entered) -> float | None:
    place = _SIZE_FORMS.get(entered.size_from or "")
    if place is None or getattr(entered, place) is None:
        return USUAL_RECRUITS if entered.size_from == "nothing" else None
    each = _per_recruit(scenario, entered)
    wild = getattr(entered, place) / each - scenario.baseline.stocked if each > 1e-12 else math.nan
    if not -1e-6 * scenario.baseline.stocked <= wild <= biology.RECRUITS.high:
        why = "Today's stocking alone gives more" if wild < 0 else "Today's lake has no such fish"
        message = f"{why}, so that number cannot set the size of the lake."
        raise ScenarioError([Problem(("entered", place), message)])
    return max(wild, 0)


# For each key that forms can set: the choice of form, the plainest one, and what they give.
_FORMS: dict[str, tuple[str, str, Callable[[FisheryInputs, Entered], float | None]]] = {
    "natural_mortality": ("mortality_from", "rate", _natural_mortality),
    "weight.log10_a": ("weight_units", "g,mm", _log10_a),
    "baseline.capture_rate": ("fishing_from", "capture_rate", _capture_rate),
    "recruits": ("size_from", "recruits", _recruits),
}


def _same(one: float, other: float, share: float = 1e-6) -> bool:
    return math.isclose(one, other, rel_tol=share, abs_tol=1e-14)


def _tidy(value: float) -> float:
    return float(f"{value:.13g}")
