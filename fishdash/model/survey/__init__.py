"""A survey with a row for each fish: the conventional estimates, and the lake fitted to it.

docs/survey-model.md has the equations. Lengths are in millimetres, and weights in grams.
"""
