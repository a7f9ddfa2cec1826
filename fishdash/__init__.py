"""Explore where a fish population ends up.

The names below are the whole public API; every submodule is internal.
"""

from fishdash.api import analyse, load, preset, presets, run
from fishdash.scenario.errors import ScenarioError
from fishdash.version import VERSION

__version__ = VERSION
__all__ = ["ScenarioError", "__version__", "analyse", "load", "preset", "presets", "run"]
