"""The keys that the lab adds to a length scenario, and what they give."""
