"""Length classes with crowded growth (Zollicoffer 2021, after Callahan et al. 2019).

Functions that take `survival` apart from a `Lake` accept a row for each of many lakes,
so that a sweep or a map costs a few array operations rather than a loop.
"""
