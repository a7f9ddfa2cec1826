"""A fitted lake as a fishery scenario that runs as it is."""

from typing import Any

import numpy as np

from fishdash.model.survey.likelihood import F, M
from fishdash.model.survey.sample import Estimate
from fishdash.scenario.fishery import biology
from fishdash.scenario.fishery.inputs import USUAL_RECRUITS
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS
from fishdash.scenario.species import SPECIES, size_classes
from fishdash.scenario.survey.cautions import Caution
from fishdash.scenario.survey.fitted import ASSUMED_M_SPAN, FittedLake
from fishdash.scenario.survey.summary import Summary, SurveyDoubt, brief

_MATURE_AT = 0.6, 0.72
_CLASSES_AT = {"stock_length": 0.33, "quality_length": 0.55}
"""As shares of the longest fish."""
_ROOM_TO_LAST = 2

Filled = dict[str, tuple[Any, str]]
"""By place, a value and whether it was fitted, given or assumed."""


def lake_summary(lake: FittedLake) -> Summary:
    """The conventional findings, with the lake's own beside them."""
    found = {f"lake_{key}": each for key, each in lake.estimates.items()}
    found["sampled_from"] = Estimate(lake.settings.sampled_from, *lake.gear_range)
    found |= {key: lake.conventional[key] for key in {"capture_rate"} & set(lake.conventional)}
    found["season"] = Estimate(lake.scenario.season)
    usual = lake.findings.summary
    estimates = usual.estimates | {key: brief(each, 5) for key, each in found.items()}
    return usual.model_copy(update={"estimates": estimates, "series": usual.series | lake.series()})


def as_fishery(lake: FittedLake, name: str, title: str, cautions: list[Caution]) -> dict[str, Any]:
    scenario, fit, filled = lake.scenario, lake.fit, filled_in(lake)
    doubt = SurveyDoubt.model_construct(
        natural_mortality=float(f"{fit.lake[M]:.4g}"),
        fishing=float(f"{max(fit.lake[F], 0):.4g}"),
        root=[_bounded(row) for row in lake.doubt.root],
        by_mortality=_bounded(lake.doubt.by_mortality),
        by_gear=[_bounded(row) for row in lake.doubt.by_gear],
    )
    rate = doubt.capture_rate_at(filled["natural_mortality"][0])
    filled["baseline.capture_rate"] = rate, "fitted" if lake.killing else "assumed"
    data: dict[str, Any] = {
        "format": 1,
        "model": "fishery",
        "name": name,
        "units": scenario.units,
        "species": scenario.species,
        "baseline": lake.rule(lake.settings).model_dump(exclude_none=True),
        "plausible": ALL_ASSUMED.model_dump(exclude_none=True) | _mortality_range(lake),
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
    if _ROOM_TO_LAST * least > biology.Recruitment().compensation:
        lasts = {"compensation": float(f"{_ROOM_TO_LAST * least:.2g}")}
        data["recruitment"] = lasts if least < 1e3 else {"form": "constant"}
        cautions = [*cautions, _FEW_SPAWNERS]
    data["survey"] = lake_summary(lake).model_dump(exclude_defaults=True) | {
        "title": title[:1000],
        "cautions": [str(each) for each in cautions],
        "grave": [each.title for each in cautions if each.grave],
        "rule": dict(data["baseline"]),
        "origins": {place: list(each) for place, each in filled.items()},
        "doubt": doubt.model_dump(),
    }
    return {key: value for key, value in data.items() if value is not None}


_FEW_SPAWNERS = Caution(
    "Few fish spawn",
    "So few fish live to spawn in the fitted lake that it could last only if their young survive "
    "unusually well, and that is assumed.",
    "Check maturity, and whether the lake is stocked.",
    grave=True,
)


def _bounded(row: Any) -> list[float]:
    return brief(np.clip(row, -1e3, 1e3).round(7))


def _mortality_range(lake: FittedLake) -> dict[str, Any]:
    """Wider for an M that was estimated, and lower for one that the survey has no room for."""
    if "natural_mortality" not in lake.assumed and not lake.is_unfished:
        return {}
    ends = np.minimum(np.multiply(ASSUMED_M_SPAN, lake.fit.lake[M]), biology.NATURAL_MORTALITY.high)
    return {"natural_mortality": brief(ends, 3)}


def filled_in(lake: FittedLake) -> Filled:
    """All but the capture rate."""
    found, settings = lake.estimates, lake.settings
    filled: Filled = {
        f"growth.{key}": (float(f"{found[key].value:.4g}"), "fitted")
        for key in ("linf", "k", "t0", "cv")
    }
    filled["growth.t0"] = min(filled["growth.t0"][0], settings.oldest_age - 1.01), "fitted"
    for place in ("natural_mortality", "oldest_age", "baseline.vulnerable_length"):
        key = place.rpartition(".")[2]
        value = getattr(settings, key)
        filled[place] = (brief([value])[0], "assumed") if key in lake.assumed else (value, "given")
    if lake.scenario.baseline.stocked:
        filled["recruits"] = USUAL_RECRUITS, "assumed"
    return filled | _weight(lake) | _maturity(lake) | _classes(lake)


def _weight(lake: FittedLake) -> Filled:
    """A line that no fish could follow gives way to the species' standard, or else to a cube."""
    found, species = lake.believed.weight, lake.scenario.species
    standard = SPECIES[species]["standard_weight"] if species else {"quadratic": True}
    if found and 2 <= found.b.value <= 4 and abs(found.log10_a.value) < 15:
        values, origin = [round(each.value, 5) for each in found], "fitted"
        if values[0] <= biology.LOG10_A.high:
            return {"weight.log10_a": (values[0], origin), "weight.b": (values[1], origin)}
    values = [-5, 3] if "quadratic" in standard else [standard["intercept"], standard["slope"]]
    return {"weight.log10_a": (values[0], "assumed"), "weight.b": (values[1], "assumed")}


def _maturity(lake: FittedLake) -> Filled:
    found, top = lake.believed.maturity, min(lake.estimates["linf"].value, lake.longest)
    if found and 0 < found.l50.value < 0.999 * found.l95.value < 2 * lake.longest:
        return {f"maturity.{k}": (brief(v, 5)[0], "fitted") for k, v in found._asdict().items()}
    ends = brief(np.multiply(_MATURE_AT, top), 3)
    return {"maturity.l50": (ends[0], "assumed"), "maturity.l95": (ends[1], "assumed")}


def _classes(lake: FittedLake) -> Filled:
    """In inches, a species' classes are the round ones published for inches."""
    scenario = lake.scenario
    own = {f"{key}_length": length for key, length in lake.findings.classes.items()}
    if scenario.species and all(getattr(scenario, key) is None for key in own):
        own = size_classes(scenario.species, scenario.units)
    filled: Filled = {key: (length, "given") for key, length in own.items()}
    if "quality_length" not in own:
        usual = float(f"{_CLASSES_AT['quality_length'] * lake.longest:.2g}")
        above = [length for key, length in own.items() if key != "stock_length"]
        filled["quality_length"] = min([max(usual, own.get("stock_length", 0)), *above]), "assumed"
    if "stock_length" not in own:
        usual = float(f"{_CLASSES_AT['stock_length'] * lake.longest:.2g}")
        filled["stock_length"] = min(usual, filled["quality_length"][0]), "assumed"
    return filled
