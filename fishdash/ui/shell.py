"""The frame around every page: examples, the answer, and messages."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from fishdash.figures.draw import FONT
from fishdash.lessons.tasks import MEASURES
from fishdash.scenario.base import Result, Scenario
from fishdash.scenario.catalogue import PRESETS, load_preset
from fishdash.scenario.files import LARGEST_FILE
from fishdash.scenario.units import SYSTEMS
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import MOST_FILES, NO_TABLE
from fishdash.ui import classroom
from fishdash.ui.controls import PLAIN, aria, data, switch, tabs, when
from fishdash.ui.grid import GridFrame
from fishdash.ui.header import header, starts
from fishdash.ui.page import Page, Props, ids_of, parts_of
from fishdash.version import VERSION

_THEME = {
    "fontFamily": FONT,
    "primaryColor": "cyan",
    "primaryShade": {"light": 9, "dark": 9},
    "defaultRadius": "md",
    # A list opening within the page would widen it for a moment, and a phone would scroll.
    # One that is shut is not made, so the page loads sooner.
    "components": {
        name: {"defaultProps": {"floatingStrategy": "fixed", "keepMounted": False}}
        for name in ("Combobox", "Tooltip")
    },
    "colors": {
        "dark": [
            "#e3e8ec", "#c2cbd2", "#a3aeb7", "#7d8992", "#414d57",
            "#313b44", "#252f37", "#1d252c", "#151b21", "#0f1418",
        ]
    },
}  # fmt: skip

_EXAMPLE = {"act": "example"}

_ROOM_FOR_NAME = 36


def root() -> Component:
    """What is sent before the address is known."""
    notices = dmc.NotificationContainer(
        id="notices", position="bottom-right", notificationMaxHeight=560
    )
    parts = [dcc.Location(id="address"), notices, dcc.Store(id="layout"), html.Div(id="screen")]
    return dmc.MantineProvider(parts, theme=_THEME, defaultColorScheme="auto")


def screen(page: Page[Result], pages: Sequence[Page[Result]], prefix: str) -> list[Component]:
    examples = _examples(page)
    body = [page.indicators, tabs(page.open_tab, page.tabs)]
    for_tabs = [
        when(f"tab-{tab}", html.H2(page.tabs[tab][0]), *own, kind="form for-tab")
        for tab, own in page.tab_controls.items()
    ]
    side = [examples, *for_tabs, *page.controls]
    ids = [each for each in ids_of([side, body]) if isinstance(each, dict)]
    frames = [each for each in parts_of([side, body]) if isinstance(each, GridFrame)]
    settings = {
        "controls": [each for each in ids if "bind" in each],
        "grids": {each.name: each.grid.to_plotly_json() for each in frames},
        "page": page.path,
        "name": page.name,
        "prefix": prefix,
        "paths": {each.name: each.path for each in pages},
        "goals": MEASURES.get(page.name, {}),
        "parts": page.parts,
        "glossary": classroom.GLOSSARY,
        "homes": {each.model: each.path for each in reversed(pages)},
        "acts": [each for each in ids if "act" in each],
        "example": _example(page, page.presets[0]),
        "units": {
            name: {"length": [each.length, each.mm], "mass": [each.mass, each.grams]}
            for name, each in SYSTEMS.items()
        },
        "largestFile": LARGEST_FILE,
        "largestTable": MAIN_TABLES[page.model].limits.size
        if page.model in MAIN_TABLES
        else LARGEST_FILE,
        "mostFiles": MOST_FILES,
        "noTable": NO_TABLE,
    }
    problems = html.Div(id="problems", className="problems", role="alert")
    marks = aria(live="polite") | PLAIN
    sentence = html.H1("Working it out…", id="answer", className="result", **marks)
    about = [html.P(page.about, className="about")] if page.about else []
    answer = html.Div([*about, problems, page.lead, sentence], className="answer")
    # On a phone the examples move to the end, and this must still come after them.
    version = html.P(f"fishdash {VERSION}", id="version", className="caption", style={"order": 9})
    controls = html.Div([classroom.lesson_panel(), *side, version], className="controls")
    reason = html.Div(id="reason", className="reason result", **PLAIN)
    results = html.Div([reason, *body], className="results", tabIndex=-1)
    more = html.Button(
        "More room for results", id="more-room", type="button", **data(action="more-room")
    )
    stage = html.Div([answer, results, more], className="stage")
    return [
        header(page, pages, prefix),
        starts(prefix),
        html.Main([controls, stage, classroom.presenter_bar()], className=f"page on-{page.name}"),
        *classroom.panels(),
        html.Div(id="connection", className="connection", role="status"),
        dcc.Store(id="settings", data=settings),
    ]


def not_found(prefix: str) -> list[Component]:
    way_back = html.A("Go to the explorer", href=prefix)
    return [html.Main([html.H1("There is no page here"), way_back], className="not-found")]


def example_props(page: Page[Result], scenario: Scenario) -> Props:
    """Show the example that a scenario came from. Once edited, it can be chosen afresh."""
    name, values = scenario.name, scenario.to_dict()
    preset = next((PRESETS[key] for key in page.presets if PRESETS[key].name == name), None)
    edited = preset and any(
        values.get(key) != value
        for key, value in _example(page, preset.key).items()
        if key != "view"
    )
    placeholder = f"{name} (edited)" if edited else name or "Your own scenario"
    choice = {"value": preset.key if preset and not edited else None, "placeholder": placeholder}
    long_name = name if len(name) > _ROOM_FOR_NAME else ""
    notice = preset.notice if preset else long_name
    return [(_EXAMPLE, choice), ("example-notice", {"children": notice})]


@cache
def _example(page: Page[Result], key: str) -> dict[str, Any]:
    return page.completed(load_preset(key)).to_dict()


def _examples(page: Page[Result]) -> Component:
    groups = groupby((PRESETS[key] for key in page.presets), key=lambda preset: preset.group)
    options = [
        {"group": group, "items": [{"value": each.key, "label": each.name} for each in presets]}
        for group, presets in groups
    ]
    select = dmc.Select(
        id=_EXAMPLE,
        label="Start from an example",
        data=options,
        allowDeselect=False,
        maxDropdownHeight=520,
        classNames={"label": "control-heading"},
    )
    notice = html.P(id="example-notice", className="notice")
    return html.Div([switch("Explain", "explaining"), select, notice], className="examples")
