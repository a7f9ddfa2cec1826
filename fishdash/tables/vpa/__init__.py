"""The tables of a virtual population analysis."""
