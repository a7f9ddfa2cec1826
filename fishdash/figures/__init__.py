"""Results as Plotly figures, and the numbers behind each.

Figures are plain dictionaries, which are many times faster to build than Plotly's
objects; the tests check them against Plotly's schema.
"""
