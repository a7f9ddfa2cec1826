"""The page of one population."""
