"""What a page must say about itself. Everything else is done for it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

from dash.development.base_component import Component

from fishdash.figures.draw import Figure
from fishdash.figures.theme import Theme
from fishdash.scenario.base import Scenario
from fishdash.scenario.catalogue import PRESETS
from fishdash.tables.write import Columns

R = TypeVar("R")

Panels = Mapping[str, tuple[str, list[Component]]]
"""Each tab's title and contents."""

MANAGING, PAPER, OTHERS = GROUPS = "Managing a lake", "The crowding model", "Other models"

Message = Mapping[str, Any]

Props = list[tuple[str | dict[str, Any], dict[str, Any]]]
"""Components' ids, each with new properties."""


@dataclass(frozen=True)
class Chart(Generic[R]):
    """`on_click` turns a clicked x and y into new values for some of the scenario's keys.

    Such a chart sets `clickanywhere`, and clicks snap to the grid of its first trace.
    """

    key: str
    title: str
    figure: Callable[[R, Theme], Figure]
    table: Callable[[R], Columns]
    on_click: Callable[[R, float, float], Mapping[str, Any]] | None = None
    hint: str = "Click to go there"
    late: bool = False
    tab: str = ""


class Done(NamedTuple):
    """New values for some of the scenario's keys, and perhaps a notice: a title, then lines.

    An action that `opens` a whole scenario goes to the `page` with that path, or its model's.
    With only a `page`, the changes are to the scenario that is there.
    """

    changes: Mapping[str, Any]
    notice: Sequence[str] = ()
    opens: Mapping[str, Any] | None = None
    page: str | None = None


class File(NamedTuple):
    """A download, whose `name` follows the scenario's. In HTML, the browser puts a picture of
    each of the `figures` wherever there is `src="figure:KEY"`.
    """

    name: str
    content: bytes
    figures: Mapping[str, Figure] | None = None


@dataclass(frozen=True, eq=False)
class Page(Generic[R]):
    """A screen for one model, whose scenarios give results of type R.

    Its `title` is the question that it answers, and `group` its heading in the navigation.
    `about` says in a line what the model is.
    It opens on the first of its `presets`. Of its
    `tabs`, the one named at the place `open_tab` has its charts drawn; `updates` fills in the rest.
    What is slower comes after those, from `late` and in charts marked so.
    A tab's own `tab_controls` go above the others while it is open, where a phone keeps them in
    view with its chart.
    `mathematics` writes out its equations with the present numbers.
    `complete` gives values for optional keys that the page's controls need. `actions` are
    done by name for a button or list, with its value. `files` are made by name, from a
    result and the address of its link. `jobs` names the long job that a tab shows.
    """

    path: str
    group: str
    title: str
    subject: str
    presets: Sequence[str]
    controls: Sequence[Component]
    tabs: Panels
    updates: Callable[[R, Theme], Props]
    mathematics: Callable[[R], list[Component]]
    about: str = ""
    tab_controls: Mapping[str, Sequence[Component]] = field(default_factory=dict)
    indicators: Component | None = None
    late: Callable[[R], Props] | None = None
    open_tab: str = "view.tab"
    complete: Callable[[Any], Mapping[str, Any]] | None = None
    actions: Mapping[str, Callable[[R, Any], Done]] = field(default_factory=dict)
    files: Mapping[str, Callable[[R, str], File]] = field(default_factory=dict)
    jobs: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def charts(self) -> list[Chart[R]]:
        return [
            replace(part.chart, tab=tab)
            for tab, (_, panel) in self.tabs.items()
            for part in parts_of(panel)
            if hasattr(part, "chart")
        ]

    @cached_property
    def parts(self) -> list[str]:
        """The names by which a lesson can show a chart, an indicator or a table."""
        contents = [self.indicators, *(panel for _, panel in self.tabs.values())]
        cards = [
            each for each in parts_of(contents) if "card" in getattr(each, "className", "").split()
        ]
        ids = (
            [p.id for p in parts_of(each) if isinstance(getattr(p, "id", None), str)]
            for each in cards
        )
        return [
            "answer",
            "reason",
            *(
                each[0].removesuffix("-card")
                for each in ids
                if each and not each[0].startswith(("if-", "job-"))
            ),
        ]

    def tab(self, result: Any) -> str:
        return str(attrgetter(self.open_tab)(result))

    def chart(self, key: str) -> Chart[R]:
        return {chart.key: chart for chart in self.charts}[key]

    @property
    def name(self) -> str:
        return self.path or "explorer"

    @property
    def model(self) -> str:
        return str(PRESETS[self.presets[0]].scenario["model"])

    def completed(self, scenario: Scenario) -> Scenario:
        missing = self.complete(scenario) if self.complete else {}
        return scenario.check({**scenario.to_dict(), **missing}) if missing else scenario

    def run(self, scenario: Scenario, finished_job: Mapping[str, Any] | None) -> Any:
        """The scenario's result, given what the browser has kept of a long job."""
        result = scenario.run()
        for name in self.jobs.values() if finished_job else ():
            result.job(name).offer(finished_job or {})
        return result


def parts_of(part: Any) -> Iterator[Any]:
    """Every component in a component or a list, itself included."""
    if isinstance(part, Component):
        yield part
        yield from parts_of(getattr(part, "children", None))
    elif isinstance(part, list | tuple):
        for each in part:
            yield from parts_of(each)
