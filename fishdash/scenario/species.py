"""Published size classes of North American sport fish, as the R package FSA 0.10.0 lists them."""

import json
from importlib.resources import files
from typing import Any

from fishdash.scenario.units import SYSTEMS

SPECIES: dict[str, Any] = json.loads(files(__package__).joinpath("species.json").read_bytes())
CLASSES = "stock", "quality", "preferred", "memorable"


def size_classes(species: str, units: str) -> dict[str, float]:
    """Scenario keys, in millimetres. The classes are published in round numbers of either unit."""
    system = SYSTEMS[units]
    lengths = SPECIES[species][f"lengths_{system.length}"]
    return {f"{key}_length": round(lengths[key] * system.mm, 6) for key in CLASSES}
