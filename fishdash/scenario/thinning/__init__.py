"""The keys that management adds to a length scenario, and what they give."""
