"""The inputs of a projection matrix, in any of its four forms."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.matrix.life_cycle import LifeCycle
from fishdash.model.matrix.projection import Conditions
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part, Scenario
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
from fishdash.scenario.matrix.life_tables import Jensen, LifeTable

Form = Literal["parts", "matrix", "life_table", "jensen"]
Matrix = list[list[float]]

DEFAULT_START = 100.0

SURVIVAL = Square(
    Quantity("Survival", 0, 1, "The share of a column's stage that is in the row's a step later."),
    shares=True,
)
FECUNDITY = Square(
    Quantity("Fecundity", 0, 1e15, "The young in the row's stage for each fish in the column's.")
)
WHOLE = Square(
    Quantity(
        "The matrix", 0, 1e15, "The fish in the row's stage a step later, for each in the column's."
    )
)
INITIAL = Quantity(
    "Starting number", 0, 1e30, "The fish at the start of the projection.", each="stage", first=1
)
STEPS = Quantity("Years (or steps) to run", 0, 2000, "How far to project.", whole=True)
EARLY = Quantity(
    "Early survival ×", 0, 1000, "Multiplies the survival of the young in this step.", each="step"
)
LATER = Quantity(
    "Later survival ×", 0, 1000, "Multiplies all other survival in this step, up to 1.", each="step"
)
EGG_DENSITY = Quantity(
    "How hard they compete, k",
    0,
    1e3,
    "Early survival is multiplied by 1 / (1 + k × eggs), or by exp(−k × eggs) for Ricker.",
)
AT_BIRTH = Quantity(
    "Crowding at birth, a",
    0,
    1e3,
    "Leslie divides the rates of age x by 1 + a × the numbers x + 1 steps ago + b × the "
    "numbers now.",
)
PRESENT = Quantity(
    "Crowding now, b",
    0,
    1e3,
    "How much each fish harms the rest. Births and survival are divided by 1 + b × the number "
    "of fish, so at 0.005 they are halved by 200 fish.",
)
FOUNDERS = Quantity("Founders", 1, 1e9, "How many fish arrive.", whole=True)
FOUNDER_STAGE = Quantity(
    "Founders' stage", 1, MOST_STAGES, "Counting from 1.", whole=True, optional=True
)
PATHS = Quantity("Sample paths", 1, 200, "How many possible futures to draw.", whole=True)
SEED = Quantity("Seed", 0, 2**32 - 1, "The same seed gives the same paths.", whole=True)

_Repeat = Field(min_length=1, max_length=200)


class Variation(Part):
    """Factors for step 0, 1, 2 …, which then repeat."""

    early: Annotated[list[Annotated[float, EARLY]], _Repeat] = Field(default_factory=lambda: [1.0])
    later: Annotated[list[Annotated[float, LATER]], _Repeat] = Field(default_factory=lambda: [1.0])


class Density(Part):
    early: Literal["none", "beverton_holt", "ricker"] = "none"
    k: Annotated[float, EGG_DENSITY] = 1e-5
    at_birth: Annotated[float, AT_BIRTH] = 0.0
    present: Annotated[float, PRESENT] = 0.0


class Branching(Part):
    """Without a `stage`, the founders are in the one with the most young."""

    founders: Annotated[int, FOUNDERS] = 3
    stage: Annotated[int | None, FOUNDER_STAGE] = None
    paths: Annotated[int, PATHS] = 30
    seed: Annotated[int, SEED] = 1


class MatrixView(RatesView):
    tab: Literal["growth", "matters", "cycle", "founders", "yield", "rates"] = "growth"
    scale: Literal["linear", "log"] = "linear"
    shown: Literal["total", "stages"] = "total"
    solved: str = Field(default="", max_length=60)


class MatrixInputs(Scenario):
    model: Literal["matrix"]
    survival: Annotated[Matrix, SURVIVAL] | None = None
    fecundity: Annotated[Matrix, FECUNDITY] | None = None
    matrix: Annotated[Matrix, WHOLE] | None = None
    life_table: LifeTable | None = None
    jensen: Jensen | None = None
    stages: Names | None = None
    initial: Annotated[list[Annotated[float, INITIAL]], Field(max_length=MOST_STAGES)] | None = None
    steps: Annotated[int, STEPS] = 30
    step: Literal["year", "month", "week", "day"] = "year"
    variation: Variation = Variation()
    density: Density = Density()
    branching: Branching = Branching()
    view: MatrixView = MatrixView()

    @property
    def form(self) -> Form:
        if self.table:
            return "jensen" if self.jensen else "life_table"
        return "matrix" if self.matrix else "parts"

    @property
    def table(self) -> LifeTable | Jensen | None:
        return self.life_table or self.jensen

    def conflicts(self) -> Iterator[Problem]:
        keys = "survival", "fecundity", "matrix", "life_table", "jensen"
        given = [key for key in keys if getattr(self, key)]
        if given not in (["survival", "fecundity"], ["matrix"], ["life_table"], ["jensen"]):
            has = " and ".join(f'"{key}"' for key in given) or "none of them"
            wanted = (
                '"survival" with "fecundity", or else one of "matrix", "life_table" and "jensen"'
            )
            yield Problem((), f"A matrix scenario needs {wanted}; this has {has}.")
            return
        if self.table:
            problems = list(self.table.conflicts())
            why = f'goes with a matrix; "{self.form}" has its own ages and "initial"'
            for key in ("stages", "initial"):
                if getattr(self, key) is not None:
                    problems.append(Problem((key,), f'"{key}" {why}.'))
        else:
            count = len(self.matrix or self.survival or [])
            problems = list(same_length(self, ("fecundity", "stages", "initial"), count, "stages"))
        yield from problems
        steps = len(self.variation.early)
        yield from same_length(self.variation, ("later",), steps, "steps", ("variation",))
        stage = self.branching.stage
        if stage and not problems and stage > (stages := len(self.cycle().eggs)):
            message = f"Founders' stage is {self.branching.stage}, but there are {stages} stages."
            yield Problem(("branching", "stage"), message)
        if self.matrix and (self.density.early != "none" or self.conditions().varies):
            yield Problem(
                ("density", "early") if self.density.early != "none" else ("variation",),
                "Survival cannot vary in a matrix that is given whole. Give it as survival "
                "and fecundity.",
            )

    def cycle(self) -> LifeCycle:
        """A whole matrix is treated as all fecundity, which projects the same."""
        if self.table:
            return self.table.cycle()
        young = np.array(self.matrix or self.fecundity)
        survival = shares(self.survival) if self.survival else np.zeros_like(young)
        return LifeCycle(survival, young, eggs=young.sum(axis=0))

    def conditions(self) -> Conditions:
        density = self.density
        return Conditions(
            np.array(self.variation.early),
            np.array(self.variation.later),
            density=0.0 if density.early == "none" else density.k,
            ricker=density.early == "ricker",
            at_birth=density.at_birth,
            present=density.present,
        )

    def start(self, cycle: LifeCycle) -> Floats:
        """The starting numbers of the stages that are counted."""
        counted = len(cycle.eggs) - cycle.waiting
        given = self.table.initial if self.table else self.initial
        return np.array(given[-counted:] if given else [DEFAULT_START] * counted)

    def names(self, cycle: LifeCycle) -> list[str]:
        count = len(cycle.eggs)
        if not self.table:
            return numbered_names(self.stages or [""] * count, "Stage")
        ages = [f"Age {cycle.first_age + i}" for i in range(count - cycle.waiting)]
        if cycle.survival[-1, -1]:
            ages[-1] += "+"
        return [*(f"Waiting {i + 1}" for i in range(cycle.waiting)), *ages]

    def rates(self) -> list[Rate]:
        """The vital rates, as the user gave them."""
        if self.table:
            return self.table.rates()
        names, view = self.names(self.cycle()), self.view

        def move(source: int, to: int) -> str:
            return "Survival" if len(names) == 1 else move_label(names, source, to)

        def young(source: int, to: int) -> str:
            if len(names) == 1:
                return "Young for each"
            return f"Young of {names[source]} in {names[to]}" if to else f"Young of {names[source]}"

        if self.matrix:
            return view.matrix_rates("matrix", np.array(self.matrix), move, is_share=False)
        return [
            *view.matrix_rates("survival", np.array(self.survival), move, is_share=True),
            *view.matrix_rates("fecundity", np.array(self.fecundity), young, is_share=False),
        ]
