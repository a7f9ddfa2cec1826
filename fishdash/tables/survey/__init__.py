"""A file with a row for each fish, which may be long."""
