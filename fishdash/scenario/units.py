"""Units for typing and showing. Scenarios and results are always in millimetres and grams."""

from typing import NamedTuple

SIZES = {
    "length": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4},
    "mass": {"g": 1.0, "kg": 1000.0, "t": 1e6, "oz": 28.349523125, "lb": 453.59237},
}


class Units(NamedTuple):
    """`mass` is for a lake's biomass or yield, and `fish_mass` for one fish."""

    length: str
    mass: str
    fish_mass: str

    @property
    def mm(self) -> float:
        """Millimetres in the unit of length."""
        return SIZES["length"][self.length]

    @property
    def grams(self) -> float:
        """Grams in the unit of mass."""
        return SIZES["mass"][self.mass]


SYSTEMS = {"metric": Units("mm", "kg", "g"), "imperial": Units("in", "lb", "lb")}
