"""Charts of projection matrices."""
