"""Explore where a fish population ends up.

The names below are the whole public API; every submodule is internal.
"""

from fishdash.api import load, preset, presets, run
from fishdash.scenario.errors import ScenarioError

__all__ = ["ScenarioError", "load", "preset", "presets", "run"]
