"""A fished stock at age, and its reconstruction from catches."""
