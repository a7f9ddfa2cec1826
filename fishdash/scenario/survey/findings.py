"""The conventional estimates from some fish, as R's FSA gives them, each with its interval."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.model.survey import ages, sizes
from fishdash.model.survey.estimate import (
    CannotEstimateError,
    Estimate,
    margin_of_means,
    proportion,
)
from fishdash.model.survey.growth import Growth, fit_growth
from fishdash.model.survey.maturity import Maturity, fit_maturity
from fishdash.model.survey.nets import mean_over_sets
from fishdash.model.survey.sample import GroupMeans, Sample, bins_of, means_by
from fishdash.scenario.species import CLASSES, SPECIES
from fishdash.scenario.survey.choosing import Chosen
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.sets import Sets
from fishdash.scenario.survey.summary import Series, SeriesKey, Summary, rounded

T = TypeVar("T")

_MOST_BARS = 120
_NO_LENGTHS = "the fish have no lengths"
_AGED_ONLY = "these are only the fish picked for ageing, and not the catch"


def usual_bin_width(fish: Sample, unit: str | None) -> float:
    """A round width for fish of this size, which is a whole number of measuring steps."""
    size = int(np.searchsorted([120, 400, 1200], fish.length_quantile(0.99)))
    width = (6.35, 12.7, 25.4, 50.8)[size] if unit == "in" else (5, 10, 25, 50)[size]
    step = fish.measuring_step() or width
    return round(step * max(np.floor(width / step + 1e-9), 1), 6)


def size_classes(scenario: SurveyInputs, whole_inches: bool) -> dict[str, float]:
    """In mm. Fish in whole inches go by the published inches: a 3-inch bluegill is stock."""
    found = scenario.size_classes()
    if whole_inches and scenario.species:
        inches = SPECIES[scenario.species]["lengths_in"]
        published = [key for key in found if getattr(scenario, f"{key}_length") is None]
        found |= {key: round(25.4 * inches[key], 6) for key in published}
    return found


def standard_weight(scenario: SurveyInputs) -> Mapping[str, float]:
    standard: dict[str, float] = SPECIES.get(scenario.species or "", {}).get("standard_weight", {})
    if not standard:
        raise CannotEstimateError("the species' standard weight is not known")
    return standard


class Findings:
    """An estimate that cannot be made is None, and `why_missing` has the reason under its key."""

    def __init__(self, chosen: Chosen, fish: Sample, bin_width: float, sets: Sets | None) -> None:
        self.chosen, self.fish, self.bin_width, self.sets = chosen, fish, bin_width, sets
        self.scenario = scenario = chosen.scenario
        self.aged, self.weighed, self.staged = map(fish.having, ("age", "weight", "mature"))
        if not chosen.has_lengths:
            self.weighed = self.staged = fish[np.zeros(len(fish), dtype=bool)]
        self.size_classes = size_classes(scenario, chosen.whole_inches)
        self.why_missing: dict[str, str] = {}
        self.key = self._tried("ages", self._new_key)
        self.growth = self._tried("growth", lambda: self._growth(self._weights_of_aged))
        self.weight = self._tried("weight", lambda: sizes.fit_weight(self.weighed))
        self.maturity = self._tried("maturity", lambda: fit_maturity(self.staged))
        self.psd = self._tried("psd", self._psd)
        self.relative_weights = self._tried("relative_weight", self._relative_weights)
        span = scenario.catch_curve.first_age, scenario.catch_curve.last_age
        self.chapman_robson = self._tried(
            "mortality.chapman_robson", lambda: ages.chapman_robson(self._key(), *span)
        )
        self.regression = self._tried(
            "mortality.regression", lambda: ages.regression(self._key(), *span)
        )

    def of(self, fish: Sample) -> "Findings":
        """The findings from some of the same fish."""
        return Findings(self.chosen, fish, self.bin_width, self.sets)

    def _sets_of(self, fish: Sample) -> Ints | None:
        return self.sets.of(fish) if self.sets else None

    @property
    def why_no_sizes(self) -> str:
        """Why these fish cannot tell the sizes in the catch. It is empty if they can."""
        if not self.chosen.has_lengths:
            return _NO_LENGTHS
        return _AGED_ONLY if self.chosen.aged_only else ""

    def _new_key(self) -> ages.AgeLengthKey:
        """With no lengths, all the fish are in one bin, so the key gives back their own ages."""
        if self.chosen.aged_only:
            raise CannotEstimateError(_AGED_ONLY)
        fish = self.fish
        if not self.chosen.has_lengths:
            fish = replace(fish, length=np.zeros(len(fish)))
        return ages.AgeLengthKey(fish, self.bin_width)

    @property
    def _weights_of_aged(self) -> Floats:
        return self.key.weights if self.key else self.aged.count

    def _tried(self, key: str, estimate: Callable[[], T]) -> T | None:
        try:
            return estimate()
        except CannotEstimateError as error:
            self.why_missing[key] = str(error)
            return None

    def _key(self) -> ages.AgeLengthKey:
        if self.key is None:
            raise CannotEstimateError(self.why_missing["ages"])
        return self.key

    def _growth(self, weights: Floats) -> Growth:
        if not self.chosen.has_lengths:
            raise CannotEstimateError(_NO_LENGTHS)
        if not len(self.aged):
            raise CannotEstimateError("no fish was aged")
        return fit_growth(self.aged, weights, self.fish.length.max())

    @cached_property
    def growth_of_aged(self) -> Growth | None:
        return self._tried("growth_of_aged", lambda: self._growth(self.aged.count))

    def _psd(self) -> dict[str, Estimate]:
        if self.why_no_sizes:
            raise CannotEstimateError(self.why_no_sizes)
        if "stock" not in self.size_classes or len(self.size_classes) < 2:
            raise CannotEstimateError("the species' size classes are not known")
        stock, longer = self.size_classes["stock"], list(self.size_classes.items())[1:]
        sets = self._sets_of(self.fish)
        return {key: sizes.psd(self.fish, stock, length, sets) for key, length in longer}

    def _relative_weights(self) -> tuple[Sample, Floats]:
        if not len(self.weighed):
            raise CannotEstimateError("no fish was weighed")
        return sizes.relative_weights(self.weighed, standard_weight(self.scenario))

    @property
    def catch_curve(self) -> ages.CatchCurveFit | None:
        """The catch curve to quote. Chapman and Robson's is the steadier (Smith et al. 2012)."""
        return self.chapman_robson or self.regression

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        found = {f"psd_{key}": each for key, each in (self.psd or {}).items()}
        if self.relative_weights:
            fish, wr = self.relative_weights
            found["relative_weight"] = mean_over_sets(wr, fish.count, self._sets_of(fish))
        if not self.why_no_sizes:
            fish = self.fish
            found["mean_length"] = mean_over_sets(fish.length, fish.count, self._sets_of(fish))
        for part in filter(None, [self.growth, self.weight, self.maturity]):
            found |= {k: v for k, v in part._asdict().items() if isinstance(v, Estimate)}
        for key in ("chapman_robson", "regression"):
            if curve := getattr(self, key):
                found[key] = curve.z
                found[f"{key}_ages"] = Estimate(curve.numbers, curve.first, curve.last)
        return found

    @cached_property
    def summary(self) -> Summary:
        marks = {f"{key}_length": Estimate(length) for key, length in self.size_classes.items()}
        return Summary.model_construct(
            fish=self.fish.fish,
            aged=self.aged.fish,
            weighed=self.weighed.fish,
            staged=self.staged.fish,
            estimates={key: rounded(each, 5) for key, each in (self.estimates | marks).items()},
            series=(self._by_length() if self.chosen.has_lengths else {}) | self._by_age(),
            lacking={key: why for key, why in self.why_missing.items() if key != "growth_of_aged"},
        )

    def _by_age(self) -> dict[SeriesKey, Series]:
        if not (key := self.key):
            return {}
        return {"ages": Series.of(x=key.ages[key.numbers > 0], y=key.numbers[key.numbers > 0])}

    def _by_length(self) -> dict[SeriesKey, Series]:
        width = self.bin_width
        width *= max(1, np.ceil(np.ptp(self.fish.length) / width / _MOST_BARS))
        bars = bins_of(self.fish.length, width)
        counts = np.bincount(bars - bars.min(), self.fish.count, 2)
        middles = (bars.min() + np.arange(len(counts)) + 0.5) * width
        series: dict[SeriesKey, Series] = {"lengths": Series.of(x=middles, y=counts)}

        def by_length(fish: Sample, values: Floats) -> tuple[Floats, GroupMeans]:
            """For each bar, the mean length and the mean of the values."""
            bins = bins_of(fish.length, width)
            return means_by(bins, fish.length, fish.count).mean, means_by(bins, values, fish.count)

        if self.relative_weights:
            x, at = by_length(*self.relative_weights)
            reach = margin_of_means(self.relative_weights[1], at.fish)
            series["condition"] = Series.of(
                x=x, y=at.mean, low=at.mean - reach, high=at.mean + reach
            )
        if fish := self.weighed:
            x, at = by_length(fish, fish.weight)
            series["weight"] = Series.of(x=x, y=at.mean)
        if fish := self.staged:
            x, at = by_length(fish, fish.mature)
            share, low, high = proportion(at.mean * at.fish, at.fish)
            series["maturity"] = Series.of(x=x, y=share, low=low, high=high)
        if fish := self.aged:
            at = means_by(np.floor(fish.age), fish.length, self._weights_of_aged)
            series["growth"] = Series.of(x=at.group, y=at.mean)
        return series

    def to_dict(self) -> dict[str, Any]:
        def values(
            part: Growth | sizes.WeightAtLength | Maturity | None, *keys: str
        ) -> dict[str, float] | None:
            return {key: getattr(part, key).value for key in keys} if part else None

        curves = {key: getattr(self, key) for key in ("chapman_robson", "regression")}
        psd = {key: each.value for key, each in (self.psd or {}).items()}
        return {
            "fish": self.fish.fish,
            "growth_of_aged": values(self.growth_of_aged, "linf", "k", "t0"),
            "growth": values(self.growth, "linf", "k", "t0"),
            "weight": values(self.weight, "log10_a", "b"),
            "maturity": values(self.maturity, "l50", "l95"),
            "ages": self.key and self.key.ages,
            "numbers_at_age": self.key and self.key.numbers,
            "mortality": self.key and {key: each and each.z.value for key, each in curves.items()},
            "psd": dict.fromkeys(CLASSES[1:]) | psd if psd else None,
            "relative_weight": self.relative_weights and self.estimates["relative_weight"].value,
        }
