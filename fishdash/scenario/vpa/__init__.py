"""Scenarios with `"model": "vpa"`."""
