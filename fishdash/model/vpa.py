"""Virtual population analysis (VPA): numbers and F worked backwards from catches.

It rests on two equations for each year and age, with Z = F + M (Baranov 1918):

    C = N (F / Z) (1 − exp(−Z))        N_next = N exp(−Z)

N is the fish at the start of the year, in the unit of the catch C. Rates are instantaneous and per
year, and `mortality` is always M. Tables have shape (years, ages). NaN is unknown.
"""

import math
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.model.stock.equilibrium import caught_per_f

# Outside these, a catch counts as 0 and numbers as unknown, so that nothing overflows.
_LEAST_CATCH, _MOST_FISH = 1e-30, 1e200


class Estimate(NamedTuple):
    """What is worked out from some catches. Both fields have the shape of those catches."""

    numbers: Floats
    """N: the fish at the start of the year, in the unit of the catch."""
    f: Floats
    """The fishing mortality F, per year."""


def from_f(catch: Floats, mortality: Floats, f: Floats | float) -> Estimate:
    """Step 1, for a cohort's last catch and a guess of F: N = C Z / (F (1 − exp(−Z))).

    A catch of 0 says nothing about N, and gives NaN.
    """
    known = (catch > 0) & (np.asarray(f) > 0)
    rate = np.where(known, f, np.nan)
    return Estimate(catch / (rate * caught_per_f(rate + mortality)), rate)


def from_survivors(catch: Floats, mortality: Floats, survivors: Floats) -> Estimate:
    """Step 2, a year back: solve C / N_next = (F / Z) (exp(Z) − 1) for F; N = N_next exp(Z).

    Newton's method starts from the approximation of Pope (1972). The right side is convex, so it
    would converge from anywhere.
    """
    ratio = catch / np.where(survivors < _MOST_FISH, survivors, np.nan)
    mortality = mortality + 1e-300
    f = np.log1p(ratio * np.exp(-0.5 * mortality))
    for round_ in range(100):
        total = f + mortality
        grown = np.expm1(total)
        mean = grown / total
        step = (f * mean - ratio) / (mean + f / total * (grown + 1 - mean))
        f = f - step
        # Newton's next step would be about the square of this one.
        if round_ and not np.fmax.reduce(np.abs(step), initial=0.0) > 3e-7:
            break
    return Estimate(survivors * np.exp(f + mortality), f)


def _shared_f(catches: list[float], mortalities: list[float], survivors: float) -> float:
    """The one F at which two ages' catches leave this many survivors between them."""
    f = math.log1p(sum(catches) / survivors * math.exp(-max(mortalities) / 2))
    for _ in range(100):
        left = slope = 0.0
        for catch, mortality in zip(catches, mortalities, strict=True):
            total = f + mortality
            part = catch * total / (f * math.expm1(total))
            left += part
            slope += part * (f / total - 1 + f / math.expm1(-total))
        # In logarithms of both, the survivors fall along a nearly straight line.
        step = math.log(left / survivors) * left / slope
        f *= math.exp(-max(-1.0, min(1.0, step)))
        if abs(step) < 1e-7:
            break
    return f


def vpa(
    catch: Floats,
    mortality: Floats,
    terminal_f: Floats,
    oldest_f: Floats | None,
    restart_f: float | None = None,
) -> tuple[Estimate, Bools]:
    """Numbers and F for a whole table of catches, working back along every cohort.

    `terminal_f` is the guess of F at each age in the last year, and `oldest_f` the guess at the
    last age in each year. Without `oldest_f`, the last age is a plus group, which shares its F with
    the age before it.

    With `restart_f`, a cohort whose later history is unknown is started afresh from that F at its
    last catch above 0. The second result marks the cells where that was done.
    """
    catch = np.where(catch < _LEAST_CATCH, 0.0, catch)
    numbers, f = np.full((2, *catch.shape), np.nan)
    restarted = np.zeros(catch.shape, dtype=bool)

    def put(cells: tuple[int | slice, int | slice], found: Estimate) -> None:
        numbers[cells], f[cells] = found
        if restart_f:
            restarted[cells] = lost = np.isnan(found.numbers) & (catch[cells] > 0)
            again = from_f(catch[cells], mortality[cells], restart_f)
            numbers[cells], f[cells] = np.where(lost, again, found)

    earlier = slice(-1)
    put((-1, slice(None)), from_f(catch[-1], mortality[-1], terminal_f))
    if oldest_f is None:
        shared, restarted[:-1, -1] = _plus_group_f(
            catch[:, -2:], mortality[:, -2:], numbers[-1, -1], restart_f
        )
        numbers[:-1, -2:], f[:-1, -2:] = from_f(
            catch[:-1, -2:], mortality[:-1, -2:], shared[:, None]
        )
    else:
        put((earlier, -1), from_f(catch[:-1, -1], mortality[:-1, -1], oldest_f[:-1]))
    for age in range(catch.shape[1] - 2 - (oldest_f is None), -1, -1):
        put(
            (earlier, age),
            from_survivors(catch[:-1, age], mortality[:-1, age], numbers[1:, age + 1]),
        )
    return Estimate(numbers, f), restarted


def _plus_group_f(
    catch: Floats, mortality: Floats, last: float, restart_f: float | None
) -> tuple[Floats, Bools]:
    """F at the last two ages in each earlier year. Each year needs the next one's plus group."""
    shared, restarted, plus = [], [], float(last)
    for catches, rates in zip(catch[-2::-1].tolist(), mortality[-2::-1].tolist(), strict=True):
        known = 0 < plus < _MOST_FISH and sum(catches) > 0
        f = _shared_f(catches, rates, plus) if known else restart_f or math.nan
        total = f + rates[1]
        plus = catches[1] * total / (f * -math.expm1(-total))
        shared.append(f)
        restarted.append(not known and plus > 0)
    return np.array(shared[::-1]), np.array(restarted[::-1], dtype=bool)


def cohort(catch: Floats, mortality: float, terminal_f: float) -> dict[str, Estimate]:
    """One cohort's numbers and F, from its catch at each age, by three methods.

    "sum"       N = this catch and all later ones, as if no fish died naturally
    "pope"      N = N_next exp(M) + C exp(M / 2), the cohort analysis of Pope (1972)
    "baranov"   the exact solution, by `from_survivors`
    """
    catch, rates = np.where(catch < _LEAST_CATCH, 0.0, catch), np.full(1, mortality)
    last = from_f(catch[-1:], rates, terminal_f)
    exact, pope = [last], [last]
    for caught in catch[-2::-1, None]:
        exact.append(from_survivors(caught, rates, exact[-1].numbers))
        later = pope[-1].numbers
        pope.append(
            Estimate(
                later * np.exp(mortality) + caught * np.exp(mortality / 2),
                np.log1p(caught * np.exp(-mortality / 2) / later),
            )
        )
    total = np.cumsum(catch[::-1])[::-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        plain = Estimate(total, np.append(np.log(total[:-1] / total[1:]), np.nan))
    return {
        "sum": plain,
        "pope": Estimate(*np.hstack(pope[::-1])),
        "baranov": Estimate(*np.hstack(exact[::-1])),
    }


def ages_from_lengths(aged: Floats, counts: Floats) -> tuple[Floats, Bools]:
    """An age-length key: N_a = Σ_l N_l × the share of age a among the aged fish of length l.

    `aged` counts the fish that were aged, with shape (lengths, ages), and `counts` is N_l, the
    whole catch at each length. The second result marks the lengths that were caught but have no
    aged fish, and are left out.
    """
    sampled = aged.sum(axis=1)
    return counts @ (aged / np.where(sampled > 0, sampled, 1)[:, None]), (sampled == 0) & (
        counts > 0
    )


def inside_plus_group(catch: Floats) -> Bools:
    """The empty cells whose fish seem to have been counted in a younger plus group.

    If a table runs to age 10+, but its first years stop at age 8, their ages 9 and 10 are marked.
    Such years come in a run, or at an end of the table. A single short year between complete ones
    is taken to have missing catches instead.
    """
    trailing = np.logical_and.accumulate(np.isnan(catch)[:, ::-1], axis=1)[:, ::-1]
    short = trailing[:, -1] & ~trailing[:, :2].any(axis=1)
    around = np.pad(short, 1, constant_values=True)
    return trailing & (short & (around[:-2] | around[2:]))[:, None]


def pooled_mean(table: Floats, catch: Floats, last: int) -> Floats:
    """A table such as weight at age, with its columns from `last` onwards made one plus group.

    The new column is their mean, weighted by catch. With no catch, it is column `last`.
    """
    weights = np.nan_to_num(catch[:, last:])
    weights[:, 0] += weights.sum(axis=1) == 0
    shares = weights / weights.sum(axis=1, keepdims=True)
    pooled = np.where(shares > 0, shares * table[:, last:], 0).sum(axis=1)
    return np.column_stack([table[:, :last], pooled])


def spawning_biomass(numbers: Floats, weight: Floats, maturity: Floats, before: Floats) -> Floats:
    """Each year's SSB = Σ_a N exp(−before) × weight × maturity. Shape (years,).

    `before` is the part of Z that comes before spawning. SSB is in the unit of the weights times
    that of the numbers, and is NaN if a mature age is unknown.
    """
    spawning = np.where(maturity == 0, 0, weight * maturity)
    return np.where(spawning == 0, 0, numbers * np.exp(-before) * spawning).sum(axis=1)


def catch_curve_z(ages: Ints, catch: Floats) -> float | None:
    """A cohort's total mortality Z, per year: minus the slope of ln C on age, from the peak.

    Catches are positive or NaN. It is None with fewer than three from the peak onwards.
    """
    if not catch.size:
        return None
    falling = ~np.isnan(catch) & (np.arange(len(catch)) >= np.nan_to_num(catch).argmax())
    if falling.sum() < 3:
        return None
    return float(-np.polyfit(ages[falling], np.log(catch[falling]), 1)[0])


def simulate(recruits: Floats, f: Floats, mortality: float) -> tuple[Floats, Floats]:
    """The numbers and catches of a known stock, against which a VPA can be tried.

    The stock starts empty, gains its `recruits` each year, and has a plus group.
    """
    numbers = np.zeros_like(f)
    for year, young in enumerate(recruits):
        survivors = numbers[year - 1] * np.exp(-mortality - f[year - 1])
        numbers[year] = [young, *survivors[:-2], survivors[-2:].sum()]
    return numbers, numbers * f * caught_per_f(f + mortality)
