"""A survey with a row for each fish, and the lake that is fitted to it."""
