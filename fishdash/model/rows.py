"""Many lakes, rules or fish at once: a table whose columns are a dataclass's fields."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from fishdash.model.numerics import Bools, Ints


@dataclass(eq=False)
class Rows:
    """Each field of a subclass is an array whose first axis has one entry for each row.

    `rows[chosen]` takes the same rows of every field, as it would of an array.
    """

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Ints | Bools | slice | list[int]) -> Self:
        chosen = object.__new__(type(self))
        chosen.__dict__ = {key: column[rows] for key, column in vars(self).items()}
        return chosen

    def varied(self, **columns: ArrayLike) -> Self:
        """A copy with some columns replaced. If those are longer, the rows repeat to match."""
        count = np.shape(next(iter(columns.values())))[0]
        rows = self if count == len(self) else self[np.arange(count) % len(self)]
        return type(self)(**vars(rows) | columns)

    def equals(self, other: Self) -> bool:
        """Whether every field has the same values."""
        return all(np.array_equal(v, getattr(other, k)) for k, v in vars(self).items())

    def where(self, chosen: Bools, other: Self) -> Self:
        """These rows where `chosen` is true, and the rows of `other` elsewhere."""
        mixed = {k: np.where(chosen, v.T, getattr(other, k).T).T for k, v in vars(self).items()}
        return type(self)(**mixed)
