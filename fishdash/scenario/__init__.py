"""Validated inputs, presets, files and links. A scenario's `run()` gives its result."""
