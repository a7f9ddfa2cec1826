"""The three sets of controls: today's lake, the chosen rule, and the unknowns."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from fishdash.pages.fishery.inputs import FORMS, SIZES, WEIGHT_UNITS
from fishdash.pages.management import controls as shared
from fishdash.pages.management.controls import RULE, UNITS
from fishdash.scenario.fishery import biology, entered, rule
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.plausible import QUANTITIES, Plausible
from fishdash.scenario.species import SPECIES
from fishdash.ui.controls import (
    bound,
    button,
    choice,
    fields_of,
    fold,
    heading,
    number_field,
    select,
    slider_field,
    text_field,
    when,
)

_MORTALITY = {
    "annual": "A share that die in a year",
    "rate": "An instantaneous rate, M",
    "hamel_cope": "Oldest age (Hamel, Cope)",
    "then_age": "Oldest age (Then et al.)",
    "then_growth": "Growth (Then et al.)",
}
RANGES = {"assumed": "Assumed range", "own": "My own range", "known": "Known exactly"}
FISHING = {"capture_rate": "A capture rate", "exploitation": "Exploitation, from tags"}


def _note(key: str) -> Component:
    return html.P(id=f"{key}-note", className="caption")


def sources() -> list[Component]:
    return [
        html.Div(
            text_field(f"entered.sources.{group}", group.capitalize()), className="inline-text"
        )
        for group in entered.Sources.model_fields
    ]


def lake() -> list[Component]:
    def keys(*names: str, **optional: str) -> list[Component]:
        return fields_of("", FisheryInputs, *names, **optional)

    def forms(*names: str) -> list[Component]:
        return [number_field(f"entered.{name}", getattr(entered, name.upper())) for name in names]

    def habits(*names: str, **optional: str) -> list[Component]:
        return fields_of("baseline", rule.TodaysRule, *names, **optional)

    sizes = keys(
        "stock_length",
        "quality_length",
        preferred_length="none",
        memorable_length="none",
        large_length="preferred",
    )
    weight = [
        select(
            bound("entered.weight_from", "choice"),
            "I have",
            {"log10_a": "log₁₀ a and b", "a": "a and b (not logs)"},
        ),
        select(bound("entered.weight_units", "choice"), "They are for", WEIGHT_UNITS),
        when("log10_a", number_field("entered.log10_a", biology.LOG10_A)),
        when("a", number_field("entered.a", biology.A)),
        number_field("weight.b", biology.B),
        _note("weight"),
    ]
    mortality = [
        select(bound("entered.mortality_from", "choice"), "Taken from", _MORTALITY),
        when(
            "annual",
            slider_field("entered.annual_mortality", entered.ANNUAL_MORTALITY, (0.01, 0.9)),
        ),
        when("rate", slider_field("natural_mortality", biology.NATURAL_MORTALITY, (0.01, 1.5))),
        when("oldest", *forms("oldest_seen")),
        _note("mortality"),
        html.P(
            [
                "Changing this redescribes the lake as it is today, and a higher value can even "
                "make it look safer. For survival that gets worse or better, see ",
                html.A("What if survival changes?", href="survival"),
            ],
            className="caption",
        ),
        when(
            "estimated", button("Let M range over all three estimates", "act", act="span_estimates")
        ),
    ]
    fishing = [
        select(bound("entered.fishing_from", "choice"), "I know", FISHING),
        when("capture_rate", slider_field("baseline.capture_rate", rule.CAPTURE_RATE)),
        when("exploitation", slider_field("entered.exploitation", entered.EXPLOITATION, (0, 0.9))),
        _note("fishing"),
        *habits(*rule.HABITS[1:]),
    ]
    today = [
        *shared.length_limit("baseline", "baseline_limit_kind", "Today's limit"),
        *habits(bag_limit="none", stocked=""),
        when("trips-today", *_trips("today")),
    ]
    size = [
        select({"act": "size_from"}, "Size from", SIZES),
        when("size-fish", *forms("fish")),
        when("size-counted", *forms("counted_from")),
        when("size-mass", *forms("mass")),
        when("size-recruits", *keys("recruits")),
        *keys("recruit_age"),
        _note("size"),
    ]
    spawning = [
        *fields_of("maturity", biology.Maturity, "l50", "l95"),
        number_field(
            "recruitment.compensation", biology.COMPENSATION, "Compensation (a guess)", copy="lake"
        ),
    ]
    folds = {
        "sizes": ("Size classes", sizes),
        "growth": (
            "Growth",
            [
                *fields_of("growth", biology.Growth, *biology.Growth.model_fields),
                *keys("oldest_age"),
            ],
        ),
        "weight": ("Weight", weight),
        "maturity": ("Spawning", spawning),
        "mortality": ("Natural mortality", mortality),
        "fishing": ("Today's fishing", fishing),
        "today": ("Today's rule", today),
        "size": ("Size of the lake (optional)", size),
    }
    return [
        choice("units", "Units", UNITS),
        select(
            {"act": "species"},
            "Species",
            {name: name for name in SPECIES} | {"other": "Another species"},
        ),
        html.Div([fold(f"lake-{key}", *each) for key, each in folds.items()]),
    ]


def _trips(where: str) -> list[Component]:
    quantities = {"legal_catch": rule.LEGAL_CATCH, "dispersion": rule.DISPERSION}
    return [number_field(f"trips.{key}", each, copy=where) for key, each in quantities.items()]


def chosen_rule() -> list[Component]:
    limits = [
        *shared.length_limit(),
        *fields_of(RULE, rule.AnglingRule, bag_limit="none"),
        when("trips", *_trips("rule")),
    ]
    habits = [
        html.P("Leave a box empty if anglers would go on as they do today.", className="caption"),
        *fields_of(RULE, rule.AnglingRule, **dict.fromkeys(rule.HABITS, "as today")),
    ]
    stocking = [*fields_of(RULE, rule.AnglingRule, "stocked"), _note("stocking")]
    others = shared.other_measures(
        "Stocking, removal and more",
        fold("habits", "If anglers change", habits),
        fold("stocking", "Stocking", stocking),
        shared.removal_fold(),
        shared.young_fold(),
        shared.schedule_fold(),
    )
    return [html.Div([_note("today"), fold("limits", "Limits", limits), others])]


def unknowns() -> list[Component]:
    entered_as = {
        "compensation": [
            slider_field(
                "recruitment.compensation", biology.COMPENSATION, (2, 50), 0.5, label="Best guess"
            ),
            select(bound("recruitment.form", "choice"), "Curve", FORMS),
        ],
        "crowding": [slider_field("crowding", biology.CROWDING, (0, 0.6), label="Best guess")],
    }
    blocks = []
    for key in ("crowding", "compensation", "natural_mortality", "capture_rate"):
        quantity = QUANTITIES[key]
        ends = [
            number_field(
                f"plausible.{key}.{end}",
                replace(quantity, label=f"{quantity.label}: {word.lower()}"),
                word,
            )
            for end, word in enumerate(("From", "To"))
        ]
        kind = select({"act": f"range_{key}"}, f"Range of {key.replace('_', ' ')}", RANGES)
        parts = [
            html.Div([heading(quantity.label, quantity.help), kind], className="field"),
            when(f"own-{key}", *ends, kind="pair"),
            _note(key),
        ]
        blocks.append(html.Div([*parts, *entered_as.get(key, [])], className="unknown"))
    return [html.Div(blocks), *fields_of("plausible", Plausible, "count")]
