"""The lake fitted to a survey, with what had to be assumed to fit it."""

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fishdash.model.fishery.bag_limit import bag_share
from fishdash.model.fishery.fit_uncertainty import FitUncertainty
from fishdash.model.fishery.mortality import finite_rate, natural_mortality_estimates
from fishdash.model.numerics import Floats, ratio
from fishdash.model.survey.fit import Fit, fit_lake
from fishdash.model.survey.likelihood import Death, F, Likelihood, M
from fishdash.model.survey.sample import Z_90, CannotEstimateError, Estimate, Sample
from fishdash.model.survey.tally import Tally
from fishdash.scenario.fishery.biology import OLDEST_AGE
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS, TodaysRule
from fishdash.scenario.management.rule import as_arrays
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.summary import Series, SeriesKey

FEWEST_AGED = 20
ASSUMED_M_SPAN = 0.6, 1.4
"""The range of an M that was estimated, as shares of it. This is our assumption."""

_DRAWS = 1000
_PAST_THE_PEAK, _FAR_PAST = 0.65, 0.25
"""Of the fish from the last main peak up, the share trusted by default, and the least tried."""


class Settings(NamedTuple):
    """Each is the scenario's own, or else assumed. They are named as its keys are."""

    natural_mortality: float
    vulnerable_length: float
    oldest_age: int
    sampled_from: float


class FittedLake:
    """`fish` are those of the `findings`, less any of a length or age that cannot be believed."""

    def __init__(self, findings: Findings, fish: Sample) -> None:
        self.findings, self.scenario, self.fish = findings, findings.scenario, fish
        aged = fish.having("age")
        if not len(aged):
            raise CannotEstimateError("no fish was aged")
        if len(np.unique(np.floor(aged.age))) < 3:
            raise CannotEstimateError("the fish have fewer than three ages")
        if aged.fish < FEWEST_AGED:
            raise CannotEstimateError(
                f"only {aged.fish} fish were aged, and it needs {FEWEST_AGED}"
            )
        self.oldest_seen, self._first_age = int(aged.age.max()), min(int(aged.age.min()), 1)
        if self.oldest_seen >= OLDEST_AGE.high:
            raise CannotEstimateError(
                f"a fish is aged {self.oldest_seen}, which is past the model's"
            )
        if np.cov(aged.age, aged.length, aweights=aged.count)[0, 1] <= 0:
            raise CannotEstimateError("the older fish are no longer than the younger")
        self.longest = float(fish.length.max())
        self.settings = self._settings()
        self.fit = self._fit(self.settings)
        self.is_unfished = bool(self.fit.lake[F] < 0)
        """Whether the fish die more slowly than M alone would have them."""
        self.fit = self.fit.unfished()
        if self.is_unfished and self.fit.lake[M] < min(self.mortality_estimates.values()) / 4:
            raise CannotEstimateError(
                "the old fish are hardly rarer than the young, so no mortality can be read from "
                "them. One year class may swamp the rest, or the gear may catch only large fish"
            )
        self.asked_mortality = self.settings.natural_mortality
        if self.scenario.natural_mortality is None:
            self.settings = self.settings._replace(natural_mortality=float(self.fit.lake[M]))

    @cached_property
    def believed(self) -> Findings:
        """The conventional findings from the fish that were fitted."""
        whole = self.findings
        same = len(self.fish) == len(whole.fish)
        return whole if same else Findings(self.scenario, self.fish, whole.bin_width)

    @cached_property
    def mortality_estimates(self) -> dict[str, float]:
        """The one from growth is left out if growth is poorly known."""
        growth = self.believed.growth
        if growth and not growth.poorly_known:
            return natural_mortality_estimates(self.oldest_seen, growth.k.value, growth.linf.value)
        found = natural_mortality_estimates(self.oldest_seen, 1, 1)
        return {key: rate for key, rate in found.items() if key != "then_growth"}

    @cached_property
    def assumed(self) -> list[str]:
        given = dict(self.scenario) | dict(self.scenario.baseline)
        return [key for key in Settings._fields if given[key] is None]

    def _settings(self) -> Settings:
        """Fishing makes M from the oldest age too high, so the lowest estimate is assumed."""
        scenario, rule, seen = self.scenario, self.scenario.baseline, self.oldest_seen
        wanted = self.findings.classes.get("quality", np.inf)
        wanted = wanted if wanted < 0.8 * self.longest else float(f"{0.55 * self.longest:.2g}")
        tally = Tally.of(self.fish, self._first_age, seen + 1)
        self.peak = tally.last_main_peak()
        assumed = Settings(
            float(f"{min(self.mortality_estimates.values()):.2g}"),
            min([wanted, *(end for each in rule.keep or () for end in each if end)]),
            int(min(seen + 1 + seen // 5, OLDEST_AGE.high)),
            tally.length_leaving(_PAST_THE_PEAK, self.peak),
        )
        given = dict(scenario) | dict(rule)
        own = assumed._replace(**{k: given[k] for k in Settings._fields if k not in self.assumed})
        return own._replace(oldest_age=max(own.oldest_age, seen + 1))

    def rule(self, settings: Settings) -> TodaysRule:
        own: dict[str, Any] = {"vulnerable_length": settings.vulnerable_length, "capture_rate": 0}
        return TodaysRule.model_construct(**dict(self.scenario.baseline) | own)

    def _fit(self, settings: Settings) -> Fit:
        rule, trips = as_arrays([self.rule(settings)]), self.scenario.trips
        catch, dispersion = (np.array([value]) for _, value in trips or ASSUMED_TRIPS)
        death = Death.under(rule, float(bag_share(rule.bag_limit, catch, dispersion)[0]))
        tally = Tally.of(self.fish, self._first_age, settings.oldest_age)
        first = tally.first_bin(settings.sampled_from)
        likelihood = Likelihood(tally, death, self.scenario.season, first)
        return fit_lake(likelihood, settings.natural_mortality, self.longest)

    def capture_rate_with(self, **settings: Any) -> float:
        return capture_rate_of(self._fit(self.settings._replace(**settings)))

    @property
    def tally(self) -> Tally:
        return self.fit.likelihood.tally

    @property
    def trusted(self) -> int:
        return int(self.tally.fish[self.fit.likelihood.first :].sum())

    @cached_property
    def gear_range(self) -> tuple[float, float]:
        """The lengths that might as well have been the shortest trusted."""
        here = self.settings.sampled_from
        if "sampled_from" in self.assumed:
            return min(self.peak, here), self.tally.length_leaving(_FAR_PAST, self.peak)
        return 0.9 * here, max(self.tally.length_leaving(_FAR_PAST / _PAST_THE_PEAK, here), here)

    @cached_property
    def doubt(self) -> FitUncertainty:
        return self.fit.doubt(*self.gear_range)

    @property
    def gear_rates(self) -> list[float]:
        """The capture rate from each end of that range."""
        return finite_rate(np.maximum(self.fit.lake[F] + self.doubt.by_gear[:, F], 0)).tolist()

    @cached_property
    def gear_scan(self) -> tuple[Floats, list[Estimate]]:
        """Some shortest lengths, and the capture rate from each, with its own interval."""
        ends = self.fish.length_at(0.03), self.fish.length_at(0.95)
        lengths = np.linspace(
            min(ends[0], self.gear_range[0]), max(ends[1], self.gear_range[1]), 11
        )
        lengths, found = np.union1d(lengths, [self.settings.sampled_from]), []
        for length in lengths:
            fit = self.fit.trusting(length)
            rates = fit.lake[F] + Z_90 * np.linalg.norm(fit.root[F]) * np.array([0, -1, 1])
            found.append(Estimate(*finite_rate(np.maximum(rates, 0)).tolist()))
        return lengths, found

    @cached_property
    def _draws(self) -> Floats:
        """The fit itself, then others that the survey allows at this M."""
        return self.fit.lake[:M] + np.vstack([np.zeros(M), self.doubt.errors(_DRAWS, seed=1)])

    @cached_property
    def killing(self) -> float:
        """The share of the fish caught that die of it, at the sizes that are fished hardest."""
        death = self.fit.likelihood.death
        return float(death.by_fishing[death.start < self.longest].max())

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """`z` is total mortality at the sizes that are fished hardest."""
        linf, k, t0, cv, fishing = self._draws.T
        draws = {
            "linf": np.exp(linf),
            "k": np.exp(k),
            "t0": t0,
            "cv": np.exp(cv),
            "capture_rate": finite_rate(np.maximum(fishing, 0)),
            "z": np.maximum(self.fit.lake[M] + self.killing * fishing, 0),
        }
        return {key: Estimate.among(each[0], each[1:]) for key, each in draws.items()}

    @cached_property
    def conventional(self) -> dict[str, Estimate]:
        """Those to set beside the `estimates`. Fishing is what the catch curve leaves after M."""
        found, decline = dict(self.findings.estimates), self.findings.decline
        if decline:
            found["z"] = decline.z
        if decline and self.killing:
            left = np.subtract(decline.z, self.settings.natural_mortality) / self.killing
            found["capture_rate"] = Estimate(*finite_rate(np.maximum(left, 0)).tolist())
        return found

    @property
    def is_still_growing(self) -> bool:
        """Whether the ages leave L∞ to the prior."""
        growth = self.findings.growth
        return (
            not growth or growth.poorly_known or self.estimates["linf"].value > 1.2 * self.longest
        )

    def capture_rate_at(self, mortality: float) -> float:
        fishing = self.fit.lake[F] + self.doubt.by_mortality[F] * (mortality - self.fit.lake[M])
        return float(finite_rate(np.maximum(fishing, 0)))

    @cached_property
    def _expected(self) -> tuple[Floats, Floats]:
        """The aged fish by age and bin, and the fish in each bin, or NaN if it is untrusted."""
        by_age, by_length = self.fit.likelihood.expected(self.fit.lake, self.fit.classes)
        untrusted = np.full(len(self.tally.fish) - len(by_length), np.nan)
        return by_age * self.tally.aged.sum(axis=0), np.append(untrusted, by_length * self.trusted)

    @cached_property
    def misfit(self) -> tuple[float, float]:
        """For the ages and the lengths, the variance about the fit over what chance would give."""
        return self.fit.likelihood.scatter(self.fit.lake, self.fit.classes)

    @property
    def misplaced(self) -> tuple[float, float]:
        """For the ages and the lengths, the share of fish that are not where the fit has them."""
        seen = self.tally.aged, self.tally.fish
        ages, lengths = (
            float(np.nansum(np.abs(one - due)) / max(2 * np.nansum(due), 1))
            for one, due in zip(seen, self._expected, strict=True)
        )
        return ages, lengths

    def series(self) -> dict[SeriesKey, Series]:
        tally, (aged, fish) = self.tally, self._expected
        by_age = replace(self.fit.likelihood, first=0).expected(self.fit.lake, self.fit.classes)[1]
        first = self.fit.likelihood.first
        whole = by_age * ratio(np.array(self.trusted), by_age[first:].sum())
        seen = tally.aged.sum(axis=1) > 0
        observed, due = (
            ratio(each[seen] @ tally.middles, each[seen].sum(axis=1)) for each in (tally.aged, aged)
        )
        return {
            "lake_lengths": Series.of(
                x=tally.middles, y=tally.fish, fitted=np.where(np.isnan(fish), whole, fish)
            ),
            "lake_growth": Series.of(x=tally.ages[seen], y=observed, fitted=due),
        }


def capture_rate_of(fit: Fit) -> float:
    return float(finite_rate(np.maximum(fit.lake[F], 0)))
