"""Explore where a fish population ends up.

The names below are the whole public API; every submodule is internal.
"""

from typing import TYPE_CHECKING

from fishdash.scenario.errors import ScenarioError
from fishdash.version import VERSION

if TYPE_CHECKING:
    from fishdash.api import analyse, load, preset, presets, run

__version__ = VERSION
__all__ = ["ScenarioError", "__version__", "analyse", "load", "preset", "presets", "run"]


def __getattr__(name: str) -> object:
    """The models load at first use, since the process that only starts a server needs none."""
    if name not in __all__:
        raise AttributeError(f"module 'fishdash' has no attribute {name!r}")
    from fishdash import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
