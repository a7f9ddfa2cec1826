"""Projection matrices: will the population grow, and which rates decide it?"""
