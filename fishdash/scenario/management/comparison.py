"""Random runs of the baseline and each rule, summed up as bands and chances."""

import numpy as np

from fishdash.model.management.uncertainty import random_runs
from fishdash.model.numerics import Floats
from fishdash.model.thinning.effects import Fishery, Rules
from fishdash.scenario.jobs import Job, Progress, Summary
from fishdash.scenario.length.inputs import LengthInputs
from fishdash.scenario.management.inputs import Uncertainty

BANDED = ("biomass", "yield", "psd")
QUANTILES = (0.05, 0.5, 0.95)

_QUICK_FISH_YEARS = 3_000_000


def odds_job(scenario: LengthInputs, fishery: Fishery, rules: Rules) -> Job:
    """Its summary has, for each rule, a band of each measure by year, and two chances.

    The target is judged in the goal's year, or else in the year that a rule stops or
    at the horizon. Collapse is judged at the horizon.
    """
    doubt, goal = scenario.uncertainty or Uncertainty(), scenario.goal
    horizon = scenario.longest_run()
    options = doubt.model_dump(exclude={"collapse_below"})

    def work(progress: Progress) -> Summary:
        summaries = []
        for row in range(len(rules)):
            batches = []
            for batch in random_runs(fishery, rules[row : row + 1], horizon, **options):
                batches.append({key: values.copy() for key, values in batch.items()})
                done = sum(each["fish"].shape[1] for each in batches) / doubt.runs
                progress((row + 0.9 * done) / len(rules))
            runs = {key: np.hstack([each.pop(key) for each in batches]) for key in list(batches[0])}
            floor = doubt.collapse_below * fishery.present_biomass
            summary: Summary = {key: _band(runs[key][: scenario.horizon + 1]) for key in BANDED}
            summary["chance_of_collapse"] = float(
                (runs["biomass"][scenario.horizon] <= floor).mean()
            )
            summary["chance_of_target"] = summary["target_year"] = None
            if goal and goal.target != "yield":
                year = goal.by_year or int(min(rules.end[row], scenario.horizon))
                met = goal.met({key: runs[key][year] for key in runs}, fishery.present_biomass)
                if goal.target == "psd":
                    # The last few fish of a collapse are often large, but that is no success.
                    met &= runs["biomass"][year] > floor
                summary |= {"chance_of_target": float(met.mean()), "target_year": year}
            summaries.append(summary)
        return {"rules": summaries}

    inputs = scenario.model_dump(
        exclude={"view", "name", "question", "units", "biology", "calibration"}
    )
    quick = doubt.runs * horizon * fishery.lake.classes * len(rules) <= _QUICK_FISH_YEARS
    return Job(inputs, quick, work)


def _band(values: Floats) -> list[list[float | None]]:
    """The quantiles of each year's defined values, a row for each quantile."""
    ordered = np.sort(values, axis=1)
    last = np.maximum((~np.isnan(values)).sum(axis=1) - 1, 0)
    picks = np.rint(np.outer(QUANTILES, last)).astype(int)
    band = ordered[np.arange(len(values)), picks]
    return [[None if np.isnan(value) else value for value in row] for row in band.tolist()]
