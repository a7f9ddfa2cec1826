"""Charts of a virtual population analysis."""
