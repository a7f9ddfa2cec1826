"""Which stages lead to which. These facts are exact, where eigenvalues are only close."""

import numpy as np

from fishdash.model.numerics import Bools, Floats, Ints

ROUNDING = 1e-11
"""A survival column that sums to within this of 1 loses nobody."""


def reach(matrix: Floats) -> Bools:
    """[i, j] is whether stage j leads to stage i, in any number of steps or none."""
    known = (matrix > 0) | np.eye(len(matrix), dtype=bool)
    while True:
        steps = known.astype(np.float32)
        further = steps @ steps > 0
        if (further == known).all():
            return known
        known = further


def groups(reaches: Bools) -> list[Ints]:
    """The strongly connected components: sets of stages that all lead to each other.

    `reaches` comes from `reach`. Each set is listed before those that it leads to.
    """
    first = (reaches & reaches.T).argmax(axis=0)
    leaders = np.unique(first)
    leaders = leaders[reaches[leaders].sum(axis=1).argsort(kind="stable")]
    return [np.flatnonzero(first == leader) for leader in leaders]


def period(block: Floats) -> int:
    """The steps after which an irreducible block's pattern repeats; 1 if it settles.

    That is the greatest common divisor of the lengths of the loops in its life-cycle graph.
    """
    links = block > 0
    if links.diagonal().any():
        return 1
    depth = np.full(len(block), -1)
    front = np.arange(len(block)) == 0
    while front.any():
        depth[front] = depth.max() + 1
        front = links[:, front].any(axis=1) & (depth < 0)
    to, source = links.nonzero()
    return int(np.gcd.reduce(depth[source] + 1 - depth[to]))


def immortal(survival: Floats) -> Bools:
    """The stages whose fish can never die, under this survival matrix U.

    A chance of death that is under ROUNDING counts as none.
    """
    reaches = reach(np.where(survival > ROUNDING, survival, 0.0))
    return ~reaches[survival.sum(axis=0) < 1 - ROUNDING].any(axis=0)
