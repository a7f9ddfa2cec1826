"""A page of sliders for whichever rates a scenario has. Their places are kept in its view."""

import math
from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from fishdash.scenario.grids import RATES_PER_PAGE, Rate, RatesView
from fishdash.ui import controls
from fishdash.ui.page import Props

_PAGER = "view.rate_page"
_PLACES = [f"{{view.sliders.{slot}.place}}" for slot in range(RATES_PER_PAGE)]


def rate_sliders(title: str, help_text: str) -> Component:
    ids = [(controls.bound(place, "slider"), controls.bound(place, "number")) for place in _PLACES]
    rows = controls.slider_rows("rate", ids, _PAGER, (0, 1), 0.005)
    return html.Div([controls.sliders_heading(title, help_text), rows], className="wide-names")


def rate_view(view: RatesView, rates: Sequence[Rate]) -> dict[str, Any]:
    """The scenario's `view`, if its sliders must change."""
    if (sliders := view.sliders_for(rates)) == view.sliders:
        return {}
    return {"view": view.model_copy(update={"sliders": sliders}).model_dump()}


def rate_props(view: RatesView, rates: Sequence[Rate]) -> Props:
    shown = view.paged(rates)
    props = controls.slider_page_props("rate", RATES_PER_PAGE, _PAGER, len(rates), len(shown))
    for slot, (rate, slider) in enumerate(zip(shown, view.sliders, strict=True)):
        step = float(f"{5 * 10.0 ** math.floor(math.log10(slider.top) - 2.69):.1g}")
        whole_steps = math.floor(min(slider.top, rate.most) / step + 1e-9)
        top = max(float(f"{whole_steps * step:.12g}"), step)
        slider_props = {"thumbLabel": rate.label, "max": top, "step": step}
        props += [
            (f"rate-name-{slot}", {"children": rate.label, "title": rate.label}),
            (controls.bound(_PLACES[slot], "slider"), slider_props),
            (controls.bound(_PLACES[slot], "number"), controls.aria(label=rate.label)),
        ]
    return props
