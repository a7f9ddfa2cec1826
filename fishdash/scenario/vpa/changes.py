"""Changes to a VPA scenario that carry the rest of it along."""

from typing import Any

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.stock.equilibrium import Stock
from fishdash.model.stock.unfished import ASSUMED_STEEPNESS, FAR, fit_beverton_holt
from fishdash.model.vpa import spawning_biomass
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.stock.result import StockScenario
from fishdash.scenario.vpa.inputs import TABLES, VpaInputs
from fishdash.scenario.vpa.result import VpaResult
from fishdash.scenario.vpa.table import Values

RECENT_YEARS = 3
_BIOMASS_UNITS = {"fish": "kg", "thousands": "t", "millions": "kt"}


def biomass_unit(scenario: VpaInputs) -> str:
    return _BIOMASS_UNITS[scenario.counted_in]


def as_lists(table: Floats) -> Values:
    """An array as a scenario holds it, with None for NaN."""
    return np.where(np.isnan(table), np.array(None), table).tolist()


def compact(key: str, table: Floats) -> Values:
    """One number or a list, where the table's shape allows that."""
    if table.size == 1:
        return as_lists(table.squeeze())
    return as_lists(table.ravel() if len(table) == 1 or key == "oldest_f" else table)


def reshaped(scenario: VpaInputs, catch: Floats) -> dict[str, Any]:
    """The keys to change for a catch table that has lost or gained last years or ages.

    The other tables lose them too, or repeat their last row or column.
    """
    changes: dict[str, Any] = {"catch": as_lists(catch), "truth": None}
    for key in list(TABLES)[1:]:
        if (table := scenario.table(key)) is not None:
            rows, columns = (
                np.minimum(np.arange(new if old > 1 else 1), old - 1)
                for new, old in zip(catch.shape, table.shape, strict=True)
            )
            changes[key] = compact(key, table[np.ix_(rows, columns)])
    if catch.shape[1] != scenario.shape[1]:
        changes |= dict.fromkeys(("pool_from", "mean_f_from", "mean_f_to"))
    return changes


def keyed_catch(result: VpaResult) -> tuple[dict[str, Any], int]:
    """The keys to change so that the key's catch at age fills its year, and that year."""
    scenario, key = result.scenario, result.scenario.key
    if key is None or result.keyed is None:
        raise ScenarioError("There is no age-length key.")
    (years, ages), by_age = scenario.shape, result.keyed[0]
    year = scenario.first_year + years if key.year is None else key.year
    if not 0 <= (row := year - scenario.first_year) <= years:
        raise ScenarioError(
            f"The key is for {year}, but the table can take {scenario.first_year} to "
            f"{scenario.first_year + years}."
        )
    columns = key.first_age - scenario.first_age + np.arange(len(by_age))
    outside = (columns < 0) | ((columns >= ages) & (not scenario.plus_group))
    if by_age[outside].any():
        age = key.first_age + np.flatnonzero(outside & (by_age > 0))[0]
        raise ScenarioError(
            f"The key finds fish of age {age}, which the catch table does not have."
        )
    catch = np.array(scenario.catch, dtype=float)
    catch = np.vstack([catch, np.zeros(ages)]) if row == years else catch
    catch[row] = np.bincount(columns.clip(0, ages - 1), by_age, ages)
    return reshaped(scenario, catch), year


def fished_stock(result: VpaResult) -> dict[str, Any]:
    """An age scenario with the VPA's recent F at age and biology.

    The last year is left out of F, since there it is only the guess that was put in.
    """
    scenario = result.scenario
    if not result.has_biomass:
        raise ScenarioError(
            "The fished stock needs stock weights and maturity. Give them on the Data tab."
        )

    def recent(table: Floats, what: str) -> Floats:
        """Each age's mean over its last known years."""
        columns = [column[~np.isnan(column)][-RECENT_YEARS:] for column in table.T]
        if not all(map(len, columns)):
            age = result.ages[[len(column) for column in columns].index(0)]
            raise ScenarioError(
                f"{what} is unknown at age {age} in every year. Try pooling the oldest ages."
            )
        return np.array([float(f"{column.mean():.6g}") for column in columns])

    f = recent(result.estimate.f[: max(len(result.years) - 1, 1)], "F")
    if not f.any():
        raise ScenarioError(
            "Nothing was caught in recent years, so there is no selectivity to carry over."
        )
    weight = recent(result.biology("stock_weight"), "Stock weight")
    landed = weight
    if scenario.catch_weight is not None:
        landed = recent(result.biology("catch_weight"), "Catch weight")
    spawn_time = np.nan_to_num(result.biology("m_before_spawning", 0)[-1])
    apical = float(f.max())
    selectivity = (f / apical).round(6).tolist()
    stock = {
        "format": 1,
        "model": "age",
        "first_age": scenario.first_age,
        "natural_mortality": recent(result.mortality, "M").tolist(),
        "weight": weight.tolist(),
        "maturity": recent(result.biology("maturity"), "Maturity").tolist(),
        "plus_group": result.plus_group,
        "spawn_time": round(float(spawn_time.mean()), 6),
        "steepness": ASSUMED_STEEPNESS,
        "r0": 1.0,
        "biomass_unit": biomass_unit(scenario),
        "fleets": [{"f": apical, "selectivity": selectivity, "catch_weight": landed.tolist()}],
    }
    return stock | _recruitment(result, StockScenario.check(stock).stock(), apical)


def _recruitment(result: VpaResult, stock: Stock, f: float) -> dict[str, Any]:
    """The keys of a curve that gives the VPA's spawners their recruits, and a name that says so.

    The recruits seen are those of a fished stock, so R0 is more. Steepness is assumed, and is
    raised only if the stock could not have had those recruits with it.
    """
    spawning, recruits = _spawners_and_recruits(result, stock, f)
    steepness, r0 = fit_beverton_holt(spawning, recruits, stock.phi0)
    seen, name = float(recruits.mean()), f"From a VPA, with an assumed steepness of {steepness:g}"
    if steepness != ASSUMED_STEEPNESS:
        name += f", since its recruits are too many for {ASSUMED_STEEPNESS}"
    name += f". That makes unfished recruits {r0 / seen:.2g} times those seen"
    if r0 > FAR * seen:
        name += ", so MSY is a rough guess"
    return {"name": name, "steepness": steepness, "r0": float(f"{r0:.5g}")}


def _spawners_and_recruits(result: VpaResult, stock: Stock, f: float) -> tuple[Floats, Floats]:
    """Each year's spawning biomass, timed as the stock's is, and the year class that it gave.

    With no such pair, the stock is taken to be at equilibrium under its recent F.
    """
    numbers, fishing = result.estimate
    weight, maturity = result.biology("stock_weight"), result.biology("maturity")
    before = stock.spawn_time * (fishing + result.mortality)
    recruits = numbers[result.scenario.first_age :, 0]
    spawning = spawning_biomass(numbers, weight, maturity, before)[: len(recruits)]
    paired = (spawning > 0) & (recruits > 0)
    # The last year's recruits are no more than the guess for their F.
    paired[-1:] &= paired.sum() == 1
    if paired.any():
        return spawning[paired], recruits[paired]
    recruits = numbers[numbers[:, 0] > 0, 0].mean(keepdims=True)
    return recruits * stock.equilibrium(np.array([f])).spawning_per_recruit, recruits
