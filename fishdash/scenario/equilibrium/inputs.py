"""The inputs of the general equilibrium."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.equilibrium import Recruitment, Stock
from fishdash.scenario.base import Part, Scenario
from fishdash.scenario.equilibrium.structure import NO_RECRUITS, Structure
from fishdash.scenario.errors import Problem
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import (
    MOST_STAGES,
    Names,
    Rate,
    RatesView,
    Square,
    move_label,
    numbered_names,
    same_length,
    shares,
)

TRANSITION = Square(
    Quantity(
        "Transition", 0, 1, "The share of a column's category that is in the row's a year later."
    ),
    shares=True,
)
SPLIT = Quantity(
    "Share of recruits", 0, 1e9, "The column is scaled to sum to 1.", each="category", first=1
)
SPAWNING = Quantity(
    "Spawning", 0, 1e15, "What one fish adds to the spawning stock.", each="category", first=1
)
INITIAL = Quantity("Starting number", 0, 1e30, "The fish in year 0.", each="category", first=1)
MAX_RECRUITS = Quantity(
    "Most recruits", 1e-12, 1e18, "The recruits that an endless spawning stock would give."
)
HALF_SATURATION = Quantity(
    "Spawning that gives half", 1e-12, 1e18, "The spawning stock that gives half the most recruits."
)
SLOPE = Quantity(
    "Recruits per spawner", 1e-30, 1e30, "For each unit of spawning stock, when there is little."
)
DENSITY = Quantity(
    "Crowding of the young",
    1e-30,
    1e30,
    "b in recruits = a × stock × exp(−b × stock). Recruits peak at a stock of 1 / b.",
)
START_SHARE = Quantity(
    "Start at this share of it", 0, 1e6, "The run starts at this multiple of the equilibrium."
)
STEPS = Quantity("Years to run", 0, 2000, "How far to follow the start.", whole=True)

_KEYS = {
    "beverton_holt": ("max_recruits", "half_saturation"),
    "ricker": ("recruits_per_spawner", "density_dependence"),
}
_Some = Field(max_length=MOST_STAGES)


class Curve(Part):
    """Each form has two keys of its own. The other form's may stand by, unused."""

    form: Literal["beverton_holt", "ricker"]
    max_recruits: Annotated[float, MAX_RECRUITS] | None = None
    half_saturation: Annotated[float, HALF_SATURATION] | None = None
    recruits_per_spawner: Annotated[float, SLOPE] | None = None
    density_dependence: Annotated[float, DENSITY] | None = None

    def missing(self) -> list[str]:
        return [key for key in _KEYS[self.form] if getattr(self, key) is None]

    def function(self) -> Recruitment:
        first, second = (getattr(self, key) for key in _KEYS[self.form])
        if self.form == "ricker":
            return Recruitment(True, first, second)
        return Recruitment(False, first / second, 1 / second)

    def filled(self) -> "Curve":
        """With the other form's keys set for the same first slope and the same most recruits."""
        ricker, slope, density = self.function()
        half = 1 / density / (math.e if ricker else 1)
        alike = {"max_recruits": slope * half, "half_saturation": half}
        alike |= {"recruits_per_spawner": slope, "density_dependence": 1 / (math.e * half)}
        tidy = {key: float(f"{np.clip(value, 1e-12, 1e18):.3g}") for key, value in alike.items()}
        return self.model_copy(update=tidy | self.model_dump(exclude_none=True))


class EquilibriumView(RatesView):
    tab: Literal["balance", "approach", "categories"] = "balance"
    measure: Literal["numbers", "spawning"] = "numbers"


class EquilibriumInputs(Scenario):
    model: Literal["equilibrium"]
    transition: Annotated[list[list[float]], TRANSITION] | None = None
    recruit_split: Annotated[list[Annotated[float, SPLIT]], _Some] | None = None
    spawning: Annotated[list[Annotated[float, SPAWNING]], _Some] | None = None
    categories: Names | None = None
    structure: Structure | None = None
    recruitment: Curve
    initial: Annotated[list[Annotated[float, INITIAL]], _Some] | None = None
    start_share: Annotated[float, START_SHARE] = 0.1
    steps: Annotated[int, STEPS] = 50
    view: EquilibriumView = EquilibriumView()

    def conflicts(self) -> Iterator[Problem]:
        for key in self.recruitment.missing():
            yield Problem(("recruitment", key), f'"{key}" is missing.')
        needed = "transition", "recruit_split", "spawning"
        typed = *needed, "categories"
        if self.structure:
            yield from self.structure.conflicts()
            count = math.prod(self.structure.shape)
            for key in (key for key in typed if getattr(self, key) is not None):
                yield Problem((key,), f'"{key}" cannot stand beside "structure", which builds it.')
        else:
            if absent := [key for key in needed if getattr(self, key) is None]:
                for key in absent:
                    yield Problem((key,), f'"{key}" is missing, and there is no "structure".')
                return
            count = len(self.transition or [])
            yield from same_length(self, typed, count, "categories")
            if self.recruit_split and not any(self.recruit_split):
                yield Problem(("recruit_split", 0), NO_RECRUITS)
        yield from same_length(self, ("initial",), count, "categories")

    def stock(self) -> Stock:
        if self.structure:
            transition, split, spawning = self.structure.arrays()
        else:
            transition = shares(self.transition or [])
            split, spawning = np.array(self.recruit_split), np.array(self.spawning)
        return Stock(transition, split / split.sum(), spawning, self.recruitment.function())

    def names(self) -> list[str]:
        if self.structure:
            classes, groups = self.structure.class_names(), self.structure.group_names()
            return [", ".join(filter(None, (name, group))) for group in groups for name in classes]
        return numbered_names(self.categories or [""] * len(self.transition or []), "Category")

    def rates(self) -> list[Rate]:
        if self.structure:
            return self.structure.rates(self.view)
        move = partial(move_label, self.names())

        return self.view.matrix_rates("transition", np.array(self.transition), move, is_share=True)
