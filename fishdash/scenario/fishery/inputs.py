"""The inputs of a fishery. All describe the lake today, at rest under the baseline."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.resolution import FINE, resolution_for
from fishdash.model.management.rules import Rules
from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.fields import Quantity, length_quantity
from fishdash.scenario.fishery import biology
from fishdash.scenario.fishery.events import MOST_EVENTS, Event, SurvivalChange
from fishdash.scenario.fishery.plausible import Plausible
from fishdash.scenario.fishery.recent import calibrated
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS, HABITS, AnglingRule, TodaysRule, Trips
from fishdash.scenario.management import inputs as management
from fishdash.scenario.management.rule import as_arrays
from fishdash.scenario.species import CLASSES, SPECIES, size_classes
from fishdash.scenario.survey.summary import Surveyed
from fishdash.scenario.units import SYSTEMS

USUAL_RECRUITS = 1000.0

HORIZON = Quantity("Years ahead", 10, 1000, "How far the charts look.", whole=True)
PREFERRED = length_quantity(
    "Preferred length", "PSD-P is the percentage of stock-length fish that reach it.", optional=True
)
MEMORABLE = length_quantity(
    "Memorable length", "PSD-M is the percentage of stock-length fish that reach it.", optional=True
)
LARGE = length_quantity(
    "A large fish is over",
    "Catches of fish over this length are counted apart. If empty, it is the preferred length.",
    optional=True,
)

_Compared = Literal[
    "yield", "harvested", "caught", "caught_large", "mean_length", "biomass", "fish", "psd", "psd_p"
]
"""The measures that both the first years and the unknowns can be drawn for."""

_MOST_RUN_AGES = 10_000_000
_MOST_LAKE_AGES = 300_000


class FisheryGoal(management.Goal):
    """The best yield is sought at today's `fishing` pressure (or the rule's own), or at any."""

    target: Literal["psd", "biomass", "eradication", "yield"] = "yield"
    psd: Annotated[float, management.TARGET_PSD] = 50.0
    spr_floor: Annotated[float, management.SPR_FLOOR] = 0.3
    fishing: Literal["today", "any"] = "today"

    @property
    def any_rate(self) -> bool:
        return self.fishing == "any"


class YearClasses(management.Uncertainty):
    runs: Annotated[int, management.RUNS] = 200


class FisheryView(management.ManagedView):
    tab: Literal["lake", "compare", "unknowns", "map", "goal", "odds", "report"] = "compare"
    plotted: Literal[_Compared, "removed", "linf"] = "harvested"
    """The measure in the chart of the first years."""
    mapped: Literal[
        "yield",
        "harvested",
        "caught",
        "caught_large",
        "mean_length",
        "mean_weight",
        "biomass",
        "psd",
        "psd_p",
        "spr",
    ] = "yield"
    """That of the rule map."""
    studied: Literal["biomass", "yield", "psd"] = "yield"
    """That of the good and bad years."""
    decided: _Compared = "yield"
    """That of the charts of what decides it."""
    survival_tab: Literal["overview", "rules", "odds", "report"] = "overview"
    followed: Literal["biomass", "yield", "fish"] = "biomass"
    """That of the years after a change to survival."""
    event: str = Field(default="events.0", max_length=20)
    """The place of the event that is being edited."""


class FisheryInputs(management.ManagedInputs[AnglingRule]):
    model: Literal["fishery"]
    baseline: TodaysRule = TodaysRule()
    horizon: Annotated[int, HORIZON] = 12
    goal: FisheryGoal | None = None
    uncertainty: YearClasses | None = None
    view: FisheryView = FisheryView()
    growth: biology.Growth
    weight: biology.Weight
    maturity: biology.Maturity
    natural_mortality: Annotated[float, biology.NATURAL_MORTALITY]
    recruit_age: Annotated[int, biology.RECRUIT_AGE] = 1
    oldest_age: Annotated[int, biology.OLDEST_AGE]
    recruits: Annotated[float, biology.RECRUITS] = USUAL_RECRUITS
    recruitment: biology.Recruitment = biology.Recruitment()
    crowding: Annotated[float, biology.CROWDING] = 0.0
    trips: Trips | None = None
    species: str | None = Field(default=None, max_length=100)
    preferred_length: Annotated[float | None, PREFERRED] = None
    memorable_length: Annotated[float | None, MEMORABLE] = None
    large_length: Annotated[float | None, LARGE] = None
    plausible: Plausible | None = None
    survey: Surveyed | None = None
    events: Annotated[list[Event], Field(max_length=MOST_EVENTS)] | None = None
    survival_change: SurvivalChange | None = None

    @classmethod
    def check(cls, data: Mapping[str, Any]) -> Self:
        """A known `species` gives the size classes, if the scenario has none of its own."""
        species = data.get("species")
        units = "imperial" if data.get("units") == "imperial" else "metric"
        if isinstance(species, str) and species in SPECIES and "stock_length" not in data:
            data = {**size_classes(species, units), **data}
        try:
            return super().check(data)
        except ScenarioError as error:
            raise ScenarioError(_with_event_name(each, data) for each in error.problems) from None

    @property
    def class_edges(self) -> list[float]:
        """In mm: 0, the four size classes' lengths, and inf. A class that is not given is empty."""
        edges = [math.inf]
        for key in reversed(CLASSES):
            length = getattr(self, f"{key}_length")
            edges.append(edges[-1] if length is None else min(length, edges[-1]))
        return [0.0, *reversed(edges)]

    def all_events(self, *, with_cut: bool = True) -> list[Event]:
        """The named events, and those that the sliders stand for."""
        events = list(self.events or [])
        if change := self.survival_change:
            events += change.by_class(self.class_edges, self.natural_mortality)
            if with_cut:
                events.append(change.cut(self.recruit_age))
        return events

    @property
    def large(self) -> float:
        lengths = self.large_length, self.preferred_length, self.quality_length
        return next(each for each in lengths if each is not None)

    def in_full(self, rule: AnglingRule) -> AnglingRule:
        left = {key: getattr(self.baseline, key) for key in HABITS if getattr(rule, key) is None}
        return rule.model_copy(update=left)

    def with_rules(self, rules: list[AnglingRule], chosen: int) -> dict[str, Any]:
        """A habit that is the same as today's is left out, so that it goes on following it."""
        today, *others = rules
        following = [
            rule.model_copy(
                update={k: None for k in HABITS if getattr(rule, k) == getattr(today, k)}
            )
            for rule in others
        ]
        return super().with_rules([today, *following], chosen)

    def lake(self) -> Lakes:
        """This lake, as the model's arrays of one row."""
        trips, form = self.trips or ASSUMED_TRIPS, self.recruitment.form
        values = {
            **dict(self.growth),
            **dict(self.maturity),
            **dict(trips),
            **{f"{key}_length": getattr(self, f"{key}_length") for key in CLASSES},
            "large_length": self.large,
            "a": 10**self.weight.log10_a,
            "b": self.weight.b,
            "natural_mortality": self.natural_mortality,
            "recruits": self.recruits,
            "compensation": self.recruitment.compensation,
            "crowding": self.crowding,
            "ricker": form == "ricker",
            "constant": form == "constant",
        }
        row = np.array([np.inf if each is None else each for each in values.values()], dtype=float)
        return Lakes(**dict(zip(values, row[:, None], strict=True)))

    def fishery(self, rules: Rules | None = None) -> Fishery:
        """The model of this lake. Its baseline is the first of `rules`, if they are given."""
        lake, rules = self.lake(), rules or as_arrays([self.baseline])
        resolution = resolution_for(lake, self.recruit_age, self.oldest_age, FINE)
        return calibrated(lake, resolution, rules[:1])

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self._biology_conflicts()
        for index, event in enumerate(self.events or []):
            yield from event.conflicts(("events", index), SYSTEMS[self.units])
        if self.plausible:
            yield from self.plausible.conflicts()
        if self.trips is None and self.has_bag_limit:
            yield Problem(
                ("trips",),
                'A bag limit needs "trips", with today\'s "legal_catch" of a trip: the limit '
                "matters only to anglers who would catch more.",
            )
        ages = max(self.oldest_age - self.recruit_age, 1)
        rules = max(len(self.rules()) - 1, 1)
        most = _MOST_LAKE_AGES // ages // rules
        if self.plausible and self.plausible.count > most:
            found = f"Plausible lakes is {self.plausible.count:,}, but {rules} rules and {ages}"
            yield Problem(("plausible", "count"), f"{found} ages allow at most {most:,}.")
        most = _MOST_RUN_AGES // ages // self.longest_run()
        if self.uncertainty and self.uncertainty.runs > most:
            found = f"Runs is {self.uncertainty.runs:,}, but {self.longest_run():,} years of {ages}"
            yield Problem(("uncertainty", "runs"), f"{found} ages allow at most {most:,}.")

    @property
    def follows_spawning(self) -> bool:
        return self.recruitment.form != "constant" and self.recruits > 0

    @property
    def has_bag_limit(self) -> bool:
        return any(rule.bag_limit is not None for rule in self.rules().values())

    def _biology_conflicts(self) -> Iterator[Problem]:
        if self.maturity.l95 <= self.maturity.l50:
            yield Problem(
                ("maturity", "l95"),
                "The length at which 95% are mature must be above the length at which half are.",
            )
        if self.oldest_age <= max(self.recruit_age, self.growth.t0 + 1):
            yield Problem(
                ("oldest_age",),
                f"Oldest age is {self.oldest_age}, but must be above the age of recruits, "
                "and over a year above t₀.",
            )
        if self.recruits + self.baseline.stocked < 1e-9:
            yield Problem(
                ("recruits",),
                "With no wild recruits and no stocking today, the lake has no fish to measure. "
                "Give one of the two.",
            )
        if self.recruits and self.baseline.newborn_kill == 1:
            yield Problem(
                ("baseline", "newborn_kill"),
                "If all the newborn are killed today, wild recruits must be 0.",
            )
        if self.species and self.species not in SPECIES:
            yield Problem(
                ("species",),
                f"There are no size classes for {quote(self.species)}. "
                f"The species are {', '.join(SPECIES)}.",
            )
        for key in CLASSES[2:]:
            length = getattr(self, f"{key}_length")
            if length is not None and length < self.quality_length:
                yield Problem(
                    (f"{key}_length",), f"{key.title()} length must be at least the quality length."
                )


def _with_event_name(problem: Problem, data: Mapping[str, Any]) -> Problem:
    match problem.path:
        case ("events", int(index), _):
            name = data["events"][index].get("name")
            which = quote(name) if isinstance(name, str) and name.strip() else index + 1
            return problem._replace(message=f"In event {which}: {problem.message}")
    return problem
