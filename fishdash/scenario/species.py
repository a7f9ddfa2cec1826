"""Published values for North American sport fish. The size classes are as FSA 0.10.0 lists them."""

import json
from importlib.resources import files
from typing import Any, NamedTuple

from fishdash.scenario.units import SYSTEMS

SPECIES: dict[str, Any] = json.loads(files(__package__).joinpath("species.json").read_bytes())
CLASSES = "stock", "quality", "preferred", "memorable"


class Published(NamedTuple):
    """A value from the literature, to offer where a lake has none of its own."""

    value: float
    source: str


_BASS_RELEASE = Published(0.75, "Myers et al. 2008")
VOLUNTARY_RELEASE = {"Largemouth Bass": _BASS_RELEASE, "Smallmouth Bass": _BASS_RELEASE}
"""Near the middle of what was found, which BASS_RELEASE_FOUND gives."""
BASS_RELEASE_FOUND = "Anglers in four Texas reservoirs released 53% to 99% of legal largemouth bass"
COMPENSATION = {
    species: Published(value, "Myers et al. 1999")
    for species, value in (("Walleye", 9.5), ("Northern Pike", 6.1), ("Lake Trout", 24.1))
}
YEAR_CLASS_CV = {"Walleye": Published(1.12, "Isermann 2007")}


def size_classes(species: str, units: str) -> dict[str, float]:
    """Scenario keys, in millimetres. The classes are published in round numbers of either unit."""
    system = SYSTEMS[units]
    lengths = SPECIES[species][f"lengths_{system.length}"]
    return {f"{key}_length": round(lengths[key] * system.mm, 6) for key in CLASSES}
