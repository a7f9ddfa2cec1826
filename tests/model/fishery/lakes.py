"""Random lakes, and a plain simulation in small steps of time, written from the definitions."""

import json
import math
from copy import deepcopy

import numpy as np
from scipy import stats

import fishdash
from tests.support import DATA

CASES = json.loads((DATA / "fishery_cases.json").read_bytes())
CRAPPIE = CASES["crappie_crowded"]["scenario"] | {"plausible": {"count": 1}}
_MADE = {}


def random_rule(rng, linf):
    low, high = np.sort(rng.uniform(0.35, 0.9, 2) * linf).round().tolist()
    keeps = [None, [[low, None]], [[None, high]], [[low, high]], [[None, low], [high, None]]]
    rule = {
        "capture_rate": rng.uniform(0.05, 0.6),
        "vulnerable_length": rng.uniform(0.2, 0.5) * linf,
        "release_mortality": rng.uniform(0, 0.3),
        "voluntary_release": rng.choice([0, 0.5]),
        "illegal_kept": rng.choice([0, 0.1]),
        "keep": keeps[rng.integers(5)],
        "bag_limit": [None, None, 3][rng.integers(3)],
        "stocked": rng.choice([0.0, 0, 400]),
        "spawning_reduction": rng.choice([0, 0, 0.2]),
        "newborn_kill": rng.choice([0, 0, 0.1]),
    }
    removal = {"removal_rate": 0.3, "removal_from": 0.2 * linf, "removal_to": 0.45 * linf}
    return rule | (removal if rng.random() < 0.3 else {})


def random_lake(seed, **changes):
    """One that could last, and its result. Several tests ask for each, so it is made only once."""
    if (key := json.dumps([seed, changes])) not in _MADE:
        _MADE[key] = _random_lake(seed, changes)
    return deepcopy(_MADE[key])


def _random_lake(seed, changes):
    rng = np.random.default_rng(seed)
    while True:
        linf = rng.uniform(200, 900)
        lake = {
            "format": 1,
            "model": "fishery",
            "growth": {
                "linf": linf,
                "k": rng.uniform(0.2, 0.6),
                "t0": rng.uniform(-0.8, 0.5),
                "cv": rng.choice([0.08, 0.15]),
            },
            "weight": {"log10_a": -5.3, "b": rng.uniform(2.9, 3.3)},
            "maturity": {"l50": 0.5 * linf, "l95": 0.65 * linf},
            "natural_mortality": rng.uniform(0.15, 0.6),
            "recruit_age": int(rng.integers(3)),
            "oldest_age": int(rng.integers(6, 12)),
            "recruitment": {
                "form": rng.choice(["beverton_holt", "ricker", "constant"]),
                "compensation": rng.uniform(5, 12),
            },
            "crowding": rng.choice([0, 0.1, 0.25]),
            "trips": {"legal_catch": 4, "dispersion": 0.8},
            "stock_length": 0.35 * linf,
            "quality_length": 0.55 * linf,
            "preferred_length": 0.7 * linf,
            "baseline": random_rule(rng, linf),
            "management": random_rule(rng, linf),
            "plausible": {"count": 1},
        } | changes
        try:
            return lake, fishdash.run(lake)
        except fishdash.ScenarioError:
            continue


def bag_share(limit, mean, size):
    catches = np.arange(2000)
    chances = stats.nbinom.pmf(catches, size, size / (size + mean))
    return 1.0 if limit is None else np.minimum(catches, limit) @ chances / mean


class Plain:
    """Every cohort and slice of z, stepped through each year at the middle of each small step."""

    def __init__(self, lake, slices=40, steps=150):
        self.lake, self.growth, self.dt = lake, lake["growth"], 1 / steps
        z = np.linspace(-3, 3, 2 * slices + 1)[1::2]
        self.g, self.shares = 1 + self.growth["cv"] * z, stats.norm.pdf(z) / stats.norm.pdf(z).sum()
        self.ages = np.arange(lake["recruit_age"], lake["oldest_age"])[:, None]
        today, trips = lake["baseline"], lake["trips"]
        self.lengths = self.curve(self.ages, self.growth["linf"])
        unfished = self.shares * np.exp(-lake["natural_mortality"] * (self.ages - self.ages[0]))
        self.bag = bag_share(today["bag_limit"], trips["legal_catch"], trips["dispersion"])
        lived = self.year(np.ones_like(self.lengths), today, self.growth["linf"], self.bag)[0]
        wild = lake.get("recruits", 1000)
        self.numbers = (
            (wild + today["stocked"])
            * self.shares
            * np.vstack([np.ones(slices), lived[:-1]]).cumprod(axis=0)
        )
        self.today = self.year(self.numbers, today, self.growth["linf"], self.bag)[2]
        self.e1 = self.eggs(self.numbers) * (1 - today["spawning_reduction"])
        self.wild = wild / (1 - today["newborn_kill"])
        self.room = (
            lake["recruitment"]["compensation"] * self.e1 / (self.eggs(unfished) * self.wild)
        )

    def curve(self, ages, linf):
        return self.g * linf * (1 - np.exp(-self.growth["k"] * (ages - self.growth["t0"])))

    def weight(self, length):
        return (
            10 ** self.lake["weight"]["log10_a"] * np.maximum(length, 0) ** self.lake["weight"]["b"]
        )

    def eggs(self, numbers):
        l50, l95 = self.lake["maturity"].values()
        mature = 1 / (1 + 19 ** ((l50 - self.lengths) / (l95 - l50)))
        return (numbers * mature * self.weight(self.lengths) * (self.ages >= 1)).sum()

    def year(self, numbers, rule, linf, bag):
        lengths, sums = (
            self.lengths,
            dict.fromkeys(
                [
                    "biomass",
                    "fish",
                    "legal",
                    "yield",
                    "harvested",
                    "caught",
                    "stock",
                    "quality",
                    "preferred",
                    "mm",
                ],
                0.0,
            ),
        )
        half = 1 - math.exp(-self.growth["k"] * self.dt / 2)
        for _ in range(round(1 / self.dt)):
            lengths = lengths + half * np.maximum(self.g * linf - lengths, 0)
            size = np.maximum(lengths, 0)
            catchable = size >= rule["vulnerable_length"]
            legal = catchable & np.any(
                [
                    (size >= (a or 0)) & (size < (b or np.inf))
                    for a, b in rule["keep"] or [[0, None]]
                ],
                axis=0,
            )
            f = -math.log(1 - rule["capture_rate"]) * catchable
            kept = np.where(legal, (1 - rule["voluntary_release"]) * bag, rule["illegal_kept"])
            z = self.lake["natural_mortality"] + f * (kept + rule["release_mortality"] * (1 - kept))
            if "removal_rate" in rule:
                z -= math.log(1 - rule["removal_rate"]) * (
                    (size >= rule["removal_from"]) & (size < rule["removal_to"])
                )
            present, weight = numbers * np.exp(-z * self.dt / 2) * self.dt, self.weight(size)
            over = [size >= self.lake[f"{key}_length"] for key in ("stock", "quality", "preferred")]
            for key, each in zip(
                sums,
                [weight, 1, legal, f * kept * weight, f * kept, f, *over, f * kept * size],
                strict=True,
            ):
                sums[key] += (present * each).sum()
            numbers = numbers * np.exp(-z * self.dt)
            lengths = lengths + half * np.maximum(self.g * linf - lengths, 0)
        ratios = {
            "psd": 100 * sums["quality"] / sums["stock"],
            "psd_p": 100 * sums["preferred"] / sums["stock"],
            "mean_length": sums["mm"] / max(sums["harvested"], 1e-300),
        }
        return numbers, lengths, sums | ratios

    def run(self, years):
        lake, rule, trips = self.lake, self.lake["management"], self.lake["trips"]
        spawned, biomass = [self.e1] * (lake["recruit_age"] + 1), self.today["biomass"]
        for _ in range(years):
            linf = self.growth["linf"] * max(
                0, 1 + lake["crowding"] * (1 - biomass / self.today["biomass"])
            )
            self.lengths[0] = self.curve(self.ages[0], linf)
            if not lake["recruit_age"]:
                spawned[-1] = self.eggs(self.numbers) * (1 - rule["spawning_reduction"])
            x = spawned[-max(lake["recruit_age"], 1)] / self.e1
            curve = {
                "constant": 1,
                "ricker": x * self.room ** (1 - x),
                "beverton_holt": self.room * x / (1 + (self.room - 1) * x),
            }
            wild = self.wild * curve[lake["recruitment"]["form"]] * (1 - rule["newborn_kill"])
            self.numbers[0] = (wild + rule["stocked"]) * self.shares
            spawned.append(self.eggs(self.numbers) * (1 - rule["spawning_reduction"]))
            for _ in range(3 if rule["bag_limit"] else 0):
                legal = (
                    self.year(self.numbers, rule, linf, self.bag)[2]["legal"] / self.today["legal"]
                )
                self.bag = bag_share(
                    rule["bag_limit"], trips["legal_catch"] * legal, trips["dispersion"]
                )
            numbers, lengths, sums = self.year(
                self.numbers, rule, linf, self.bag if rule["bag_limit"] else 1
            )
            self.numbers, self.lengths = np.roll(numbers, 1, axis=0), np.roll(lengths, 1, axis=0)
            biomass = sums["biomass"]
            yield sums
