"""The last few lakes, already calibrated. Dragging a rule or an event does not change its lake."""

from dataclasses import dataclass, field
from functools import lru_cache

from fishdash.model.fishery.lake import Lakes
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.resolution import Resolution
from fishdash.model.management.rules import Rules


@dataclass(frozen=True)
class _Arguments:
    """Arrays cannot be compared as keys, so their `contents` stand for them."""

    contents: tuple[bytes, ...]
    resolution: Resolution
    lake: Lakes = field(compare=False)
    baseline: Rules = field(compare=False)


def calibrated(lake: Lakes, resolution: Resolution, baseline: Rules) -> Fishery:
    """`Fishery(lake, resolution, baseline)`. It may be shared, so it must not be changed."""
    columns = *vars(lake).values(), *vars(baseline).values()
    return _calibrated(
        _Arguments(tuple(each.tobytes() for each in columns), resolution, lake, baseline)
    )


@lru_cache(maxsize=64)
def _calibrated(given: _Arguments) -> Fishery:
    return Fishery(given.lake, given.resolution, given.baseline)
