"""Controls bound to a place in the scenario.

A control's id names its place, such as "view.scale", and how its value is read. A part in
braces is looked up in the scenario: "{view.rule}.capture_rate" follows the chosen rule.
assets/controls.js keeps all the controls on one place in step, so none needs a callback.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component
from pydantic import BaseModel

from fishdash.scenario.fields import Quantity
from fishdash.ui.page import Panels, Props

SCALES = {"linear": "Linear", "log": "Log"}
CURVES = {"beverton_holt": "Beverton-Holt", "ricker": "Ricker"}

ControlId = dict[str, str | int]


def bound(path: str, kind: str, slot: int = -1, pager: str = "", copy: str = "") -> ControlId:
    """The id of a control. With a `slot`, it edits that entry of the list's current page.

    `copy` tells apart controls that are otherwise the same.
    """
    return {"bind": path, "kind": kind, "slot": slot, "pager": pager, "copy": copy}


def shown_only(conditions: Mapping[str, bool]) -> Props:
    return [(key, {"hidden": not holds}) for key, holds in conditions.items()]


def shown_when(conditions: Mapping[str, bool]) -> Props:
    """Show each `when` whose condition holds, and hide the others."""
    return shown_only({f"if-{condition}": holds for condition, holds in conditions.items()})


def children_props(contents: Mapping[str, object]) -> Props:
    """New contents for the component with each id."""
    return [(key, {"children": value}) for key, value in contents.items()]


def when(condition: str, *contents: Component, kind: str = "form") -> Component:
    """Hidden until a page's updates show `if-CONDITION`."""
    return html.Div(contents, id=f"if-{condition}", className=kind, hidden=True)


def caption(text: str | None = None, **props: Any) -> Component:
    """A note in small print. One with an `id` and no text is filled by a page's updates."""
    return html.P(text, className="caption", **props)


def icon(name: str) -> Component:
    return html.Span(className=f"icon icon-{name}", **aria(hidden="true"))


def aria(**values: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in values.items()}


def data(**values: str) -> dict[str, Any]:
    return {f"data-{name}": value for name, value in values.items()}


PLAIN: dict[str, Any] = {"data-plain": ""}
"""Marks an element whose children assets/elements.js writes. They must be plain HTML components."""


def switch(text: str, name: str) -> Component:
    """A button that gives the page's body the class `name`, or takes it away."""
    marks = data(action="switch", name=name) | aria(pressed="false")
    return html.Button(text, type="button", className=f"switch for-{name}", **marks)


def heading(text: str, help_text: str, *beside: Component) -> Component:
    """Its help shows under a resting mouse, and on the page while "Explain" is pressed."""
    parts = [html.Span(text, title=help_text), *beside, html.P(help_text, className="explanation")]
    return html.Div(parts, className="control-heading")


def sliders_heading(text: str, help_text: str, *beside: Component) -> Component:
    """For rows of sliders, whose values are plain text until "Type values" is pressed."""
    return heading(text, help_text, *beside, switch("Type values", "typing"))


def number_box(
    box_id: ControlId, name: str, placeholder: str = "", help_text: str = ""
) -> Component:
    """Text rather than a number input, which would round, clamp or drop what was typed."""
    return dmc.TextInput(
        id=box_id,
        size="xs",
        debounce=True,
        value="",
        placeholder=placeholder,
        className="number-box",
        **aria(label=name, description=help_text),
    )


def number_field(
    path: str, quantity: Quantity, label: str = "", empty: str = "", copy: str = ""
) -> Component:
    """A length or a mass is typed in the scenario's units. `empty` says what no value means."""
    name = label if quantity.dimension and label else quantity.label
    box = number_box(
        bound(path, quantity.dimension or "number", copy=copy), name, empty, quantity.help
    )
    return html.Div([heading(label or quantity.label, quantity.help), box], className="field")


def fields_of(place: str, part: type[BaseModel], *keys: str, **optional: str) -> list[Component]:
    """A box for each of some keys of a scenario or its part. `optional` says what empty means."""
    return [
        number_field(f"{place}.{key}".lstrip("."), part.model_fields[key].metadata[0], empty=empty)
        for key, empty in (dict.fromkeys(keys, "") | optional).items()
    ]


def text_field(path: str, label: str, lines: int = 1, copy: str = "") -> Component:
    options = {"label": label, "debounce": True, "value": "", "size": "xs"}
    if lines > 1:
        return dmc.Textarea(
            id=bound(path, "text", copy=copy), autosize=True, minRows=lines, **options
        )
    return dmc.TextInput(id=bound(path, "text", copy=copy), **options)


def slider_field(
    path: str,
    quantity: Quantity,
    span: tuple[float, float] = (0, 1),
    step: float = 0.01,
    *,
    label: str = "",
    log: bool = False,
) -> Component:
    """A slider over the useful `span`, and a box that takes any allowed value."""
    low, high = (math.log10(end) if log else end for end in span)
    name = label if quantity.dimension and label else quantity.label
    slider = _slider(bound(path, "log" if log else "slider"), name, low, high, step)
    if low < 0 < high and not log:
        slider.marks, slider.startPointValue = [{"value": 0}], 0
    return html.Div([number_field(path, quantity, label), slider], className="slider-field")


def halving_field(path: str, label: str, help_text: str, span: tuple[float, float]) -> Component:
    """For a value per gram, which is shown as the mass that it is one over. So is the `span`."""
    box = number_box(bound(path, "per-mass"), label, help_text=help_text)
    slider = _slider(bound(path, "per-log"), label, math.log10(span[0]), math.log10(span[1]), 0.05)
    field = html.Div([heading(label, help_text), box], className="field")
    return html.Div([field, slider], className="slider-field")


def select(
    select_id: ControlId, label: str, options: Mapping[str, str], placeholder: str = ""
) -> Component:
    """`select_id` is a bound one, or {"act": name} for a list that does a page's action."""
    return dmc.Select(
        id=select_id,
        label=label,
        data=select_options(options),
        placeholder=placeholder,
        allowDeselect=False,
        searchable=len(options) > 30,
        size="xs",
        maxDropdownHeight=360,
        className="inline-select",
    )


def choice_list(path: str, label: str, options: Mapping[str, str]) -> Component:
    """A drop-down list that sets the value at a place in the scenario."""
    return select(bound(path, "choice"), label, options)


def flag(path: str, label: str, yes: str, no: str) -> Component:
    return select(bound(path, "flag"), label, {"true": yes, "false": no})


def slider_span(least: float) -> dict[str, float]:
    """A round end at or above `least`, and a round step of about a two-hundredth of it."""
    scale = 10.0 ** math.floor(math.log10(max(least, 1e-200)))
    return {
        "max": float(f"{math.ceil(least / scale * 2) / 2 * scale:.3g}"),
        "step": float(f"{scale / (100 if least < 3 * scale else 20):.1g}"),
    }


def select_options(options: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in options.items()]


def button(
    text: str, action: str, *, main: bool = False, id: str = "", **details: str
) -> Component:
    """`action` names a handler in the browser's `fishdash.actions`, which is given the details."""
    look = "action-button main" if main else "action-button"
    marks: dict[str, Any] = data(action=action, **details) | ({"id": id} if id else {})
    return html.Button(text, type="button", className=look, **marks)


def act_button(text: str, act: str, *, main: bool = False, **details: str) -> Component:
    """A button that does the page's action of that name, which is given any `value`."""
    return button(text, "act", main=main, act=act, **details)


def fold(key: str, title: str, contents: Sequence[Component]) -> Component:
    """A section that folds away. A page's updates fill `KEY-state`, and may give "folds" the
    keys to `open` whenever what they are `about` changes.

    The state is read while the fold is shut, so it must name each setting that is not as usual.
    """
    summary = html.Summary([title, html.Span(id=f"{key}-state", className="detail")])
    return html.Details([summary, html.Div(contents, className="form")], id=key, className="fold")


def slider_row(
    key: str, slot: int, slider: ControlId, box: ControlId, span: tuple[float, float], step: float
) -> Component:
    """A name, a slider and a box. It is hidden until a page's updates show and name it."""
    name = html.Span(id=f"{key}-name-{slot}", className="slider-name")
    parts = [name, _slider(slider, "", *span, step), number_box(box, "")]
    return html.Div(parts, id=f"{key}-row-{slot}", className="slider-row", hidden=True)


def slider_rows(
    key: str,
    ids: Sequence[tuple[ControlId, ControlId]],
    pager: str,
    span: tuple[float, float],
    step: float,
) -> Component:
    """A named slider and box for each pair of ids, and a control that turns their page."""
    rows = [slider_row(key, slot, *pair, span, step) for slot, pair in enumerate(ids)]
    pages = dmc.Pagination(
        id=bound(pager, "choice"), total=1, value=1, size="xs", siblings=1, hideWithOnePage=True
    )
    return html.Div([*rows, pages], className="slider-list")


def slider_page_props(key: str, slots: int, pager: str, count: int, shown: int) -> Props:
    """Hide the spare rows, and count the pages of `count` entries."""
    rows = shown_only({f"{key}-row-{slot}": slot < shown for slot in range(slots)})
    return [(bound(pager, "choice"), {"total": -(-count // slots)}), *rows]


def slider_list(path: str, quantity: Quantity, step: float, slots: int, pager: str) -> Component:
    """Sliders for one page of a list. `slider_list_props` names them."""
    ids = [
        (bound(path, "slider", slot, pager), bound(path, "number", slot, pager))
        for slot in range(slots)
    ]
    return slider_rows(path, ids, pager, (quantity.low, quantity.high), step)


def slider_list_props(
    path: str,
    quantity: Quantity,
    slots: int,
    pager: str,
    count: int,
    names: Mapping[int, tuple[str, str]],
) -> Props:
    """Properties for a list of `count` entries. `names` has each shown entry's name and colour."""
    props = slider_page_props(path, slots, pager, count, len(names))
    for slot, (index, (name, colour)) in enumerate(names.items()):
        subject = quantity.subject((index,))
        props += [
            (f"{path}-name-{slot}", {"children": name}),
            (bound(path, "slider", slot, pager), {"thumbLabel": subject, "color": colour}),
            (bound(path, "number", slot, pager), aria(label=subject)),
        ]
    return props


def choice(path: str, name: str, options: Mapping[str, str], copy: str = "") -> Component:
    return dmc.SegmentedControl(
        id=bound(path, "choice", copy=copy),
        data=select_options(options),
        size="xs",
        **aria(label=name),
    )


def tabs(path: str, panels: Panels) -> Component:
    titles = dmc.TabsList([dmc.TabsTab(title, value=key) for key, (title, _) in panels.items()])
    contents = [dmc.TabsPanel(content, value=key) for key, (_, content) in panels.items()]
    return dmc.Tabs([titles, *contents], id=bound(path, "choice"), keepMountedMode="display-none")


def _slider(slider_id: ControlId, name: str, low: float, high: float, step: float) -> dmc.Slider:
    return dmc.Slider(
        id=slider_id,
        min=low,
        max=high,
        step=step,
        value=low,
        updatemode="drag",
        label=None,
        size="sm",
        thumbSize=16,
        thumbLabel=name,
    )
