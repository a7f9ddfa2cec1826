"""A fishery as its manager measures it: ages, growth groups, anglers, and two unknown brakes.

Lakes and rules both come in rows, which are paired off. docs/fishery-model.md has the equations.
"""
