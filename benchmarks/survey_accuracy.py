"""The fitted lake and the conventional estimates, against the truth of simulated surveys.

It exits 1 if the fit is biased by over 0.03, or if its 90% intervals hold under 80% of the truths.
"""

import sys
from typing import Any

import numpy as np

import fishdash
from fishdash.model.survey.simulation import Sampling, simulate
from fishdash.scenario.fishery.inputs import FisheryInputs

SURVEYS, FISH = int(sys.argv[1]) if sys.argv[1:] else 200, 3000
MOST_BIAS, LEAST_HELD = 0.03, 0.8

_LAKE = {"format": 1, "model": "fishery", "recruitment": {"form": "constant"}}
_WALLEYE = {
    "growth": {"linf": 592, "k": 0.2, "t0": -0.3},
    "weight": {"log10_a": -5.528, "b": 3.273},
    "maturity": {"l50": 350, "l95": 420},
    "natural_mortality": 0.288,
    "oldest_age": 15,
    "baseline": {"capture_rate": 0.35, "vulnerable_length": 300, "keep": [[381, None]]},
}
_CRAPPIE = {
    "growth": {"linf": 353, "k": 0.374, "t0": 0.197},
    "weight": {"log10_a": -5.642, "b": 3.332},
    "maturity": {"l50": 203, "l95": 241},
    "natural_mortality": 0.357,
    "oldest_age": 9,
    "baseline": {"capture_rate": 0.45, "vulnerable_length": 152, "keep": [[203, None]]},
}
# Each with the limit tried, the bins for ageing, and the length at which the gear catches half.
LAKES = {"Walleye": (_WALLEYE, 483, 25, 300), "Crappie": (_CRAPPIE, 254, 10, 170)}


def change_in_yield(lake: dict[str, Any], limit: float) -> list[float]:
    """As entered, then the interval that a survey's doubt alone gives."""
    asked = {"management": {"keep": [[limit, None]]}, "plausible": {"count": 100}}
    result = fishdash.run(lake | _LAKE | asked)
    before, after = (result[key]["long_run"]["yield"] for key in ("baseline", "managed"))
    low, _, high = result["plausible"]["managed"]["yield"]["change"]
    return [after / before - 1, low, high]


def one_survey(
    lake: dict[str, Any], limit: float, sampling: Sampling, seed: int
) -> list[list[float]]:
    """The capture rate and the change in yield, with intervals: fitted, then conventional."""
    truth = FisheryInputs.check(lake | _LAKE)
    fish = simulate(truth.fishery(), sampling, np.random.default_rng(seed))
    rows = {key: getattr(fish, key).round(1).tolist() for key in ("length", "weight", "age")}
    known = {key: lake[key] for key in ("natural_mortality", "oldest_age", "baseline")}
    found = fishdash.run({"format": 1, "model": "survey", "rows": rows, **known})
    fitted, z = found["fishery"], found["mortality"]["chapman_robson"] or np.nan
    ends = found["intervals"].get("chapman_robson", [np.nan] * 2)
    rates = -np.expm1(-np.maximum(np.array([z, *ends]) - lake["natural_mortality"], 0))
    usual = [np.nan] * 3
    if found["growth"] and np.isfinite(z):
        baseline = lake["baseline"] | {"capture_rate": rates[0]}
        own = {"growth": found["growth"], "weight": found["weight"], "baseline": baseline}
        usual[0] = change_in_yield(lake | own, limit)[0]
    rate = [fitted["baseline"]["capture_rate"], *found["intervals"]["lake_capture_rate"]]
    return [rate, change_in_yield(fitted, limit), rates.tolist(), usual]


def main() -> int:
    failed = False
    print("lake, survey: bias (spread; share of intervals that hold the truth)")
    for name, (lake, limit, width, half_caught) in LAKES.items():
        rate = FisheryInputs.check(lake | _LAKE).baseline.capture_rate
        truths = np.array([rate, change_in_yield(lake, limit)[0]] * 2)
        print(f"{name}: a capture rate of {rate}, and a change in yield of {truths[1]:+.3f}")
        for kind, sampling in {
            "ideal": Sampling(FISH, 10, width),
            "uneven year classes, selective gear": Sampling(FISH, 10, width, half_caught, 0.5),
        }.items():
            found = np.array([one_survey(lake, limit, sampling, seed) for seed in range(SURVEYS)])
            value, low, high = np.moveaxis(found, 2, 0)
            bias, spread = np.nanmean(value, axis=0) - truths, np.nanstd(value, axis=0)
            held = ((low <= truths) & (truths <= high)).mean(axis=0)
            labels = "fitted rate", "fitted yield", "conventional rate", "conventional yield"
            for k, label in enumerate(labels):
                holds = f"; {held[k]:.0%}" if k < 3 else ""
                print(f"  {kind}, {label}: {bias[k]:+.3f} ({spread[k]:.3f}{holds})", flush=True)
            failed |= bool(np.abs(bias[:2]).max() > MOST_BIAS or held[:2].min() < LEAST_HELD)
    return failed


if __name__ == "__main__":
    sys.exit(main())
