"""The dominant eigenvalue of a non-negative matrix, and its vectors.

A general eigenvalue routine may return a complex root of the same size, and loses the
small entries of a vector: a sturgeon's oldest class is 1e-11 of its eggs. So each
irreducible block is solved by inverse iteration, rescaled at every step (Noda's method).
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishdash.model.matrix import graph
from fishdash.model.numerics import Bools, Floats, Ints

_TIE = 1e-11
_MOST_ROUNDS = 400


class _Block(NamedTuple):
    stages: Ints
    root: float
    log_vector: Floats


def _perron(block: Floats, known_root: float | None = None) -> tuple[float, Floats]:
    """The root of an irreducible block, and the logarithms of its right vector.

    The row sums of D⁻¹ A D always bracket the root, and meet when D is the vector.
    """
    size = len(block)
    logs, ones, identity = np.zeros(size), np.ones(size), np.eye(size)
    too_low, width = 0.0, np.inf
    for _ in range(_MOST_ROUNDS):
        sums = block @ ones
        low, high = max(sums.min(), too_low), sums.max()
        # Near the end, a bracket that no longer halves is only rounding.
        before, width = width, 1 - sums.min() / high
        if width <= 4e-15 or before / 2 < width < 1e-12:
            break
        shift = np.sqrt(low) * np.sqrt(high) if high > 1.1 * low else high
        shift = (known_root or shift) * (1 + 1e-13)
        try:
            step = np.linalg.solve(identity - block / shift, ones)
        except np.linalg.LinAlgError:
            step = -ones
        if not 0 < step.min() <= step.max() < np.inf:
            too_low, known_root = shift, None
            if shift < high:
                continue
            step = sums + high
        step /= step.max()
        logs += np.log(step)
        block = block * (step / step[:, None])
    return float((block @ ones).mean()), logs


class Spectrum:
    """The eigenvalues and dominant eigenvectors of a non-negative matrix A.

    `root` is λ, the Perron root: the real eigenvalue that no other exceeds in size. `blocks` are
    the groups of stages that all lead to each other, and `leading` are those that grow by λ.
    """

    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix
        self._known_left: dict[int, Floats] = {}
        self.reaches = graph.reach(matrix)
        self.blocks = [
            _Block(stages, *_perron(matrix[np.ix_(stages, stages)]))
            if len(stages) > 1
            else _Block(stages, float(matrix[stages[0], stages[0]]), np.zeros(1))
            for stages in graph.groups(self.reaches)
        ]
        self.root = max(block.root for block in self.blocks)
        self.leading = [each for each in self.blocks if each.root >= self.root * (1 - _TIE) > 0]

    @property
    def reducible(self) -> bool:
        """Whether some stages can never be reached from others."""
        return len(self.blocks) > 1

    @cached_property
    def period(self) -> int:
        """After how many steps the long-run pattern repeats; 1 if it settles or vanishes."""
        periods = [graph.period(self._inside(block)) for block in self.leading]
        return int(np.lcm.reduce([1, *periods]))

    @cached_property
    def right(self) -> Floats | None:
        """w ≥ 0, with A w = λ w and summing to 1; None if λ is 0 or w is not unique."""
        source = self._last_leader(self.reaches)
        return source and self._spread(self.matrix, self.blocks, source, source.log_vector)

    @cached_property
    def left(self) -> Floats | None:
        """v ≥ 0, with vᵀ A = λ vᵀ and summing to 1; None if λ is 0 or v is not unique."""
        source = self._last_leader(self.reaches.T)
        return source and self._spread(
            self.matrix.T, self.blocks[::-1], source, self._left_logs(source)
        )

    @cached_property
    def eigenvalues(self) -> NDArray[np.complex128]:
        """All the eigenvalues, with λ first and the rest by falling size."""
        values = np.concatenate([self._block_eigenvalues(block) for block in self.blocks])
        size = np.abs(values) * np.where(values == self.root, 2, 1)
        return values[np.lexsort((-values.imag, -size))]

    @property
    def damping_ratio(self) -> float | None:
        """|λ1| / |λ2|: the factor by which the start's effect on the mix of stages fades a step.

        It is None if every other eigenvalue is 0 (Caswell 2001).
        """
        if self.period > 1 or len(self.leading) > 1:
            return 1.0
        second = float(np.abs(self.eigenvalues[1:]).max(initial=0.0))
        return self.root / second if second > 0 else None

    def _inside(self, block: _Block) -> Floats:
        return self.matrix[np.ix_(block.stages, block.stages)]

    def _left_logs(self, block: _Block) -> Floats:
        key = int(block.stages[0])
        if key not in self._known_left:
            self._known_left[key] = _perron(self._inside(block).T, block.root)[1]
        return self._known_left[key]

    def _last_leader(self, reaches: Bools) -> _Block | None:
        """The one leading block that leads to no other, if there is just one."""
        firsts = [block.stages[0] for block in self.leading]
        last = [block for block in self.leading if reaches[firsts, block.stages[0]].sum() == 1]
        return last[0] if len(last) == 1 else None

    def _spread(self, matrix: Floats, order: list[_Block], source: _Block, logs: Floats) -> Floats:
        """The source block's vector, carried into each block that it leads to."""
        vector = np.zeros(len(matrix))
        vector[source.stages] = np.exp(logs - logs.max())
        for block in order:
            if block is not source and (inflow := matrix[block.stages] @ vector).any():
                inside = matrix[np.ix_(block.stages, block.stages)]
                # Scaling first keeps a long chain of stages from overflowing.
                scale = max(inflow.max() / (self.root - block.root), 1.0)
                vector /= scale
                held = np.linalg.solve(self.root * np.eye(len(inside)) - inside, inflow / scale)
                vector[block.stages] = np.maximum(held, 0)
        return vector / vector.sum()

    def _block_eigenvalues(self, block: _Block) -> NDArray[np.complex128]:
        """Found with left and right vectors made equal, which best conditions the largest."""
        if len(block.stages) == 1:
            return np.array([block.root], dtype=complex)
        left = self._left_logs(block)
        half, inside = (block.log_vector - left) / 2, self._inside(block)
        with np.errstate(divide="ignore"):
            balanced = np.exp(np.log(inside) - np.log(block.root) + half - half[:, None])
        values = np.linalg.eigvals(balanced).astype(complex)
        first = np.abs(values - 1).argmin()
        values[first] = 0
        if np.abs(values).max() < 0.05 and _rest_vanishes(balanced, (block.log_vector + left) / 2):
            values[:] = 0
        values[first] = 1
        return values * block.root


def _rest_vanishes(balanced: Floats, logs: Floats) -> bool:
    """Whether all other eigenvalues are 0. Rounding would show k of those as 1e-16 to the 1/k."""
    vector = np.exp(logs - logs.max())
    rest = balanced - np.outer(vector, vector) / (vector @ vector)
    power = np.eye(len(rest))
    for _ in range(min(len(rest), 12)):
        power = power @ rest
        if (size := np.abs(power).max()) < 1e-13:
            return True
        power /= size
    return False
