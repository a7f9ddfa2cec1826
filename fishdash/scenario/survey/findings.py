"""The conventional estimates from some fish, as R's FSA gives them, each with its interval."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey import ages, sizes
from fishdash.model.survey.estimate import (
    CannotEstimateError,
    Estimate,
    margin_of_means,
    mean_of,
    proportion,
)
from fishdash.model.survey.growth import Growth, fit_growth
from fishdash.model.survey.maturity import Maturity, fit_maturity
from fishdash.model.survey.sample import GroupMeans, Sample, bins_of, means_by
from fishdash.scenario.species import CLASSES, SPECIES
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.summary import Series, SeriesKey, Summary, rounded

T = TypeVar("T")

_MOST_BARS = 120


def usual_bin_width(fish: Sample, unit: str | None) -> float:
    """A round width for fish of this size, which is a whole number of measuring steps."""
    size = int(np.searchsorted([120, 400, 1200], fish.length_quantile(0.99)))
    width = (6.35, 12.7, 25.4, 50.8)[size] if unit == "in" else (5, 10, 25, 50)[size]
    step = fish.measuring_step() or width
    return round(step * max(np.floor(width / step + 1e-9), 1), 6)


class Findings:
    """An estimate that cannot be made is None, and `why_missing` has the reason under its key."""

    def __init__(self, scenario: SurveyInputs, fish: Sample, bin_width: float) -> None:
        self.scenario, self.fish, self.bin_width = scenario, fish, bin_width
        self.aged, self.weighed, self.staged = map(fish.having, ("age", "weight", "mature"))
        self.size_classes = scenario.size_classes()
        self.why_missing: dict[str, str] = {}
        self.key = self._tried("ages", lambda: ages.AgeLengthKey(fish, bin_width))
        self.growth = self._tried("growth", lambda: self._growth(self._key().weights))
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
        self._key()
        return fit_growth(self.aged, weights, self.fish.length.max())

    @cached_property
    def growth_of_aged(self) -> Growth | None:
        return self._tried("growth_of_aged", lambda: self._growth(self.aged.count))

    def _psd(self) -> dict[str, Estimate]:
        if "stock" not in self.size_classes or len(self.size_classes) < 2:
            raise CannotEstimateError("the species' size classes are not known")
        stock, longer = self.size_classes["stock"], list(self.size_classes.items())[1:]
        return {key: sizes.psd(self.fish, stock, length) for key, length in longer}

    def _relative_weights(self) -> tuple[Sample, Floats]:
        if not len(self.weighed):
            raise CannotEstimateError("no fish was weighed")
        standard = SPECIES.get(self.scenario.species or "", {}).get("standard_weight")
        if not standard:
            raise CannotEstimateError("the species' standard weight is not known")
        return sizes.relative_weights(self.weighed, standard)

    @property
    def catch_curve(self) -> ages.CatchCurveFit | None:
        """The catch curve to quote. Chapman and Robson's is the steadier (Smith et al. 2012)."""
        return self.chapman_robson or self.regression

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        found = {f"psd_{key}": each for key, each in (self.psd or {}).items()}
        if self.relative_weights:
            fish, wr = self.relative_weights
            found["relative_weight"] = mean_of(wr, fish.count)
        found["mean_length"] = mean_of(self.fish.length, self.fish.count)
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
            series=self._series(),
            lacking={key: why for key, why in self.why_missing.items() if key != "growth_of_aged"},
        )

    def _series(self) -> dict[SeriesKey, Series]:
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
        if key := self.key:
            at = means_by(np.floor(self.aged.age), self.aged.length, key.weights)
            series["growth"] = Series.of(x=at.group, y=at.mean)
            series["ages"] = Series.of(x=key.ages[key.numbers > 0], y=key.numbers[key.numbers > 0])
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
