"""Surveys made fish by fish, with nothing of fishdash's."""

import numpy as np

WALLEYE = {"linf": 592, "k": 0.2, "t0": -0.3, "cv": 0.1}
KNOWN = {
    "natural_mortality": 0.29,
    "oldest_age": 15,
    "baseline": {"vulnerable_length": 300, "keep": [[381, None]], "release_mortality": 0.1},
}


def caught(seed, fish=3000, capture_rate=0.35, half_caught=0, class_cv=0, season=0, aged=10):
    """Each recruit lives through small steps of time, and may be caught at every age."""
    rng, steps = np.random.default_rng(seed), 20
    z = rng.standard_normal(4000)
    top = WALLEYE["linf"] * (1 + WALLEYE["cv"] * z[np.abs(z) < 3])
    times = 1 + np.arange(14 * steps)[:, None] / steps

    def length_at(age):
        return top * (1 - np.exp(-WALLEYE["k"] * (age - WALLEYE["t0"])))

    middle = length_at(times + 0.5 / steps)
    death = 0.29 - np.log(1 - capture_rate) * np.select([middle >= 381, middle >= 300], [1, 0.1])
    alive = np.exp(-(death.cumsum(axis=0) - death) / steps)[round(season * steps) :: steps]
    ages = np.arange(1, 15)[:, None] + 0 * top
    lengths = length_at(ages + season)
    alive *= rng.lognormal(0, np.sqrt(np.log(1 + class_cv**2)), (14, 1))
    if half_caught:
        alive /= 1 + np.exp(-(lengths - half_caught) / 25)
    picked = rng.choice(alive.size, fish, p=alive.ravel() / alive.sum())
    length, age = lengths.ravel()[picked].round(), ages.ravel()[picked]
    for each in np.unique(length // 25):
        age[np.flatnonzero(length // 25 == each)[aged:]] = np.nan
    weight = (10**-5.5 * length**3.2 * rng.lognormal(0, 0.08, fish)).round(1)
    return {"length": length.tolist(), "weight": weight.tolist(), "age": age.tolist()}


def survey(rows, **more):
    return {"format": 1, "model": "survey", "rows": rows, **more}
