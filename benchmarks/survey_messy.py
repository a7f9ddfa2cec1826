"""Advice from surveys of messy lakes, against the truth of the simulator in messy_lakes.py.

Each survey is fitted three times, with more of what a manager may know. Errors are root mean
squares over the fished lakes, and "held" is by the 90% interval. Advice is "sure" when 80% of the
plausible lakes agree on the direction of a higher minimum's effect on yield, and "wrong" when the
truth is the other way by over 2%. Fishing is "invented" when an unfished lake's interval leaves
out 0. It exits 1 if a score misses its target.
"""

import argparse
import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from messy_lakes import RELEASE_MORTALITY, Lake, messy_lake

import fishdash

SURE, WRONG_BY = 0.8, 0.02
MOST_WRONG, MOST_INVENTED, MOST_UNFITTED = 0.08, 0.1, 0.05


class Target(NamedTuple):
    given: str
    rate_error: float
    yield_error: float
    held: float
    sure: float


TARGETS = {
    1: Target("Season and today's rule", math.inf, 0.21, 0.8, 0),
    2: Target("And gear, ageing, and M with sd 0.3", 0.135, 0.17, 0.8, 0.25),
    3: Target("And tags", 0.08, 0.125, 0.75, 0.4),
}


class Estimate(NamedTuple):
    value: float = math.nan
    low: float = math.nan
    high: float = math.nan


class Advice(NamedTuple):
    """`direction` is 1 if yield is sure to rise, -1 if it is sure to fall, and otherwise 0."""

    rate: Estimate = Estimate()
    change: Estimate = Estimate()
    direction: int = 0


class Trial(NamedTuple):
    """The true capture rate and change in yield, and the advice given."""

    rate: float
    change: float
    advice: Advice


def survey_scenario(lake: Lake, row: int, rng: np.random.Generator) -> dict[str, Any]:
    """The survey, with what the manager gives in a row of TARGETS. M is the species' usual one."""
    species = lake.species
    scenario = {
        "format": 1,
        "model": "survey",
        "rows": lake.survey(rng),
        "season": lake.season,
        "baseline": {
            "vulnerable_length": species.caught_from,
            "keep": [[species.minimum_today, None]],
            "release_mortality": RELEASE_MORTALITY,
            "voluntary_release": 0,
        },
    }
    if row >= 2:
        scales = {"aged_by": "scales", "reliable_to": species.scales_good_to}
        scenario |= scales if lake.rings_missed else {"aged_by": "otoliths"}
        scenario["gear"] = lake.gear
        scenario |= {"natural_mortality": species.natural_mortality, "natural_mortality_sd": 0.3}
    if row >= 3:
        scenario["tagging"] = lake.tagging_study(rng)
    return scenario


def advice(survey: dict[str, Any], minimum: float) -> Advice:
    """The fitted lake under a new minimum, with constant recruitment and no crowding."""
    found = fishdash.run(survey)
    if not (lake := found["fishery"]):
        return Advice()
    dials = "compensation", "crowding"
    plausible = {key: each for key, each in lake["plausible"].items() if key not in dials}
    plausible["assumed"] = [key for key in plausible.get("assumed", []) if key not in dials]
    asked = {
        "recruitment": {"form": "constant"},
        "crowding": 0,
        "management": {"keep": [[minimum, None]]},
        "plausible": plausible,
    }
    result = fishdash.run(lake | asked)
    today, new = (result[key]["long_run"]["yield"] for key in ("baseline", "managed"))
    spread = result["plausible"]["managed"]["yield"]
    low, _, high = np.array(spread["change"], dtype=float)
    up = spread["chance_up"]
    # Older releases give no chance_down.
    down = spread.get("chance_down", 0 if math.isnan(low) else 1 - up)
    ends = np.array(found["intervals"].get("lake_capture_rate", [None] * 2), dtype=float)
    return Advice(
        Estimate(lake["baseline"]["capture_rate"], *ends),
        # In a lake that is fitted as unfished, a limit changes nothing.
        Estimate(new / today - 1 if today else 0, low, high),
        1 if up >= SURE else -1 if down >= SURE else 0,
    )


def _mean(values: Sequence[float]) -> float:
    return float(np.mean(values)) if values else math.nan


def _accuracy(pairs: list[tuple[float, Estimate]]) -> tuple[float, float]:
    """The error and the share held. A survey that gave no lake holds nothing, and has no error."""
    squares = [(found.value - truth) ** 2 for truth, found in pairs if not math.isnan(found.value)]
    held = [found.low <= truth <= found.high for truth, found in pairs]
    return math.sqrt(_mean(squares)), _mean(held)


def report(trials: list[Trial], target: Target) -> bool:
    """Prints the scores, and says whether any misses its target."""
    fished = [each for each in trials if each.rate]
    rate_error, rate_held = _accuracy([(each.rate, each.advice.rate) for each in fished])
    yield_error, yield_held = _accuracy([(each.change, each.advice.change) for each in fished])
    sure = _mean([each.advice.direction != 0 for each in fished])
    wrong = _mean([each.advice.direction * each.change < -WRONG_BY for each in fished])
    invented = _mean([each.advice.rate.low > 0 for each in trials if not each.rate])
    unfitted = _mean([math.isnan(each.advice.rate.value) for each in trials])
    scores = {
        f"capture rate: error {rate_error:.3f}": rate_error > target.rate_error,
        f"held {rate_held:.0%}": rate_held < target.held,
        f"yield: error {yield_error:.3f}": yield_error > target.yield_error,
        f"yield held {yield_held:.0%}": yield_held < target.held,
        f"sure {sure:.0%}": sure < target.sure,
        f"sure and wrong {wrong:.0%}": wrong > MOST_WRONG,
        f"invented {invented:.0%}": invented > MOST_INVENTED,
        f"no lake fitted {unfitted:.0%}": unfitted > MOST_UNFITTED,
    }
    words = [f"{score} (MISS)" if missed else score for score, missed in scores.items()]
    print(f"{target.given}, {len(trials)} lakes\n  {', '.join(words)}", flush=True)
    return any(scores.values())


def _describe(number: int, lake: Lake, trial: Trial) -> str:
    rate, change = ("{:+.2f} ({:+.2f} to {:+.2f})".format(*each) for each in trial.advice[:2])
    return (
        f"{number:3} {lake.species.name:7} {lake.gear:14} season {lake.season:.1f}, "
        f"M {lake.natural_mortality:.2f}, rings missed {lake.rings_missed:.2f} | "
        f"rate {trial.rate:.2f}: {rate} | yield {trial.change:+.2f}: {change}"
        + (" sure" if trial.advice.direction else "")
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=180, help="every 36 are a balanced set")
    parser.add_argument("--first", type=int, default=0, help="the number of the first lake")
    parser.add_argument("--row", type=int, choices=TARGETS, action="append", help="or else all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="print a line for each lake")
    options = parser.parse_args()
    missed = False
    for row in options.row or TARGETS:
        trials = []
        for number in range(options.first, options.first + options.lakes):
            rng = np.random.default_rng([options.seed, number])
            lake = messy_lake(number, rng)
            given = advice(survey_scenario(lake, row, rng), lake.species.minimum_new)
            trials.append(Trial(lake.capture_rate, lake.change_in_yield(), given))
            if options.verbose:
                print(_describe(number, lake, trials[-1]), flush=True)
        missed |= report(trials, TARGETS[row])
    return missed


if __name__ == "__main__":
    sys.exit(main())
