"""The conventional estimates from some fish, as R's FSA gives them, each with its interval."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey import ages, body
from fishdash.model.survey.growth import Growth, fit_growth
from fishdash.model.survey.sample import (
    Z_90,
    CannotEstimateError,
    Estimate,
    Sample,
    bins_of,
    means_by,
)
from fishdash.model.survey.slips import robust_sd
from fishdash.scenario.species import CLASSES, SPECIES
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.summary import Series, SeriesKey, Summary, brief

T = TypeVar("T")

_MOST_BARS = 120


def usual_bin_width(fish: Sample, unit: str | None) -> float:
    """A round width for fish of this size, which is a whole number of the ruler's steps."""
    size = int(np.searchsorted([120, 400, 1200], fish.length_at(0.99)))
    width = (6.35, 12.7, 25.4, 50.8)[size] if unit == "in" else (5, 10, 25, 50)[size]
    ruler = fish.ruler() or width
    return round(ruler * max(np.floor(width / ruler + 1e-9), 1), 6)


class Findings:
    """An estimate that cannot be made is None, and `lacking` then says why, by the result's key."""

    def __init__(self, scenario: SurveyInputs, fish: Sample, bin_width: float) -> None:
        self.scenario, self.fish, self.bin_width = scenario, fish, bin_width
        self.aged, self.weighed, self.staged = map(fish.having, ("age", "weight", "mature"))
        self.classes = scenario.size_classes()
        self.lacking: dict[str, str] = {}
        self.key = self._tried("ages", lambda: ages.Key(fish, bin_width))
        self.growth = self._tried("growth", lambda: self._growth(self._key().weights))
        self.weight = self._tried("weight", lambda: body.fit_weight(self._some(self.weighed)))
        self.maturity = self._tried("maturity", lambda: body.fit_maturity(self._some(self.staged)))
        self.psd = self._tried("psd", self._psd)
        self.conditions = self._tried("relative_weight", self._conditions)
        span = scenario.catch_curve.first_age, scenario.catch_curve.last_age
        self.chapman_robson = self._tried(
            "mortality.chapman_robson", lambda: ages.chapman_robson(self._key(), *span)
        )
        self.regression = self._tried(
            "mortality.regression", lambda: ages.regression(self._key(), *span)
        )

    def _tried(self, key: str, estimate: Callable[[], T]) -> T | None:
        try:
            return estimate()
        except CannotEstimateError as error:
            self.lacking[key] = str(error)
            return None

    def _key(self) -> ages.Key:
        if self.key is None:
            raise CannotEstimateError(self.lacking["ages"])
        return self.key

    def _some(self, fish: Sample) -> Sample:
        if not len(fish):
            what = "was weighed" if fish is self.weighed else "is marked as mature or immature"
            raise CannotEstimateError(f"no fish {what}")
        return fish

    def _growth(self, weights: Floats) -> Growth:
        self._key()
        return fit_growth(self.aged, weights, self.fish.length.max())

    @cached_property
    def growth_of_aged(self) -> Growth | None:
        return self._tried("growth_of_aged", lambda: self._growth(self.aged.count))

    def _psd(self) -> dict[str, Estimate]:
        if "stock" not in self.classes or len(self.classes) < 2:
            raise CannotEstimateError("the species' size classes are not known")
        stock, longer = self.classes["stock"], list(self.classes.items())[1:]
        return {key: body.psd(self.fish, stock, length) for key, length in longer}

    def _conditions(self) -> Sample:
        weighed = self._some(self.weighed)
        if self.scenario.species not in SPECIES:
            raise CannotEstimateError("the species' standard weight is not known")
        return body.relative_weights(weighed, SPECIES[self.scenario.species]["standard_weight"])

    @property
    def decline(self) -> ages.Decline | None:
        """The catch curve to quote. Chapman and Robson's is the steadier (Smith et al. 2012)."""
        return self.chapman_robson or self.regression

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        found = {f"psd_{key}": each for key, each in (self.psd or {}).items()}
        if self.conditions:
            found["relative_weight"] = body.mean_of(
                self.conditions.condition, self.conditions.count
            )
        found["mean_length"] = body.mean_of(self.fish.length, self.fish.count)
        parts: list[Any] = [self.growth, self.weight, self.maturity]
        for part in filter(None, parts):
            found |= {k: v for k, v in part._asdict().items() if isinstance(v, Estimate)}
        for key in ("chapman_robson", "regression"):
            if decline := getattr(self, key):
                found[key] = decline.z
                found[f"{key}_ages"] = Estimate(decline.numbers, decline.first, decline.last)
        return found

    @cached_property
    def summary(self) -> Summary:
        marks = {f"{key}_length": Estimate(length) for key, length in self.classes.items()}
        return Summary.model_construct(
            fish=self.fish.fish,
            aged=self.aged.fish,
            weighed=self.weighed.fish,
            staged=self.staged.fish,
            estimates={key: brief(each, 5) for key, each in (self.estimates | marks).items()},
            series=self._series(),
            lacking={key: why for key, why in self.lacking.items() if key != "growth_of_aged"},
        )

    @cached_property
    def bar_width(self) -> float:
        return self.bin_width * max(
            1, np.ceil(np.ptp(self.fish.length) / self.bin_width / _MOST_BARS)
        )

    def _series(self) -> dict[SeriesKey, Series]:
        width = self.bar_width
        bars = bins_of(self.fish.length, width)
        counts = np.bincount(bars - bars.min(), self.fish.count, 2)
        middles = (bars.min() + np.arange(len(counts)) + 0.5) * width
        series: dict[SeriesKey, Series] = {"lengths": Series.of(x=middles, y=counts)}

        def by_length(fish: Sample, values: Floats) -> Any:
            at = means_by(bins_of(fish.length, width), values, fish.count)
            return at.varied(x=means_by(bins_of(fish.length, width), fish.length, fish.count).mean)

        if fish := self.conditions:
            at = by_length(fish, fish.condition)
            scatter = robust_sd(fish.condition - np.median(fish.condition))
            reach = Z_90 * scatter / np.sqrt(at.weight)
            series["condition"] = Series.of(
                x=at.x, y=at.mean, low=at.mean - reach, high=at.mean + reach
            )
        if fish := self.weighed:
            at = by_length(fish, fish.weight)
            series["weight"] = Series.of(x=at.x, y=at.mean)
        if fish := self.staged:
            at = by_length(fish, fish.mature)
            share, low, high = body.share_of(at.mean * at.weight, at.weight)
            series["maturity"] = Series.of(x=at.x, y=share, low=low, high=high)
        if key := self.key:
            at = means_by(np.floor(self.aged.age), self.aged.length, key.weights)
            series["growth"] = Series.of(x=at.group, y=at.mean)
            series["ages"] = Series.of(x=key.ages[key.numbers > 0], y=key.numbers[key.numbers > 0])
        return series

    def to_dict(self) -> dict[str, Any]:
        def values(part: Any, *keys: str) -> dict[str, float] | None:
            return part and {key: getattr(part, key).value for key in keys}

        declines = {key: getattr(self, key) for key in ("chapman_robson", "regression")}
        psd = {key: each.value for key, each in (self.psd or {}).items()}
        return {
            "fish": self.fish.fish,
            "growth_of_aged": values(self.growth_of_aged, "linf", "k", "t0"),
            "growth": values(self.growth, "linf", "k", "t0"),
            "weight": values(self.weight, "log10_a", "b"),
            "maturity": values(self.maturity, "l50", "l95"),
            "ages": self.key and self.key.ages,
            "numbers_at_age": self.key and self.key.numbers,
            "mortality": self.key
            and {key: each and each.z.value for key, each in declines.items()},
            "psd": dict.fromkeys(CLASSES[1:]) | psd if psd else None,
            "relative_weight": self.conditions and self.estimates["relative_weight"].value,
        }
