"""Selectivity, maturity and length as curves over age."""

import numpy as np

from fishdash.model.numerics import Floats


def logistic(ages: Floats, half: float, spread: float) -> Floats:
    return (1 + np.tanh(np.log(19) / 2 * (ages - half) / spread)) / 2


def dome(ages: Floats, peak: float, rise: float, fall: float) -> Floats:
    return np.exp(-0.5 * ((ages - peak) / np.where(ages < peak, rise, fall)) ** 2)


def von_bertalanffy(ages: Floats, max_length: float, rate: float, age_at_zero: float) -> Floats:
    return max_length * -np.expm1(-rate * np.maximum(ages - age_at_zero, 0))
