"""Scenarios with `"model": "equilibrium"`."""
