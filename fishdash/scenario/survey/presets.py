"""Simulated surveys of invented lakes, so that what is found can be set beside the truth."""

from functools import cache
from typing import NamedTuple

import numpy as np

from fishdash.model.survey.simulation import Sampling, simulate
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.presets import PRESETS as LAKES
from fishdash.scenario.preset import Preset, example
from fishdash.scenario.survey.rows import FishRows, from_lists
from fishdash.scenario.units import SIZES

_YEARS = 2024, 2025


class _Survey(NamedTuple):
    """Of the fishery preset `lake`, in each year. `digits` are those of a length and a weight."""

    lake: str
    sampling: Sampling
    length_unit: str = "mm"
    weight_unit: str = "g"
    digits: tuple[int, int] = (0, 0)


_SURVEYS = {
    "walleye": _Survey("walleye_slot", Sampling(900, 8, 25, 260, 0.35)),
    "crappie": _Survey("crappie_limit", Sampling(500, 6, 12.7, 130, 0.5), "in", "lb", (1, 2)),
    "bluegill": _Survey("stunted_panfish", Sampling(200, 0, 10, 70, 0.35)),
}


@cache
def truth(name: str) -> FisheryInputs:
    lake = next(each.scenario for each in LAKES if each.key == _SURVEYS[name].lake)
    return FisheryInputs.check({key: value for key, value in lake.items() if key != "entered"})


@cache
def simulated_rows(name: str) -> FishRows:
    """Two of the weights have a slipped decimal point, as real files do."""
    survey, rng = _SURVEYS[name], np.random.default_rng(4)
    years = [simulate(truth(name).fishery(), survey.sampling, rng) for _ in _YEARS]
    length, weight, age, mature = (
        np.concatenate([getattr(each, key) for each in years])
        for key in ("length", "weight", "age", "mature")
    )
    weight[[41, 230]] *= 10, 0.1
    length /= SIZES["length"][survey.length_unit]
    weight /= SIZES["mass"][survey.weight_unit]
    columns = {
        "Year": np.repeat(_YEARS, survey.sampling.fish).tolist(),
        "Sex": rng.choice(["Female", "Male"], len(length)).tolist(),
        "length": length.round(survey.digits[0]).tolist(),
        "weight": weight.round(survey.digits[1]).tolist(),
        "age": age.tolist(),
        "maturity": [{0: "Immature", 1: "Mature"}.get(each) for each in mature.tolist()],
    }
    return from_lists(columns)


def _preset(key: str, name: str, notice: str) -> Preset:
    lake, survey = truth(key), _SURVEYS[key]
    values = {
        "simulated": key,
        "units": lake.units,
        "species": lake.species,
        "length_unit": survey.length_unit,
        "weight_unit": survey.weight_unit,
        "baseline": lake.baseline.model_dump(exclude_defaults=True, exclude={"capture_rate"}),
        "natural_mortality": round(lake.natural_mortality, 3),
        "natural_mortality_sd": 0.15,
        "oldest_age": lake.oldest_age,
        "gear": "unselective",
        "entered": {"answered": ["season", "limit", "release", "mortality_source"]},
    }
    return example(
        {"model": "survey"}, "Simulated surveys", f"{key}_survey", name, notice, **values
    )


PRESETS = [
    _preset(
        "walleye", "Walleye from gill nets", "These fish are simulated. Upload your own below."
    ),
    _preset(
        "crappie", "Crappie, in inches and pounds", "A smaller survey, with uneven year classes."
    ),
    _preset("bluegill", "Bluegill, with no ages", "Lengths and weights give sizes and condition."),
    example(
        {"model": "survey"},
        "Simulated surveys",
        "netting_survey",
        "Six years of trap nets, with four species",
        "Compare has every species, and each year.",
        simulated="nets",
        columns={"set": "Net", "effort": "Nights"},
        filter={"species": "Bluegill"},
        species="Bluegill",
        gear="trap_net",
    ),
]
