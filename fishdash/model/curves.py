"""Selectivity, maturity and length as curves over age."""

import numpy as np

from fishdash.model.numerics import Floats


def logistic(ages: Floats, half: float, spread: float) -> Floats:
    """The share selected or mature: 1 / (1 + exp(−ln 19 (a − half) / spread)).

    It is 50% at `half`, and 95% at `half` + `spread`. All three are in one unit, which is years for
    ages; lengths do as well.
    """
    return (1 + np.tanh(np.log(19) / 2 * (ages - half) / spread)) / 2


def dome(ages: Floats, peak: float, rise: float, fall: float) -> Floats:
    """Selectivity from two half-normal curves: exp(−(a − peak)² / 2σ²), which is 1 at the `peak`.

    σ is `rise` below the peak and `fall` above it. All are in years.
    """
    return np.exp(-0.5 * ((ages - peak) / np.where(ages < peak, rise, fall)) ** 2)


def von_bertalanffy(ages: Floats, max_length: float, rate: float, age_at_zero: float) -> Floats:
    """Length at age: L = L∞ (1 − exp(−K (a − t0))), from von Bertalanffy (1938).

    L is in the unit of `max_length`, L∞. The `rate` K is per year, and ages are in years. L is 0
    before `age_at_zero`, t0.
    """
    return max_length * -np.expm1(-rate * np.maximum(ages - age_at_zero, 0))


def age_at_length(lengths: Floats, max_length: float, rate: float, age_at_zero: float) -> Floats:
    """t₀ − ln(1 − L / L∞) / K, in years: the inverse of `von_bertalanffy`. Huge from L∞ up."""
    return age_at_zero - np.log(np.maximum(1 - lengths / max_length, 1e-300)) / rate
