"""The table of length classes, which the explorer and the thinning page share."""

from dash import html
from dash.development.base_component import Component

from fishdash.pages.management.controls import UNITS
from fishdash.scenario.length import inputs
from fishdash.ui import controls
from fishdash.ui.cards import with_aside
from fishdash.ui.controls import caption
from fishdash.ui.grid import Rows, list_grid

_COLUMNS = {
    "length": inputs.LENGTH,
    "survival": inputs.SURVIVAL,
    "fecundity": inputs.FECUNDITY,
    "initial": inputs.INITIAL,
}
_ROWS = Rows(
    inputs.FEWEST_CLASSES, inputs.MOST_CLASSES, rising="length", linked=("removal", "stocking")
)


def class_table() -> Component:
    lake = [
        controls.text_field("name", "Name of this scenario"),
        controls.choice("units", "Units", UNITS),
        controls.number_field("mass_coefficient", inputs.MASS_COEFFICIENT),
        controls.number_field("mass_exponent", inputs.MASS_EXPONENT),
        caption(
            "A fish weighs, in grams, the coefficient × its length in millimetres to the exponent."
        ),
    ]
    classes = html.Section(list_grid("classes", _COLUMNS, _ROWS), className="card")
    return with_aside(classes, html.Section(lake, className="card form"))
