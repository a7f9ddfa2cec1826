"""The top of every page: the three starts, the menus of pages, and the tools."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fishdash.scenario.base import Result
from fishdash.ui.controls import aria, data, icon
from fishdash.ui.page import GROUPS, Page


class _Tool(NamedTuple):
    action: str
    text: str
    hint: str


_STARTS = [
    ("Teach or learn", "Short lessons, from logistic growth on", "population?lessons"),
    ("Manage a lake", "From your survey file to advice", "survey"),
    ("Explore the paper", "Crowding, collapse and stunted fish", ""),
]

_START = _Tool("starts", "Start", "Three ways in, by what you want to do")
_LESSONS = _Tool("lessons", "Lessons", "Short lessons on the live pages")
_EXAMPLES = _Tool("examples", "Examples", "Start from an example")
_UNDO = _Tool("undo", "Undo", "Undo the last change (Ctrl+Z)")
_SHARING = [
    _Tool("present", "Present", "Large type for a projector, playing through time, and a QR code"),
    _Tool("link", "Copy link", "Copy a link that holds everything on this page"),
]
_MORE = [
    _Tool("open", "Open", "Open a scenario file, or import a table"),
    _Tool("save", "Save", "Save this scenario as a file"),
    _Tool("redo", "Redo", "Redo what was undone (Ctrl+Shift+Z)"),
    _Tool("reset", "Reset", "Go back to the example, file or link that you opened"),
    _Tool("mathematics", "Maths", "Show the mathematics, with the present numbers, and a glossary"),
    _Tool("forget", "Forget my data", "Remove all that fishdash keeps in this browser"),
]


def header(page: Page[Result], pages: Sequence[Page[Result]], prefix: str) -> Component:
    """A phone has a button for the examples, and has the tools for sharing under More."""
    name = html.Span("fishdash", className="brand-text")
    brand = html.Span([icon("fish"), name], className="brand")
    start = _button(_START, id="start-tool", **aria(expanded="false", controls="starts"))
    menus = html.Nav([_menu(group, page, pages, prefix) for group in GROUPS], **aria(label="Pages"))
    tools = [
        _button(_LESSONS),
        _button(_EXAMPLES, "narrow-only"),
        *(_button(tool, "wide-only", id=tool.action) for tool in _SHARING),
        _button(_UNDO, id="undo"),
        _more(),
    ]
    parts = [brand, start, menus, html.Div(tools, className="tools")]
    return html.Header(parts, className="header")


def starts(prefix: str) -> Component:
    """assets/starts.js shows these on a first visit, and when Start is pressed."""
    links = [
        html.A([html.B(title), html.Span(detail, className="detail")], href=prefix + path)
        for title, detail, path in _STARTS
    ]
    close = html.Button(
        "✕",
        type="button",
        className="tool",
        **data(action="starts") | aria(label="Close the starts"),
    )
    parts = [html.P("What would you like to do?"), *links, close]
    return html.Nav(parts, id="starts", className="starts", **aria(label="Starts"))


def _button(tool: _Tool, kind: str = "", **more: Any) -> Component:
    return html.Button(
        [icon(tool.action), tool.text],
        title=tool.hint,
        type="button",
        className=f"tool {kind}",
        **data(action=tool.action),
        **more,
    )


def _more() -> Component:
    scheme = dmc.ColorSchemeToggle(
        lightIcon=html.Span([icon("moon"), "Dark"], className="tool"),
        darkIcon=html.Span([icon("sun"), "Light"], className="tool"),
        variant="transparent",
        className="scheme",
        **aria(label="Switch between light and dark"),
    )
    tools = [
        *(_button(tool, "narrow-only") for tool in _SHARING),
        *(_button(tool, id=f"{tool.action}-tool") for tool in _MORE),
        scheme,
    ]
    parts = [html.Summary("More", className="tool"), html.Div(tools, className="menu")]
    return html.Details(parts, className="more-tools drop-down")


def _menu(group: str, page: Page[Result], pages: Sequence[Page[Result]], prefix: str) -> Component:
    links = [
        html.A(
            [
                html.B(each.title),
                html.Span(each.subject, className="detail"),
                html.Span(f"For {each.audience}", className="audience"),
            ],
            href=prefix + each.path,
            **aria(current="page" if each is page else "false"),
        )
        for each in pages
        if each.group == group
    ]
    here = [html.B(page.title)] if page.group == group else []
    summary = html.Summary([html.Span(group), *here], className="here" if here else "")
    return html.Details([summary, html.Div(links, className="menu")], className="pages drop-down")
