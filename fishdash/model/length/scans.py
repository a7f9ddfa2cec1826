"""One lake under many survivals: the α-sweep, and the map over two groups of classes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fishdash.model.length import radius
from fishdash.model.length.equilibria import Equilibria, affordable_equilibria, solve
from fishdash.model.length.lake import Lake, biomass_shares, cut_survival
from fishdash.model.numerics import Bools, Floats, last_true
from fishdash.model.outcomes import Outcome

PAPER_ALPHAS = np.linspace(0, 0.91, 9).round(5)


@dataclass(frozen=True, eq=False)
class Scan:
    """What each of many lakes does, judged by its equilibria and without simulating."""

    equilibria: Equilibria
    """Those of all the lakes."""
    outcome: NDArray[np.str_]
    """Each lake's `Outcome`. Shape (lakes,)."""
    biomass: Floats
    """The long-run biomass in g; NaN where there is no single finite one. Shape (lakes,)."""
    p: Floats
    """The growth probability at the main equilibrium; NaN if there is none. Shape (lakes,)."""


@dataclass(frozen=True, eq=False)
class Sweep:
    """One lake as α is taken off every survival: Figure 4 of Zollicoffer (2021)."""

    alpha: Floats
    """The amounts taken off. Shape (alphas,)."""
    scan: Scan
    """What the lake does at each."""
    shares: Floats
    """Each class's share of the long-run biomass. Shape (alphas, classes).

    These are the shares at the largest stable equilibrium, or else at the one that a cycle goes
    round. Without either, they are the limit as the fish die out or multiply.
    """


def scan(lake: Lake, survival: Floats) -> Scan:
    """What `lake` would do with each row of `survival`, which has shape (lakes, classes)."""
    solved = solve(lake, survival)
    outcome, main = solved.outcomes(), solved.main()
    biomass = np.select(
        [outcome == Outcome.SETTLES, outcome == Outcome.COLLAPSE],
        [np.append(solved.biomass, np.nan)[main], 0.0],
        np.nan,
    )
    return Scan(solved, outcome, biomass, np.append(solved.p, np.nan)[main])


def sweep(lake: Lake, alpha: Floats) -> Sweep:
    """What `lake` would do with the survivals s − α, kept within 0 and 1, for each α."""
    survival = cut_survival(lake.survival, alpha)
    result = scan(lake, survival)
    solved, main = result.equilibria, result.equilibria.main()
    structure = np.full(survival.shape, np.nan)
    for rows, p in ((solved.runs_away, 0.0), (solved.collapses, 1.0)):
        if (wanted := rows & (main < 0)).any():
            structure[wanted] = radius.dominant_vector(survival[wanted], lake.fecundity, p)
    structure[main >= 0] = solved.population[main[main >= 0]]
    return Sweep(alpha, result, biomass_shares(structure, lake.weight))


def outcome_margin(lake: Lake, alpha: float, direction: int) -> float | None:
    """How far α must move up (1) or down (−1) for the outcome to change, to about 1%."""
    points = int(min(60, affordable_equilibria(lake.classes) / 4))
    distance = np.append(0.0, np.geomspace(1e-6, 2, points))
    for _ in range(2 if points > 20 else 3):
        outcome = solve(lake, cut_survival(lake.survival, alpha + direction * distance)).outcomes()
        first = int((outcome != outcome[0]).argmax())
        if first == 0:
            return None
        found = float(distance[first])
        distance = np.linspace(distance[first - 1], found, points)
    return found


def with_group_mean(survival: Floats, group: Bools, mean: Floats) -> Floats:
    """Survivals in which a group has the given mean, with a row for each mean.

    To fall, the group's survivals shrink in proportion; to rise, its mortalities do. So
    their order is kept, none leaves [0, 1], and the present mean changes nothing.
    """
    present = survival[group].mean()
    mean = mean[..., None]
    with np.errstate(divide="ignore", invalid="ignore"):
        lowered = survival * (mean / present)
        raised = 1 - (1 - survival) * ((1 - mean) / (1 - present))
    moved = np.select([mean < present, mean > present], [lowered, raised], survival)
    return np.where(group, moved, survival)


@dataclass(frozen=True, eq=False)
class SurvivalPlane:
    """The lakes on a map whose axes, x and y, are the mean survivals of two groups of classes."""

    lake: Lake
    """The lake before α is taken off its survivals."""
    alpha: float
    """What is taken off every survival, after the two means are set."""
    across: Bools
    """The classes whose mean survival is x. Shape (classes,)."""
    up: Bools
    """The classes whose mean survival is y. No class is in both groups. Shape (classes,)."""

    @property
    def here(self) -> tuple[float, float]:
        """The x and y of the lake itself."""
        survival = self.lake.survival
        return float(survival[self.across].mean()), float(survival[self.up].mean())

    def uncut_survival(self, x: Floats, y: Floats) -> Floats:
        """The survivals at each point, before α is taken off. Shape (points, classes)."""
        survival = self.lake.survival
        return np.where(
            self.across,
            with_group_mean(survival, self.across, x),
            with_group_mean(survival, self.up, y),
        )

    def survival(self, x: Floats, y: Floats) -> Floats:
        """The survivals at each point, after α is taken off. Shape (points, classes)."""
        return cut_survival(self.uncut_survival(x, y), self.alpha)

    def scan(self, levels: Floats) -> Scan:
        """Every pair of levels, with the `across` level changing fastest."""
        x, y = np.meshgrid(levels, levels)
        return scan(self.lake, self.survival(x.ravel(), y.ravel()))

    def boundary(self, grows: radius.Condition, points: int = 121) -> tuple[Floats, Floats]:
        """The line on which a radius is 1, as x and y; NaN where it leaves the plane.

        Radii rise with both means, so each rising diagonal meets the line at most once.
        """
        offset = np.linspace(-1, 1, points)

        def declines(x: Floats) -> Bools:
            y = np.clip(x - offset[:, None], 0, 1)
            return ~grows(self.survival(np.clip(x, 0, 1), y), self.lake.fecundity)

        x = last_true(declines, np.maximum(offset, 0), np.minimum(1 + offset, 1), parts=2)
        return x, x - offset
