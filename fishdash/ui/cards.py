"""Cards: a chart with its downloads, an indicator, and a plain table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fishdash.ui.controls import PLAIN, aria, button, data, heading, icon
from fishdash.ui.markup import Element, element
from fishdash.ui.page import Chart

R = TypeVar("R")

_DOWNLOADS = {"png": "Picture (PNG)", "svg": "Drawing (SVG)", "csv": "Numbers (CSV)"}


class _ChartCard(html.Section):
    chart: object
    """Its Chart, by which a Page finds its charts."""


def chart_card(chart: Chart[R], *options: Component, size: str = "") -> Component:
    """`options` sit beside the title. `size` is "tall", "short" or "small"."""
    items = [
        html.Button(
            text,
            type="button",
            className="tool",
            **data(action="download", chart=chart.key, format=extension),
        )
        for extension, text in _DOWNLOADS.items()
    ]
    opener = html.Summary(
        icon("download"), className="tool", **aria(label=f"Download: {chart.title}")
    )
    menu = html.Details([opener, html.Div(items, className="menu")], className="download drop-down")
    hint = [html.Span(chart.hint, className="hint")] if chart.on_click else []
    clickable = " clickable" if chart.on_click else ""
    late = " late" if chart.late and not chart.in_a_drag else ""
    section = _ChartCard(
        [
            html.Div(
                [html.H2(chart.title), *hint, html.Div(options, className="options"), menu],
                className="card-head",
            ),
            # assets/charts.js draws in this.
            html.Div(id=f"{chart.key}-frame", className="graph-frame"),
            html.Div(id=f"{chart.key}-legend", className="legend", **PLAIN),
            html.P(id=f"{chart.key}-caption", className="caption", **PLAIN),
        ],
        id=f"{chart.key}-card",
        className=f"card chart result {size}{clickable}{late}",
    )
    section.chart = chart
    return section


def keyed(*charts: Chart[R]) -> dict[str, Chart[R]]:
    return {chart.key: chart for chart in charts}


def side_by_side(*cards: Component) -> Component:
    return html.Div(cards, className="columns")


def short_charts(charts: Mapping[str, Chart[R]], *keys: str) -> Component:
    return side_by_side(*(chart_card(charts[key], size="short") for key in keys))


def card(title: str, *contents: Component) -> Component:
    return html.Section([html.H2(title), *contents], className="card form")


def with_aside(main: Component, aside: Component) -> Component:
    """A wide column, with a narrow one beside it."""
    return html.Div([main, aside], className="columns with-aside")


def row_card(*controls: Component) -> Component:
    """A card with no title, whose controls stand in a row."""
    return html.Section(controls, className="card in-a-row")


def button_row(*buttons: Component) -> Component:
    return html.Div(buttons, className="options")


def finding(key: str, *more: Component) -> Component:
    """A tab's own answer, which comes before its charts even on a phone."""
    return html.Section(
        [html.P(id=key, className="finding result"), *more], className="card leading"
    )


def indicator(key: str, title: str, help_text: str) -> Component:
    return html.Div(
        [heading(title, help_text), html.Div(id=key, **PLAIN)], className="card indicator"
    )


def indicators(*cards: Component) -> Component:
    return html.Div(cards, className="indicators result")


def reading(value: str, detail: str, *extra: Element) -> list[Element]:
    """What an indicator shows."""
    row = [element("Span", value, "reading"), *extra]
    return [element("Div", row, "reading-row"), element("Div", detail, "detail")]


def gauge(value: float) -> Element:
    """A bar from a tick at 1 towards the value, squeezed so that any value fits."""
    offset = 50 * (value - 1) / (abs(value - 1) + 0.2)
    style = {"left": f"{50 + min(offset, 0):.1f}%", "width": f"{abs(offset):.1f}%"}
    bar = element("Span", None, "above" if value > 1 else "below", style=style)
    return element("Span", bar, "gauge", **aria(hidden="true"))


def plain_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Component:
    """One component however many cells it has, which keeps live updates quick."""
    table = {"head": list(headers), "body": [list(row) for row in rows]}
    return html.Div(dmc.Table(data=table, className="plain-table"), className="scrolls", tabIndex=0)


def job_bar() -> Component:
    """Starts, shows and cancels the open tab's long job; see assets/jobs.js."""
    parts = [
        button("Run", "start-job", main=True, id="job-start"),
        html.Span(
            "This is long work, so it waits until you ask.", id="job-hint", className="caption"
        ),
        html.Progress(id="job-progress", value="0", max=1, **aria(label="Progress")),
        button("Cancel", "cancel-job", id="job-cancel"),
    ]
    return html.Div(parts, className="job-bar options")
