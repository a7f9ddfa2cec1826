"""Projection matrices, N' = (U + F) N. Columns are "from" and rows "to"."""
