"""Worked questions. The lakes are invented, with values that are usual for each species."""

import math
from typing import Any

from fishdash.scenario.preset import Preset, example
from fishdash.scenario.species import size_classes

_INCH = 25.4


def _lake(key: str, name: str, notice: str, species: str, dying: float, **values: Any) -> Preset:
    """`dying` is the annual natural mortality."""
    units = values.get("units", "metric")
    lake = {"model": "fishery", "species": species, **size_classes(species, units), "crowding": 0.1}
    lake["natural_mortality"] = round(-math.log1p(-dying), 13)
    forms = {"mortality_from": "annual", "example": key}
    values["entered"] = forms | values.get("entered", {})
    return example(lake, "Invented lakes", key, name, notice, **values)


def _inches(*ranges: tuple[float | None, float | None]) -> list[list[float | None]]:
    return [[end and round(end * _INCH, 6) for end in each] for each in ranges]


_WALLEYE = {
    "growth": {"linf": 650, "k": 0.2, "t0": -0.3},
    "weight": {"log10_a": -5.453, "b": 3.18},
    "maturity": {"l50": 400, "l95": 480},
    "oldest_age": 15,
}
_WALLEYE_ANGLERS = {
    "capture_rate": 0.35,
    "vulnerable_length": 280,
    "release_mortality": 0.1,
    "voluntary_release": 0.1,
    "illegal_kept": 0.05,
    "keep": [[380, None]],
}

LAKES = [
    _lake(
        "crappie_limit",
        "A 10-inch limit for crappie",
        "Drag the limit and watch the verdict. Then put in your own numbers under My lake.",
        "White Crappie",
        0.3,
        units="imperial",
        question="Would raising the minimum from 8 to 10 inches improve the crappie fishery?",
        growth={"linf": 353.06, "k": 0.374, "t0": 0.197},
        weight={"log10_a": -5.642, "b": 3.332},
        maturity={"l50": 203.2, "l95": 241.3},
        oldest_age=9,
        baseline={
            "capture_rate": 0.45,
            "vulnerable_length": 152.4,
            "keep": _inches((8, None)),
            "release_mortality": 0.05,
        },
        management={"keep": _inches((10, None))},
    ),
    _lake(
        "walleye_slot",
        "A protected slot for walleye",
        "A slot is set against a higher minimum. Pick either one under Rule.",
        "Walleye",
        0.2,
        question="Would a protected slot give more large walleye, and at what cost in harvest?",
        **_WALLEYE,
        baseline=_WALLEYE_ANGLERS,
        management={"keep": [[380, 450], [600, None]]},
        comparisons=[{"keep": [[450, None]]}],
    ),
    _lake(
        "bass_release",
        "Bass, where most are released",
        "Anglers put back 85% of legal bass. Lower that under My lake, and a limit matters more.",
        "Largemouth Bass",
        0.27,
        units="imperial",
        question="Is a higher limit or a smaller bag worth having when anglers release most bass?",
        growth={"linf": 558.8, "k": 0.24, "t0": -0.2},
        weight={"log10_a": -5.528, "b": 3.273},
        maturity={"l50": 279.4, "l95": 355.6},
        oldest_age=13,
        trips={"legal_catch": 1.5, "dispersion": 0.8},
        baseline={
            "capture_rate": 0.5,
            "vulnerable_length": 203.2,
            "keep": _inches((12, None)),
            "release_mortality": 0.08,
            "voluntary_release": 0.85,
            "bag_limit": 5,
        },
        management={"keep": _inches((15, None)), "bag_limit": 5},
        comparisons=[{"keep": _inches((12, None)), "bag_limit": 2}],
    ),
    _lake(
        "stocked_lake",
        "Stocking more walleye",
        "Most of this lake's young are stocked. Twice the fish need not give twice the yield.",
        "Walleye",
        0.2,
        question="What would we get for doubling the stocking, and lose by stopping it?",
        **_WALLEYE,
        recruits=1000,
        entered={"size_from": "recruits"},
        baseline=_WALLEYE_ANGLERS | {"stocked": 3000},
        management={"keep": [[380, None]], "stocked": 6000},
        comparisons=[{"keep": [[380, None]]}],
    ),
    _lake(
        "stunted_panfish",
        "Thinning stunted bluegill",
        "Thinning works only if crowding is what holds the fish back. See What decides it.",
        "Bluegill",
        0.35,
        question="Would netting out small bluegill give anglers larger ones?",
        growth={"linf": 185, "k": 0.3, "t0": -0.1},
        weight={"log10_a": -5.374, "b": 3.316},
        maturity={"l50": 95, "l95": 125},
        oldest_age=10,
        crowding=0.4,
        recruitment={"compensation": 15},
        large_length=180,
        baseline={"capture_rate": 0.25, "vulnerable_length": 140},
        management={"removal_rate": 0.4, "removal_from": 60, "removal_to": 120},
        view={"plotted": "caught_large"},
    ),
]


def _with_change(lake: str, key: str, name: str, notice: str, **values: Any) -> Preset:
    """One of those lakes, with something happening to it."""
    scenario = next(each.scenario for each in LAKES if each.key == lake)
    shared = {k: v for k, v in scenario.items() if k not in ("name", "comparisons")}
    values["entered"] = scenario["entered"] | {"example": key}
    return example(shared, "Changes to survival", key, name, notice, **values)


CHANGES = [
    _with_change(
        "crappie_limit",
        "crappie_survival",
        "Fewer small crappie survive",
        "Drag a survival, or add an event such as a winterkill.",
        question="What would happen to the crappie if fewer of the small ones survived?",
        survival_change={"by_size": [0.55, 0.55, None, None, None]},
    ),
    _with_change(
        "walleye_slot",
        "walleye_winterkill",
        "A winterkill of walleye",
        "Would a closure bring the lake back sooner? The second tab says.",
        question="How long would the walleye take to recover from a winterkill?",
        events=[{"name": "Winterkill", "die_off": 0.6, "years": 1}],
        management={
            "name": "Closed for 3 years",
            "capture_rate": 0,
            "keep": [[380, None]],
            "years": 3,
        },
    ),
]
PRESETS = [*LAKES, *CHANGES]
