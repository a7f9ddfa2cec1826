"""The lake fitted to a survey, with what had to be assumed to fit it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fishdash.model.fishery.bag_limit import bag_share
from fishdash.model.fishery.mortality import natural_mortality_estimates
from fishdash.model.numerics import Floats
from fishdash.model.survey.ageing import AgeReading, usually_reliable_to
from fishdash.model.survey.binned import BinnedCatch
from fishdash.model.survey.diagnostics import expected_catch
from fishdash.model.survey.estimate import Z_90, CannotEstimateError, Estimate
from fishdash.model.survey.fit import Fit, fit_lake
from fishdash.model.survey.gear import GEARS
from fishdash.model.survey.likelihood import MortalityBands
from fishdash.model.survey.sample import Sample
from fishdash.model.survey.uncertainty import (
    FittedValues,
    MortalitySplit,
    capture_rate,
    fishing_estimate,
    fitted_values,
)
from fishdash.model.survey.with_tags import Tagging, WithTags, with_tags
from fishdash.scenario.fishery.biology import OLDEST_AGE
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS, TodaysRule
from fishdash.scenario.management.rule import as_arrays
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.summary import FishingEvidence, Series, SeriesKey, significant

FEWEST_AGED = 20
ASSUMED_M_SPAN = 0.6, 1.4
"""Two other values to show for an M that was estimated, as shares of it."""
ASSUMED_M_SD, GIVEN_M_SD = 0.5, 0.2
"""Our assumptions for the sd of ln M: if M was estimated, and if it was given with no sd."""

_SHARE_TRUSTED, _LEAST_TRUSTED = 0.65, 0.25
"""Of the fish from the last main peak up, the share trusted by default, and the least tried."""
_FAR_BEYOND = 1.2
"""An L∞ of over this many times the longest fish is not shown by the fish."""


class Settings(NamedTuple):
    """Each is the scenario's own, or else assumed. They are named as its keys are."""

    natural_mortality: float
    vulnerable_length: float
    oldest_age: int
    sampled_from: float


class FittedLake:
    """`fish` are those of the `findings`, less any whose length or age is far beyond the rest."""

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
        given, aged_by = self.scenario.reliable_to, self.scenario.aged_by
        self.reliable_to = usually_reliable_to(self.oldest_seen) if given is None else given
        """The last age at which scales are taken to miss no ring."""
        self._reading = AgeReading.of(aged_by, self.reliable_to) if aged_by else None
        oldest = self._reading.true_age(self.oldest_seen) if self._reading else self.oldest_seen
        self._oldest_true = round(oldest)
        self.mortality_estimates = self._mortality_estimates()
        """M by each published formula, per year."""
        self.settings = self._settings()
        fit = self._fit(self.settings)
        self._refuse_without_mortality(fit)
        if "natural_mortality" in self.assumed and "then_growth" not in self.mortality_estimates:
            fit = self._with_mortality_from_growth(fit)
        self.is_unfished = bool(fit.parameters.fishing < 0) and not self.scenario.tagging
        """Whether the fish die more slowly than M alone would have them. If so, M is lowered.

        It is never so with tags, since M is then fitted.
        """
        self.fit = fit.without_negative_fishing()
        """The fit to the fish alone. `best` and `estimates` also take in any tags."""
        self.catch, bands = fit.likelihood.catch, fit.likelihood.bands
        self.share_killed = float(bands.share_killed[bands.start < self.longest].max())
        """The share of the fish caught that die of it, at the sizes that are fished hardest."""
        self.asked_mortality = self.settings.natural_mortality
        if self.scenario.natural_mortality is None:
            mortality = float(self.fit.parameters.natural_mortality)
            self.settings = self.settings._replace(natural_mortality=mortality)

    def _refuse_without_mortality(self, fit: Fit) -> None:
        total = fit.without_negative_fishing().parameters.natural_mortality
        if fit.parameters.fishing < 0 and total < min(self.mortality_estimates.values()) / 4:
            raise CannotEstimateError(
                "the old fish are hardly rarer than the young, so no mortality can be read from "
                "them. One year class may swamp the rest, or the gear may catch only large fish"
            )

    def _with_mortality_from_growth(self, fit: Fit) -> Fit:
        """For a survey whose conventional growth is too poorly known to give an M.

        Heavy fishing is a common cause of that, and it also makes the oldest age give total
        mortality, not M. So M is estimated from the growth of this first fit, and used if lower.
        That is not done if this fit's L∞ is also far beyond the fish seen.
        """
        k, linf = np.exp([fit.parameters.log_k, fit.parameters.log_linf]).tolist()
        if linf > _FAR_BEYOND * self.longest:
            return fit
        self.mortality_estimates = natural_mortality_estimates(self._oldest_true, k, linf)
        lowest = significant(min(self.mortality_estimates.values()), 2)
        if lowest == self.settings.natural_mortality:
            return fit
        self.settings = self.settings._replace(natural_mortality=lowest)
        return self._fit(self.settings)

    @cached_property
    def fitted_findings(self) -> Findings:
        """The conventional findings from the fish that were fitted."""
        whole = self.findings
        same = len(self.fish) == len(whole.fish)
        return whole if same else whole.of(self.fish)

    def _mortality_estimates(self) -> dict[str, float]:
        """The one from growth is left out if growth is poorly known."""
        growth = self.fitted_findings.growth
        if growth and not growth.poorly_known:
            return natural_mortality_estimates(self._oldest_true, growth.k.value, growth.linf.value)
        found = natural_mortality_estimates(self._oldest_true, 1, 1)
        return {key: rate for key, rate in found.items() if key != "then_growth"}

    @cached_property
    def assumed(self) -> list[str]:
        """The `Settings` that the scenario leaves out."""
        given = dict(self.scenario) | dict(self.scenario.baseline)
        return [key for key in Settings._fields if given[key] is None]

    def _settings(self) -> Settings:
        """Fishing makes M from the oldest age too high, so the lowest estimate is assumed."""
        scenario, rule, seen = self.scenario, self.scenario.baseline, self.oldest_seen
        wanted = self.findings.size_classes.get("quality", np.inf)
        wanted = wanted if wanted < 0.8 * self.longest else significant(0.55 * self.longest, 2)
        catch = BinnedCatch.of(self.fish, self._first_age, seen + 1)
        self.peak = catch.last_main_peak()
        assumed = Settings(
            significant(min(self.mortality_estimates.values()), 2),
            min([wanted, *(end for each in rule.keep or () for end in each if end)]),
            int(min(self._oldest_true + 1 + self._oldest_true // 5, OLDEST_AGE.high)),
            catch.length_reached_by(_SHARE_TRUSTED, self.peak),
        )
        given = dict(scenario) | dict(rule)
        own = assumed._replace(**{k: given[k] for k in Settings._fields if k not in self.assumed})
        return own._replace(oldest_age=max(own.oldest_age, seen + 1))

    def rule(self, settings: Settings) -> TodaysRule:
        """Today's rule, with the smallest fish caught filled in, and no fishing yet."""
        own = {"vulnerable_length": settings.vulnerable_length, "capture_rate": 0}
        return TodaysRule.model_construct(None, **dict(self.scenario.baseline) | own)

    @cached_property
    def _bag_share(self) -> float:
        rule, trips = as_arrays([self.rule(self.settings)]), self.scenario.trips
        catch, dispersion = (np.array([value]) for _, value in trips or ASSUMED_TRIPS)
        return float(bag_share(rule.bag_limit, catch, dispersion)[0])

    def _fit(self, settings: Settings) -> Fit:
        """Gear that is not given is taken as unselective here, though its doubt is wide."""
        gear = GEARS[self.scenario.gear or "unselective"]
        return fit_lake(
            BinnedCatch.of(self.fish, self._first_age, settings.oldest_age),
            MortalityBands.under(as_arrays([self.rule(settings)]), self._bag_share),
            season=self.scenario.season,
            trusted_from=settings.sampled_from,
            natural_mortality=settings.natural_mortality,
            longest=self.longest,
            dome=gear.dome.mean,
            power=gear.power.mean,
            reading=self._reading,
        )

    def _capture_rate(self, fishing: float) -> float:
        """That of another fit to the fish. Tags take back most of the difference from this one."""
        if self.tagged:
            difference = fishing - self.fit.parameters.fishing
            fishing = self.split.fishing + self.tagged.share_left * difference
        return float(capture_rate(fishing))

    def capture_rate_with(self, settings: Settings) -> float:
        """The capture rate of a new fit, with other settings."""
        if self.tagged and settings.natural_mortality == self.settings.natural_mortality:
            settings = settings._replace(natural_mortality=self.fit.parameters.natural_mortality)
        return self._capture_rate(self._fit(settings).parameters.fishing)

    @cached_property
    def gear_range(self) -> tuple[float, float]:
        """Nobody knows just where the gear starts to catch fully, so these two are tried too."""
        here = self.settings.sampled_from
        if "sampled_from" in self.assumed:
            return min(self.peak, here), self.catch.length_reached_by(_LEAST_TRUSTED, self.peak)
        longer = self.catch.length_reached_by(_LEAST_TRUSTED / _SHARE_TRUSTED, here)
        return 0.9 * here, max(longer, here)

    @cached_property
    def _other_gears(self) -> list[Fit]:
        return [self.fit.trusting_from(length) for length in self.gear_range]

    @property
    def mortality_sd(self) -> float:
        """The standard deviation of ln M, before any tags."""
        if (given := self.scenario.natural_mortality_sd) is not None:
            return given
        return ASSUMED_M_SD if "natural_mortality" in self.assumed else GIVEN_M_SD

    @cached_property
    def _without_tags(self) -> FittedValues:
        return fitted_values(
            self.fit,
            self._other_gears,
            mortality_sd=self.mortality_sd,
            gear=GEARS[self.scenario.gear or "unknown"],
            aged_by=self.scenario.aged_by,
            reliable_to=self.reliable_to,
        )

    @cached_property
    def tagged(self) -> WithTags | None:
        """What the tagging study did, if there is one. A `conflict` over 2.5 deserves a warning."""
        if not (study := self.scenario.tagging):
            return None
        rule = self.scenario.baseline
        kept = 0 if rule.keep == [] else (1 - rule.voluntary_release) * self._bag_share
        killed = kept + rule.release_mortality * (1 - kept)
        tags = Tagging(study.exploitation, study.sd, kept, killed)
        return with_tags(
            self._without_tags.at_mortality(self.asked_mortality), tags, self.fit.priors
        )

    @property
    def best(self) -> FittedValues:
        """The values that fit the fish and any tags. With tags, its M is fitted too."""
        return self.tagged.best if self.tagged else self._without_tags

    @property
    def total_mortality(self) -> Estimate:
        """The share of the fish that die in a year, of all causes, at the sizes fished hardest.

        This is what the survey itself shows, whatever M is. Its interval holds the doubt about the
        gear, the ageing and the sample. `estimates["z"]` is the same as an instantaneous rate.
        """
        return self.estimates["annual_mortality"]

    @property
    def fishing_evidence(self) -> FishingEvidence | None:
        """What shows that anglers cause some of that mortality, or None if nothing does.

        It is "tags", or a "natural_mortality" that the user gave. Either counts only if the
        interval of the capture rate leaves out 0, and that of any tags does too. An M that we
        assumed is never evidence.
        """
        if self.estimates["capture_rate"].low <= 0 or not self.share_killed:
            return None
        if study := self.scenario.tagging:
            return "tags" if study.exploitation > Z_90 * study.sd else None
        return None if "natural_mortality" in self.assumed else "natural_mortality"

    @property
    def gear_rates(self) -> list[float]:
        """The capture rate from each end of the `gear_range`."""
        return [self._capture_rate(fit.parameters.fishing) for fit in self._other_gears]

    @cached_property
    def gear_scan(self) -> tuple[Floats, list[Estimate]]:
        """Some shortest lengths, and the capture rate from each, with its sampling error alone."""
        shortest = min(self.fish.length_quantile(0.03), self.gear_range[0])
        longest = max(self.fish.length_quantile(0.95), self.gear_range[1])
        lengths = np.union1d(np.linspace(shortest, longest, 11), [self.settings.sampled_from])
        found = [fishing_estimate(self.fit.trusting_from(each)) for each in lengths]
        return lengths, [Estimate(*map(self._capture_rate, each)) for each in found]

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """`z` and `annual_mortality` are total mortality at the sizes that are fished hardest."""
        return self.best.estimates(self.share_killed)

    @cached_property
    def conventional(self) -> dict[str, Estimate]:
        """Those to set beside the `estimates`. Fishing is what the catch curve leaves after M."""
        found, curve = dict(self.findings.estimates), self.findings.catch_curve
        if curve:
            found["z"] = curve.z
        if curve and self.share_killed:
            left = np.subtract(curve.z, self.settings.natural_mortality) / self.share_killed
            found["capture_rate"] = Estimate(*capture_rate(left).tolist())
        return found

    @property
    def is_still_growing(self) -> bool:
        """Whether the ages leave L∞ to the prior."""
        growth = self.findings.growth
        return (
            not growth
            or growth.poorly_known
            or self.estimates["linf"].value > _FAR_BEYOND * self.longest
        )

    @property
    def split(self) -> MortalitySplit:
        return self.best.split

    @cached_property
    def series(self) -> dict[SeriesKey, Series]:
        """The lengths, and the mean length at each age, as seen and as fitted."""
        catch, (aged, fish) = self.catch, expected_catch(self.fit)
        (ages, seen), (_, fitted) = map(catch.mean_length_at_age, (catch.aged, aged))
        return {
            "lake_lengths": Series.of(x=catch.middles, y=catch.fish, fitted=fish),
            "lake_growth": Series.of(x=ages, y=seen, fitted=fitted),
        }
