"""Invented populations, in the order in which a course meets them."""

from functools import partial

from fishdash.scenario.preset import example

_USUAL = {"model": "population", "form": "continuous", "r": 0.5, "k": 1000, "years": 50}
_harvest = partial(example, _USUAL, "Increase and harvest")
_swings = partial(example, _USUAL, "Cycles and chaos")

PRESETS = [
    _harvest(
        "quota",
        "A fixed quota",
        "Raise the quota. The two crossings move together, meet at MSY, and vanish.",
        initial=400,
        quota=100,
    ),
    _harvest(
        "logistic",
        "Logistic increase, unfished",
        "Numbers rise fastest at half of the carrying capacity.",
        initial=20,
        years=25,
    ),
    _harvest(
        "effort",
        "A fixed effort",
        "Raise the effort. There is no tipping point: the catch falls as the fish do.",
        initial=1000,
        effort=0.25,
    ),
    _harvest(
        "extinction_risk",
        "A quota in good and bad years",
        "This quota is safe in an average year. Try an effort that catches as many.",
        initial=720,
        quota=100,
        view={"tab": "risk"},
    ),
    _swings(
        "time_lag",
        "A time lag",
        "Shorten the lag. The cycles stop once r × lag is under π/2, or 1.57.",
        initial=100,
        lag=4,
        years=100,
    ),
    _swings(
        "chaos",
        "Chaos",
        "Lower r, and chaos gives way to cycles of 8, 4 and 2 years.",
        form="yearly",
        r=2.7,
        initial=100,
    ),
]
