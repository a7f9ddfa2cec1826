"""Many rules at once, as arrays."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from fishdash.model.numerics import Bools, Floats, Rows

Keep = list[list[Any]]
"""Ranges of length, with None for an open end. An end may be an array, to give many rows."""


class Rules(Rows):
    """An array for each key of a scenario's rule, with a row for each rule. No limit is inf.

    `keep` has, in each row, ranges of length that rise and do not overlap.
    """

    @classmethod
    def stack(cls, rules: Sequence[Mapping[str, Any]]) -> Self:
        most = max(1, *(len(rule["keep"]) for rule in rules))
        rules = [
            {**rule, "keep": ranges(rule["keep"] + [[0, 0]] * (most - len(rule["keep"])))}
            for rule in rules
        ]
        columns = {key: [rule[key] for rule in rules] for key in rules[0]}
        for key, rows in columns.items():
            columns[key] = list(np.broadcast_arrays(*rows)) if isinstance(rows[0], list) else rows
        return cls(**{key: np.array(rows, dtype=float) for key, rows in columns.items()})

    def for_ever(self) -> Self:
        one = np.ones(len(self))
        return self.varied(first_year=0 * one, years=np.inf * one, every=one)

    @property
    def end(self) -> Floats:
        return self.first_year + self.years

    def in_force(self, year: int) -> Bools:
        since = year - self.first_year
        return (since >= 0) & (since < self.years) & (since % self.every == 0)


def ranges(keep: Keep) -> Floats:
    """Ranges in rising order as an array. Each is cut to start where the one before ends."""
    ends = [
        (0.0, np.inf)[side] if end is None else end
        for each in keep
        for side, end in enumerate(each)
    ]
    rising = np.maximum.accumulate(np.stack(np.broadcast_arrays(*ends), axis=-1), axis=-1)
    return rising.reshape(*rising.shape[:-1], -1, 2)
