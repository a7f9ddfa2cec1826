"""A fished stock at age."""
