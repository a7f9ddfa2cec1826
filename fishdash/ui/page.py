"""What a page must say about itself. Everything else is done for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from dash.development.base_component import Component

from fishdash.figures.base import Figure
from fishdash.figures.theme import Theme
from fishdash.tables.write import Columns

R = TypeVar("R")

Props = list[tuple[str | dict[str, Any], dict[str, Any]]]
"""Components' ids, each with new properties."""


@dataclass(frozen=True)
class Chart(Generic[R]):
    """`on_click` turns a clicked x and y into new values for some of the scenario's keys.

    Such a chart sets `clickanywhere`, and clicks snap to the grid of its first trace.
    """

    key: str
    title: str
    tab: str
    figure: Callable[[R, Theme], Figure]
    table: Callable[[R], Columns]
    on_click: Callable[[R, float, float], Mapping[str, Any]] | None = None


@dataclass(frozen=True)
class Page(Generic[R]):
    """A screen for one model, whose scenarios give results of type R.

    `texts` fills in everything but the charts. Only the charts on the tab that `tab`
    names are drawn. `presets` are the page's examples, and it opens on the first.
    """

    path: str
    title: str
    presets: Sequence[str]
    controls: Sequence[Component]
    indicators: Component
    body: Component
    charts: Sequence[Chart[R]]
    tab: Callable[[R], str]
    texts: Callable[[R, Theme], Props]

    def chart(self, key: str) -> Chart[R]:
        return {chart.key: chart for chart in self.charts}[key]
