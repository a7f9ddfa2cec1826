"""The survey page's controls: the file, the fish to study, and what the fit needs to be told."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fishdash.pages.management.controls import UNITS
from fishdash.pages.survey import published, questions
from fishdash.scenario.species import CLASSES, SPECIES
from fishdash.scenario.survey import inputs
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.rows import MOST_KEPT_COLUMNS
from fishdash.ui.controls import (
    aria,
    bound,
    button,
    choice,
    data,
    fields_of,
    fold,
    select,
    slider_field,
    when,
)

PICKERS = MOST_KEPT_COLUMNS - 1
OTHER_SPECIES = "other"


def _file() -> Component:
    paste = html.Textarea(
        placeholder="or paste its rows here",
        rows=1,
        className="paste-box",
        **aria(label="Paste a survey's rows"),
        **data(paste="fish"),
    )
    upload = button("Upload a survey", "upload", main=True, part="fish")
    needs = "CSV or Excel: a row for each fish, a tally or an age-length key, and perhaps the nets."
    parts = [html.Div([upload, paste], className="upload"), html.P(needs, className="caption")]
    return html.Div(parts, className="form")


def _stages(key: str) -> Component:
    return dmc.MultiSelect(
        id=bound(key, "choice"), label=f"Counted as {key}", data=[], value=[], size="xs"
    )


def controls() -> list[Component]:
    species = {name: name for name in SPECIES} | {OTHER_SPECIES: "Another species"}
    picked = [
        *(when(f"pick-{k}", select({"act": f"pick_{k}"}, "", {})) for k in range(PICKERS)),
        select({"act": "species"}, "Standards for", species),
    ]
    assumed = [
        slider_field("sampled_from", inputs.SAMPLED_FROM, (0, 400), 1),
        *fields_of("", SurveyInputs, "oldest_age"),
        *fields_of(
            "baseline",
            inputs.SurveyedRule,
            "vulnerable_length",
            "release_mortality",
            "illegal_kept",
        ),
    ]
    ages = [
        *fields_of("catch_curve", inputs.CatchCurve, "first_age", "last_age"),
        *fields_of("", SurveyInputs, "bin_width"),
    ]
    sizes = fields_of("", SurveyInputs, *(f"{k}_length" for k in CLASSES))
    sizes += fields_of("fork_to_total", inputs.ForkToTotal, slope="none", intercept="0")
    folds = [
        published.form(),
        fold("assumed", "Other settings of the fit", assumed),
        fold("curve", "Catch curve", ages),
        when("staged", fold("stages", "Maturity", [_stages("mature"), _stages("immature")])),
        fold("classes", "Size classes", sizes),
    ]
    return [
        _file(),
        html.Div(picked, className="form pickers"),
        questions.form(),
        button(
            "Try a rule on this lake", "act", main=True, id="carry", act="carry", other="fishery"
        ),
        button(
            "Change survival on this lake",
            "act",
            id="carry-to-survival",
            act="carry_to_survival",
            other="fishery",
        ),
        fold("more", "More settings", [choice("units", "Units", UNITS), html.Div(folds)]),
    ]
