"""Every input in the manager's units, with where it came from."""

from functools import cache
from operator import attrgetter
from typing import NamedTuple

from fishdash.figures.format import listed, number
from fishdash.pages.fishery import edits, survey
from fishdash.scenario.catalogue import PRESETS
from fishdash.scenario.fields import Quantity
from fishdash.scenario.fishery import biology, entered, inputs, rule
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.scenario.management import inputs as management
from fishdash.scenario.management.rule import RELEASE_MORTALITY, VULNERABLE_LENGTH
from fishdash.scenario.species import COMPENSATION, SPECIES, size_classes

FROM_EXAMPLE = "The example's value, unchanged"
WEIGHT_UNITS = {
    "g,mm": "grams, millimetres",
    "g,cm": "grams, centimetres",
    "lb,in": "pounds, inches",
}
FORMS = {"beverton_holt": "Beverton-Holt", "ricker": "Ricker", "constant": "Constant, as in FAMS"}
SIZES = {
    "nothing": "Not known",
    "harvested": "Fish kept a year",
    "yield": "Weight kept a year",
    "fish": "A population estimate",
    "biomass": "A biomass estimate",
    "recruits": "Wild recruits a year",
}
_ESTIMATES = {
    "hamel_cope": "Estimated from the oldest age seen (Hamel and Cope 2022)",
    "then_age": "Estimated from the oldest age seen (Then et al. 2015)",
    "then_growth": "Estimated from growth (Then et al. 2015)",
}


class Input(NamedTuple):
    label: str
    value: float | str
    unit: str
    source: str

    @property
    def text(self) -> str:
        value = self.value if isinstance(self.value, str) else number(self.value, 4)
        if (value, self.unit) == ("1", "years"):
            return "1 year"
        return value + self.unit if self.unit in ("", "%") else f"{value} {self.unit}"


def inputs_of(result: FisheryResult) -> list[Input]:
    scenario, forms = result.scenario, result.entered
    example = example_lake(forms.example)

    def given(
        place: str, quantity: Quantity, group: str = "", source: str = "", unit: str = ""
    ) -> Input:
        value = attrgetter(place)(scenario)
        source = (
            source or getattr(forms.sources, group, "").strip() or _origin(scenario, example, place)
        )
        if quantity.dimension:
            unit = getattr(result.units, quantity.dimension)
            value /= result.units.mm if quantity.dimension == "length" else result.units.grams
        elif quantity.is_share:
            value, unit = 100 * value, "%"
        return Input(quantity.label, float(f"{value:.10g}"), unit, source)

    weight = forms.weight_from
    found = [
        given("growth.linf", biology.LINF, "growth"),
        given("growth.k", biology.K, "growth", unit="a year"),
        given("growth.t0", biology.T0, "growth", unit="years"),
        given("growth.cv", biology.CV),
        given("oldest_age", biology.OLDEST_AGE, "growth", unit="years"),
        given(
            f"entered.{weight}",
            biology.A if weight == "a" else biology.LOG10_A,
            "weight",
            unit=f"({WEIGHT_UNITS[forms.weight_units]})",
        ),
        given("weight.b", biology.B, "weight"),
        given("maturity.l50", biology.L50, "maturity"),
        given("maturity.l95", biology.L95, "maturity"),
    ]
    estimated, annual = _ESTIMATES.get(forms.mortality_from, ""), forms.mortality_from == "annual"
    if annual:
        share = given("entered.annual_mortality", entered.ANNUAL_MORTALITY, "mortality")
        found.append(share._replace(label="Natural mortality in a year"))
    if "oldest" in estimated and forms.oldest_seen:
        found.append(given("entered.oldest_seen", entered.OLDEST_SEEN, "mortality", unit="years"))
    found.append(
        given(
            "natural_mortality",
            biology.NATURAL_MORTALITY,
            "mortality",
            "From the line above" if annual else estimated,
            "a year",
        )
    )
    derived = {"exploitation": "From the exploitation", "survey": "From the survey and M"}
    if forms.fishing_from == "exploitation":
        found.append(given("entered.exploitation", entered.EXPLOITATION, "fishing"))
    found += [
        given(
            "baseline.capture_rate",
            rule.CAPTURE_RATE,
            "fishing",
            derived.get(forms.fishing_from, ""),
        ),
        given("baseline.vulnerable_length", VULNERABLE_LENGTH, "fishing"),
        given("baseline.voluntary_release", rule.VOLUNTARY_RELEASE, "fishing"),
        given("baseline.illegal_kept", rule.ILLEGAL_KEPT),
        given("baseline.release_mortality", RELEASE_MORTALITY),
    ]
    if scenario.has_bag_limit:
        found += [
            given("trips.legal_catch", rule.LEGAL_CATCH),
            given("trips.dispersion", rule.DISPERSION),
        ]

    known = forms.size_from or "nothing"
    if known not in ("nothing", "recruits"):
        place, quantity = (
            ("mass", entered.MASS) if known in ("yield", "biomass") else ("fish", entered.FISH)
        )
        found.append(given(f"entered.{place}", quantity, "size")._replace(label=SIZES[known]))
    if known == "fish":
        found.append(given("entered.counted_from", entered.COUNTED_FROM, "size"))
    scaled = {"nothing": "The lake's size is not known", "recruits": ""}.get(
        known, "From the lake's size"
    )
    assumed = "Assumed; it is hard to measure"
    found += [
        given("recruits", biology.RECRUITS, "size", scaled),
        given("recruit_age", biology.RECRUIT_AGE, unit="years"),
        Input("Recruitment curve", FORMS[scenario.recruitment.form], "", assumed),
    ]
    if scenario.follows_spawning:
        source, published = assumed, COMPENSATION.get(scenario.species or "")
        if published and published.value == scenario.recruitment.compensation:
            source = f"{scenario.species} in other lakes ({published.source})"
        found.append(given("recruitment.compensation", biology.COMPENSATION, source=source))
    found.append(given("crowding", biology.CROWDING, source=assumed))
    classes = {
        "stock_length": management.STOCK_LENGTH,
        "quality_length": management.QUALITY_LENGTH,
        "preferred_length": inputs.PREFERRED,
        "memorable_length": inputs.MEMORABLE,
        "large_length": inputs.LARGE,
    }
    return found + [
        given(place, quantity, source=_published(scenario, place))
        for place, quantity in classes.items()
        if getattr(scenario, place) is not None
    ]


def left_from_example(result: FisheryResult) -> str:
    """Once the user has begun to put in a lake of their own."""
    found = inputs_of(result)
    left = [each.label.partition(",")[0].lower() for each in found if each.source == FROM_EXAMPLE]
    if not left or not any(each.source == "Entered" for each in found):
        return ""
    return (
        f"Still the example's values: {listed(left)}. Change them, or give their source under "
        "Report."
    )


def _origin(scenario: FisheryScenario, example: FisheryScenario | None, place: str) -> str:
    if surveyed := survey.origin(scenario, place):
        return surveyed
    value, (*owner, key) = attrgetter(place)(scenario), place.split(".")
    part = attrgetter(owner[0])(scenario) if owner else scenario
    assumed = getattr(rule.ASSUMED_TRIPS, key, None) if owner == ["trips"] else None
    if value in (type(part).model_fields[key].default, assumed):
        return "fishdash's default"
    return FROM_EXAMPLE if example and attrgetter(place)(example) == value else "Entered"


def _published(scenario: FisheryScenario, place: str) -> str:
    species, length = scenario.species, getattr(scenario, place)
    if species and any(
        size_classes(species, units).get(place) == length for units in ("metric", "imperial")
    ):
        return f"{species}, from {SPECIES[species]['lengths_source'].replace('1984a', '1984')}"
    return ""


@cache
def example_lake(key: str) -> FisheryScenario | None:
    """The preset with this key as the page shows it, if it is a fishery."""
    if key not in PRESETS or PRESETS[key].scenario["model"] != "fishery":
        return None
    scenario = FisheryScenario.check(PRESETS[key].scenario)
    return FisheryScenario.check(scenario.to_dict() | edits.complete(scenario))
