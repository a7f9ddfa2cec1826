"""One population with logistic growth and a harvest: the first models of any course.

Read `logistic` for the equations and their equilibria, `trajectory` for the years, `long_run` for
where a start ends up, and `risk` for good and bad years.
"""
