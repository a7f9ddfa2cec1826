"""The models that a scenario can name, and their presets."""

from collections.abc import Mapping

from fishdash.scenario.base import FORMAT, Scenario
from fishdash.scenario.equilibrium import presets as equilibrium_presets
from fishdash.scenario.equilibrium.result import EquilibriumScenario
from fishdash.scenario.errors import Problem, ScenarioError, quote
from fishdash.scenario.fishery import presets as fishery_presets
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.lab import presets as lab_presets
from fishdash.scenario.length import presets as length_presets
from fishdash.scenario.length.result import LengthScenario
from fishdash.scenario.matrix import presets as matrix_presets
from fishdash.scenario.matrix.result import MatrixScenario
from fishdash.scenario.population import presets as population_presets
from fishdash.scenario.population.result import PopulationScenario
from fishdash.scenario.preset import Preset
from fishdash.scenario.stock import presets as stock_presets
from fishdash.scenario.stock.result import StockScenario
from fishdash.scenario.survey import presets as survey_presets
from fishdash.scenario.survey.result import SurveyScenario
from fishdash.scenario.thinning import presets as thinning_presets
from fishdash.scenario.vpa import presets as vpa_presets
from fishdash.scenario.vpa.result import VpaScenario

MODELS: dict[str, type[Scenario]] = {
    "length": LengthScenario,
    "matrix": MatrixScenario,
    "equilibrium": EquilibriumScenario,
    "age": StockScenario,
    "vpa": VpaScenario,
    "fishery": FisheryScenario,
    "survey": SurveyScenario,
    "population": PopulationScenario,
}
PRESETS: dict[str, Preset] = {
    preset.key: preset
    for family in (
        length_presets,
        thinning_presets,
        lab_presets,
        matrix_presets,
        equilibrium_presets,
        stock_presets,
        vpa_presets,
        fishery_presets,
        survey_presets,
        population_presets,
    )
    for preset in family.PRESETS
}


def parse(data: object) -> Scenario:
    """The scenario that a JSON object describes."""
    if not isinstance(data, Mapping):
        raise ScenarioError(f"A scenario is one JSON object, but this is {quote(data)}.")
    version, model = data.get("format"), data.get("model")
    if type(version) not in (int, float) or version != FORMAT:
        newer = type(version) is int and version > FORMAT
        advice = " It was saved by a newer fishdash: upgrade to open it." if newer else ""
        raise _refusal(data, "format", f"{FORMAT}.{advice}")
    if not isinstance(model, str) or model not in MODELS:
        raise _refusal(data, "model", " or ".join(map(quote, MODELS)) + ".")
    return MODELS[model].check(data)


def load_preset(key: object) -> Scenario:
    if not isinstance(key, str) or key not in PRESETS:
        raise ScenarioError(
            f"There is no preset {quote(key)}. The presets are {', '.join(PRESETS)}."
        )
    return parse(PRESETS[key].scenario)


def _refusal(data: Mapping[str, object], key: str, allowed: str) -> ScenarioError:
    found = quote(data[key]) if key in data else "missing"
    return ScenarioError([Problem((key,), f'"{key}" is {found}, but must be {allowed}')])
