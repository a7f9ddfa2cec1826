"""Scenarios with `"model": "fishery"`."""
