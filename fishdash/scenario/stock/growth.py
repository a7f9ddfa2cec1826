"""Growth parameters that make a table of ages."""

from typing import Annotated, Any

import numpy as np

from fishdash.model.curves import logistic, von_bertalanffy
from fishdash.scenario.base import Part
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fields import Quantity
from fishdash.scenario.stock.fleet import MOST_AGES


class Growth(Part):
    """In centimetres and grams. The defaults are an invented cod-like fish."""

    max_length: Annotated[
        float, Quantity("Maximum length, L∞", 0.1, 1e4, "von Bertalanffy's asymptote, in cm.")
    ] = 110.0
    rate: Annotated[
        float, Quantity("Growth rate, K", 0.001, 5, "von Bertalanffy's K, per year.")
    ] = 0.2
    age_at_zero: Annotated[
        float, Quantity("Age at no length, t₀", -20, 20, "von Bertalanffy's t₀.")
    ] = -0.3
    weight_a: Annotated[
        float, Quantity("Weight coefficient, a", 1e-4, 1, "For grams from centimetres.")
    ] = 0.01
    weight_b: Annotated[float, Quantity("Weight exponent, b", 1, 5, "Near 3.")] = 3.0
    mortality: Annotated[
        float, Quantity("Natural mortality, M", 1e-4, 20, "Instantaneous, per year.")
    ] = 0.2
    maturity_50: Annotated[
        float, Quantity("Half mature at age", 0, 400, "Maturity is logistic in age.")
    ] = 4.0
    maturity_spread: Annotated[
        float, Quantity("Years from half to 95% mature", 0.01, 400, "How gradually fish mature.")
    ] = 2.0
    last_age: Annotated[
        int, Quantity("Last age", 0, 400, "The table runs from the first age to this.", whole=True)
    ] = 15

    def table(self, first_age: int) -> dict[str, Any]:
        """The scenario's three lists, with weights in kilograms."""
        if not 0 <= self.last_age - first_age < MOST_AGES:
            raise ScenarioError(
                f"The last age must be from {first_age} to {first_age + MOST_AGES - 1}."
            )
        ages = np.arange(first_age, self.last_age + 1.0)
        length = von_bertalanffy(ages, self.max_length, self.rate, self.age_at_zero)
        columns = {
            "natural_mortality": np.full(len(ages), self.mortality),
            "weight": self.weight_a * length**self.weight_b / 1000,
            "maturity": logistic(ages, self.maturity_50, self.maturity_spread).round(6),
        }
        return {key: [float(f"{x:.5g}") for x in values] for key, values in columns.items()}
