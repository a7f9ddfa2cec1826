"""Categories built from classes × sexes × regions."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model import equilibrium
from fishdash.model.numerics import Floats
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Problem
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import (
    MOST_STAGES,
    Names,
    Rate,
    RatesView,
    Square,
    numbered_names,
    same_length,
)


def _by(each: str, label: str, high: float, help_text: str) -> Quantity:
    return Quantity(label, 0, high, help_text, each=each, first=1)


MORTALITY = _by("class", "Natural mortality", 20, "The instantaneous rate M, per year.")
WEIGHT = _by("class", "Weight", 1e9, "The weight of one fish, in any one unit.")
MATURITY = _by("class", "Maturity", 1, "The share that spawn.")
SELECTIVITY = _by(
    "class", "Selectivity", 1, "The share of the region's fishing mortality that this class meets."
)
_SCALED = "share of the recruits; the column is scaled to sum to 1."
CLASS_RECRUITS = _by("class", "Recruits", 1e9, f"This class's {_SCALED}")
FISHING = _by("region", "Fishing", 20, "The instantaneous rate F on fully selected fish, per year.")
REGION_RECRUITS = _by("region", "Recruits", 1e9, f"This region's {_SCALED}")
GROWTH = Square(
    Quantity("Growth", 0, 1, "The share of a column's class that grows into the row's."),
    shares=True,
    moves=True,
)
MOVEMENT = Square(
    Quantity("Movement", 0, 1, "The share in a column's region that moves to the row's."),
    shares=True,
    moves=True,
)
FEMALE_SHARE = Quantity(
    "Share female", 0, 1, "Of the recruits. With two sexes, only females count as spawners."
)
MALE_MORTALITY = Quantity(
    "Male mortality ×", 0, 100, "Males' natural mortality, as a multiple of the table's."
)
MALE_FISHING = Quantity(
    "Male fishing ×", 0, 100, "Males' fishing mortality, as a multiple of females'."
)

NO_RECRUITS = "The recruits' shares are all 0, so they go nowhere."

_Some = Field(min_length=1, max_length=MOST_STAGES)


class Regions(Part):
    fishing: Annotated[list[Annotated[float, FISHING]], _Some] = Field(
        default_factory=lambda: [0.0]
    )
    shares: Annotated[list[Annotated[float, REGION_RECRUITS]], _Some] | None = None
    names: Names | None = None
    movement: Annotated[list[list[float]], MOVEMENT] | None = None


class Structure(Part):
    """Classes are ages, which all move up each year, unless there is a `growth` matrix."""

    mortality: Annotated[list[Annotated[float, MORTALITY]], _Some]
    weight: Annotated[list[Annotated[float, WEIGHT]], _Some]
    maturity: Annotated[list[Annotated[float, MATURITY]], _Some]
    selectivity: Annotated[list[Annotated[float, SELECTIVITY]], _Some] | None = None
    recruits: Annotated[list[Annotated[float, CLASS_RECRUITS]], _Some] | None = None
    growth: Annotated[list[list[float]], GROWTH] | None = None
    oldest: Literal["plus_group", "dies"] = "plus_group"
    sexes: Literal[1, 2] = 1
    female_share: Annotated[float, FEMALE_SHARE] = 0.5
    male_mortality: Annotated[float, MALE_MORTALITY] = 1.0
    male_fishing: Annotated[float, MALE_FISHING] = 1.0
    regions: Regions = Regions()

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.regions.fishing), self.sexes, len(self.mortality)

    def filled(self) -> "Structure":
        """With every optional list given its default."""
        places, _, classes = self.shape

        def moves(matrix: list[list[float]]) -> list[list[float]]:
            return (np.array(matrix) * (1 - np.eye(len(matrix)))).tolist()

        regions = {
            "shares": self.regions.shares or [1.0] * places,
            "names": self.regions.names or [""] * places,
            "movement": moves(self.regions.movement or [[0.0] * places] * places),
        }
        lists = {
            "selectivity": self.selectivity or [1.0] * classes,
            "recruits": self.recruits or [1.0] + [0.0] * (classes - 1),
            "growth": self.growth and moves(self.growth),
        }
        return self.model_copy(update=lists | {"regions": self.regions.model_copy(update=regions)})

    def conflicts(self) -> Iterator[Problem]:
        places, sexes, classes = self.shape
        by_class = "weight", "maturity", "selectivity", "recruits", "growth"
        yield from same_length(self, by_class, classes, "classes", ("structure",))
        by_region = "shares", "names", "movement"
        path = "structure", "regions"
        yield from same_length(self.regions, by_region, places, "regions", path)
        if self.recruits and not any(self.recruits):
            yield Problem(("structure", "recruits", 0), NO_RECRUITS)
        if self.regions.shares and not any(self.regions.shares):
            yield Problem((*path, "shares", 0), NO_RECRUITS)
        if places * sexes * classes > MOST_STAGES:
            product = f"{classes} classes × {sexes} sexes × {places} regions"
            yield Problem(("structure",), f"{product} is over {MOST_STAGES} categories.")

    def death_rates(self) -> tuple[Floats, Floats]:
        """F and Z, with axes for region, sex and class."""

        def by_sex(males: float) -> Floats:
            return np.array([1.0, males])[: self.sexes, None]

        exposure = by_sex(self.male_fishing) * np.array(self.filled().selectivity)
        fishing = np.array(self.regions.fishing)[:, None, None] * exposure
        return fishing, fishing + by_sex(self.male_mortality) * np.array(self.mortality)

    def arrays(self) -> tuple[Floats, Floats, Floats]:
        """The transition matrix, the recruits' shares and each category's spawning."""
        full, (places, sexes, classes) = self.filled(), self.shape
        if self.growth:
            growth = equilibrium.with_stayers(np.array(self.growth))
        else:
            growth = equilibrium.ageing(classes, self.oldest == "plus_group")
        movement = equilibrium.with_stayers(np.array(full.regions.movement))
        born = np.array([self.female_share, 1 - self.female_share] if sexes == 2 else [1.0])
        fecundity = np.array(self.weight) * self.maturity
        return (
            equilibrium.transition(np.exp(-self.death_rates()[1]), growth, movement),
            equilibrium.by_category(np.array(full.regions.shares), born, np.array(full.recruits)),
            equilibrium.by_category(np.ones(places), np.eye(sexes)[0], fecundity),
        )

    def class_names(self) -> list[str]:
        names = [f"{'Size' if self.growth else 'Age'} {i + 1}" for i in range(self.shape[2])]
        if not self.growth and self.oldest == "plus_group":
            names[-1] += "+"
        return names

    def region_names(self) -> list[str]:
        return numbered_names(self.regions.names or [""] * self.shape[0], "Region")

    def group_names(self) -> list[str]:
        """For each region and sex; an empty name if there is only one."""
        regions = self.region_names() if self.shape[0] > 1 else [""]
        sexes = ["female", "male"] if self.sexes == 2 else [""]
        return [", ".join(filter(None, (region, sex))) for region in regions for sex in sexes]

    def rates(self, view: RatesView) -> list[Rate]:
        regions, classes = self.region_names(), self.class_names()
        movement = np.array(self.filled().regions.movement)
        fishing = [f"Fishing, {name}" for name in regions] if len(regions) > 1 else ["Fishing, F"]
        rates = []
        for i, f in enumerate(self.regions.fishing):
            rates.append(Rate(f"structure.regions.fishing.{i}", fishing[i], f, 20))
        place = "structure.regions.movement"
        rates += view.matrix_rates(
            place, movement, lambda a, b: f"{regions[a]} → {regions[b]}", is_share=True
        )
        for i, m in enumerate(self.mortality):
            rates.append(
                Rate(f"structure.mortality.{i}", f"Mortality, {classes[i].lower()}", m, 20)
            )
        return rates
