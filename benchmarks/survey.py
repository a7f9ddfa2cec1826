"""From a survey's file to a verdict, against pandas and scipy; and reading a long file."""

import io
import sys
import tracemalloc
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit
from timing import compare, in_turn, seconds

import fishdash
from fishdash.model.numerics import Floats
from fishdash.model.survey.simulation import Sampling, simulate
from fishdash.scenario import catalogue
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.survey.presets import truth
from fishdash.tables.catalogue import main_table
from fishdash.tables.upload import Upload

SURVEY = {
    "format": 1,
    "model": "survey",
    "species": "Walleye",
    "natural_mortality": 0.223,
    "baseline": {"vulnerable_length": 280, "keep": [[380, None]]},
}
DRAWS = 200


def survey_file(rows: int) -> bytes:
    rng = np.random.default_rng(1)
    fish = simulate(
        truth("walleye").fishery(), Sampling(rows, max(rows // 300, 10), 25, 260, 0.5), rng
    )
    columns = {
        "Fish": np.arange(rows),
        "Lake": rng.choice([f"Lake {k}" for k in range(30)], rows),
        "Year": rng.integers(2015, 2026, rows),
        "Sex": rng.choice(["F", "M", ""], rows),
        "Length": fish.length,
        "Weight": fish.weight.round(),
        "Age": fish.age,
        "Mature": fish.mature,
    }
    return pd.DataFrame(columns).to_csv(index=False, float_format="%g").encode()


def read(content: bytes) -> dict[str, Any]:
    table = main_table("survey")
    upload = Upload([("fish.csv", content)], limits=table.limits)
    return SURVEY | table.read(catalogue.parse(SURVEY), upload)[0]


def ours(content: bytes) -> object:
    """Every estimate and interval, the fitted lake, and a limit in 200 plausible lakes."""
    lake = fishdash.run(read(content))["fishery"]
    return fishdash.run(lake | {"management": {"keep": [[457, None]]}})["plausible"]


def _curve(age: Floats, linf: float, k: float, t0: float) -> Floats:
    return linf * (1 - np.exp(-k * (age - t0)))


def conventional(content: bytes) -> object:
    """Growth, weight, PSD and the catch curve, from the file and from each bootstrap draw."""
    whole = pd.read_csv(io.BytesIO(content), usecols=["Length", "Weight", "Age"])
    whole["bin"] = whole["Length"] // 25
    found, start = [], [600, 0.2, 0]
    for draw in range(DRAWS + 1):
        fish = whole.sample(frac=1, replace=True, random_state=draw) if draw else whole
        aged = fish.dropna(subset="Age")
        growth = curve_fit(_curve, aged["Age"].to_numpy(), aged["Length"].to_numpy(), start)[0]
        weight = np.polyfit(np.log10(fish["Length"]), np.log10(fish["Weight"]), 1)
        counts = aged.groupby(["bin", "Age"]).size().unstack(fill_value=0)
        key = counts.div(counts.sum(axis=1), axis=0)
        numbers = key.mul(fish["bin"].value_counts(), axis=0).sum()
        limb = numbers[numbers.idxmax() :]
        z = -np.polyfit(limb.index, np.log(limb), 1)[0]
        found.append(
            [*growth, *weight, z, (fish["Length"] >= 380).sum() / (fish["Length"] >= 250).sum()]
        )
        start = start if draw else growth
    return np.quantile(found[1:], [0.05, 0.95], axis=0)


def peak_megabytes(content: bytes) -> float:
    tracemalloc.start()
    read(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def refuse(content: bytes) -> None:
    try:
        read(content)
    except ScenarioError:
        return
    raise AssertionError("It was read.")


def main() -> int:
    met = []
    for rows in (3000, 30_000):
        content = survey_file(rows)
        times = in_turn(partial(ours, content), partial(conventional, content), rounds=3)
        met.append(compare(f"File to verdict, {rows:,} rows", times[0], times[1], 1 / 3))
    files = survey_file(50_000), survey_file(500_000)
    short, long = in_turn(*(partial(read, each) for each in files), rounds=3)
    met.append(compare("Reading 500,000 rows, against ten of 50,000", long, 10 * short, 0.7))
    small, large = map(peak_megabytes, files)
    print(f"Peak memory: {small:.0f} MB for 50,000 rows, and {large:.0f} MB for 500,000")
    too_long = seconds(partial(refuse, survey_file(600_000)), 3)
    met += [
        large < 12 * small,
        compare("Refusing 600,000, against reading 500,000", too_long, long, 3),
    ]
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
