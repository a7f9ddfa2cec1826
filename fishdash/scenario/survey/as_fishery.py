"""A fitted lake as a fishery scenario that runs as it is."""

from typing import Any

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.model.survey.estimate import Estimate
from fishdash.model.survey.maturity import Maturity
from fishdash.scenario.fishery import biology
from fishdash.scenario.fishery.inputs import USUAL_RECRUITS
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS
from fishdash.scenario.species import SPECIES, size_classes
from fishdash.scenario.survey.answers import answered
from fishdash.scenario.survey.cautions import Caution
from fishdash.scenario.survey.fitted import FittedLake
from fishdash.scenario.survey.summary import (
    SavedAssumption,
    SavedUncertainty,
    Summary,
    rounded,
    significant,
)

_MATURE_AT = 0.6, 0.72
"""The L50 and L95 that are assumed, as shares of L∞, or of the longest fish if that is shorter."""
_STOCK_AT, _QUALITY_AT = 0.33, 0.55
"""The stock and quality lengths that are assumed, as shares of the longest fish."""
_COMPENSATION_MARGIN = 2
"""Compensation is at least this many times the least with which the lake could last."""

Filled = dict[str, tuple[float, str]]
"""For a place in the fishery, such as "growth.linf": its value, and where that came from."""


def lake_summary(lake: FittedLake) -> Summary:
    """The conventional findings, with the lake's own beside them."""
    found = {f"lake_{key}": each for key, each in lake.estimates.items()}
    found["sampled_from"] = Estimate(lake.settings.sampled_from, *lake.gear_range)
    found |= {key: lake.conventional[key] for key in {"capture_rate"} & set(lake.conventional)}
    found["season"] = Estimate(lake.scenario.season)
    usual = lake.findings.summary
    estimates = usual.estimates | {key: rounded(each, 5) for key, each in found.items()}
    own = {"series": usual.series | lake.series, "fishing_evidence": lake.fishing_evidence}
    return usual.model_copy(update=own | {"estimates": estimates})


def _saved_uncertainty(lake: FittedLake) -> SavedUncertainty:
    found = lake.best.uncertainty
    return SavedUncertainty.model_construct(
        None,
        natural_mortality=significant(lake.split.natural_mortality),
        fishing=significant(min(max(lake.split.fishing, 0), 20)),
        root=[_bounded(row) for row in found.root],
        by_mortality=_bounded(found.by_mortality),
        by_gear=[_bounded(row) for row in found.by_gear],
        mortality_sd=significant(found.mortality_sd or 0, 3),
        **{
            name: SavedAssumption(used=used, mean=mean, sd=sd, slopes=_bounded(slopes))
            for name, (used, mean, sd, slopes) in found.assumptions.items()
        },
    )


def as_fishery(
    lake: FittedLake, maturity: Maturity | None, name: str, title: str, cautions: list[Caution]
) -> dict[str, Any]:
    scenario, filled, saved = lake.scenario, _filled_in(lake, maturity), _saved_uncertainty(lake)
    rate = saved.split.capture_rate_at(filled["natural_mortality"][0])
    filled["baseline.capture_rate"] = rate, "fitted" if lake.share_killed else "assumed"
    data: dict[str, Any] = {
        "format": 1,
        "model": "fishery",
        "name": name,
        "units": scenario.units,
        "species": scenario.species,
        "baseline": lake.rule(lake.settings).model_dump(exclude_none=True),
        "plausible": ALL_ASSUMED.model_dump(exclude_none=True),
        "entered": {"fishing_from": "survey"},
    }
    if scenario.baseline.bag_limit is not None:
        data["trips"] = (scenario.trips or ASSUMED_TRIPS).model_dump()
    for place, (value, _) in filled.items():
        *owners, key = place.split(".")
        (data.setdefault(owners[0], {}) if owners else data)[key] = value
    today = FisheryScenario.check(data).fishery().lakes
    if today.legal_today[0] <= 1e-9 * today.recruits[0]:
        # With no legal fish, a bag limit does nothing, and a fishery refuses one.
        data["baseline"].pop("bag_limit", None)
    least = float(today.least_compensation[0])
    if _COMPENSATION_MARGIN * least > biology.Recruitment().compensation:
        lasts = {"compensation": significant(_COMPENSATION_MARGIN * least, 2)}
        data["recruitment"] = lasts if least < 1e3 else {"form": "constant"}
        cautions = [*cautions, _FEW_SPAWNERS]
    data["survey"] = lake_summary(lake).model_dump(exclude_defaults=True) | {
        "title": title[:1000],
        "cautions": [str(each) for each in cautions],
        "grave": [each.title for each in cautions if each.serious],
        "rule": dict(data["baseline"]),
        "origins": {place: list(each) for place, each in filled.items()},
        "doubt": saved.model_dump(exclude_none=True),
        "not_known": [key for key in ("season", "limit", "release") if not answered(scenario)[key]],
    }
    return {key: value for key, value in data.items() if value is not None}


_FEW_SPAWNERS = Caution(
    "The fitted lake has barely enough spawners to last",
    "So few fish live to spawn in the fitted lake that it could last only if their young survive "
    "unusually well, and that is assumed.",
    "Check maturity, and whether the lake is stocked.",
    serious=True,
)


def _bounded(row: Floats) -> list[float]:
    return [significant(x) for x in np.clip(row, -1e3, 1e3).round(7)]


def _filled_in(lake: FittedLake, maturity: Maturity | None) -> Filled:
    """Every value that the survey gives a fishery, but for the capture rate."""
    found, settings = lake.estimates, lake.settings
    filled: Filled = {
        f"growth.{key}": (significant(found[key].value), "fitted")
        for key in ("linf", "k", "t0", "cv")
    }
    filled["growth.t0"] = min(filled["growth.t0"][0], settings.oldest_age - 1.01), "fitted"
    for place in ("natural_mortality", "oldest_age", "baseline.vulnerable_length"):
        key = place.rpartition(".")[2]
        value = getattr(settings, key)
        filled[place] = (significant(value), "assumed") if key in lake.assumed else (value, "given")
    if lake.tagged:
        filled["natural_mortality"] = significant(lake.best.natural_mortality), "fitted"
    if lake.scenario.baseline.stocked:
        filled["recruits"] = USUAL_RECRUITS, "assumed"
    return filled | _weight(lake) | _maturity(lake, maturity) | _size_classes(lake)


def _weight(lake: FittedLake) -> Filled:
    """A line that no fish could follow gives way to the species' standard, or else to a cube."""
    found, species = lake.fitted_findings.weight, lake.scenario.species
    standard = SPECIES.get(species or "", {}).get("standard_weight", {"quadratic": True})
    if found and 2 <= found.b.value <= 4 and abs(found.log10_a.value) < 15:
        values, origin = [round(each.value, 5) for each in found], "fitted"
        if values[0] <= biology.LOG10_A.high:
            return {"weight.log10_a": (values[0], origin), "weight.b": (values[1], origin)}
    values = [-5, 3] if "quadratic" in standard else [standard["intercept"], standard["slope"]]
    return {"weight.log10_a": (values[0], "assumed"), "weight.b": (values[1], "assumed")}


def _maturity(lake: FittedLake, found: Maturity | None) -> Filled:
    top = min(lake.estimates["linf"].value, lake.longest)
    if found and 0 < found.l50.value < 0.999 * found.l95.value < 2 * lake.longest:
        ends, origin = [significant(each.value, 5) for each in found], "fitted"
    else:
        ends, origin = [significant(share * top, 3) for share in _MATURE_AT], "assumed"
    return {"maturity.l50": (ends[0], origin), "maturity.l95": (ends[1], origin)}


def _size_classes(lake: FittedLake) -> Filled:
    """In inches, a species' classes are the round ones published for inches."""
    scenario = lake.scenario
    own = {f"{key}_length": length for key, length in lake.findings.size_classes.items()}
    if scenario.species and all(getattr(scenario, key) is None for key in own):
        own = size_classes(scenario.species, scenario.units)
    filled: Filled = {key: (length, "given") for key, length in own.items()}
    if "quality_length" not in own:
        usual = significant(_QUALITY_AT * lake.longest, 2)
        above = [length for key, length in own.items() if key != "stock_length"]
        filled["quality_length"] = min([max(usual, own.get("stock_length", 0)), *above]), "assumed"
    if "stock_length" not in own:
        usual = significant(_STOCK_AT * lake.longest, 2)
        filled["stock_length"] = min(usual, filled["quality_length"][0]), "assumed"
    return filled
