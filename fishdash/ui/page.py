"""What a page must say about itself. Everything else is done for it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, NamedTuple, cast

from dash.development.base_component import Component
from typing_extensions import TypeVar

from fishdash.figures.draw import Figure
from fishdash.figures.theme import Theme
from fishdash.scenario.base import Result, Scenario
from fishdash.scenario.catalogue import PRESETS
from fishdash.scenario.jobs import KeptJob
from fishdash.tables.write import Columns

T = TypeVar("T")
R = TypeVar("R", bound=Result)
S = TypeVar("S", bound=Scenario, default=Any)

Panels = Mapping[str, tuple[str, list[Component]]]
"""Each tab's title and contents."""

MANAGING, TEXTBOOK, PAPER = GROUPS = "Managing a lake", "Textbook models", "The crowding model"

Props = list[tuple[str | dict[str, Any], dict[str, Any]]]
"""Components' ids, each with new properties."""


@dataclass(frozen=True)
class Chart(Generic[T]):
    """`on_click` turns a clicked x and y into new values for some of the scenario's keys.

    Such a chart sets `clickanywhere`, and clicks snap to the grid of its first trace.
    """

    key: str
    title: str
    figure: Callable[[T, Theme], Figure]
    table: Callable[[T], Columns]
    on_click: Callable[[T, float, float], Mapping[str, Any]] | None = None
    hint: str = "Click to go there"
    late: bool = False
    in_a_drag: Callable[[T, Theme], Figure] | None = None
    """For a `late` chart, a quicker figure that stands in for it while a slider moves."""
    tab: str = ""


class Question(NamedTuple):
    """A dialog with a title, lines of text, and a list of `items`, each a label and a value.

    `answers` has the scenario that each of its buttons opens. The first is the safe one.
    """

    title: str
    lines: Sequence[str]
    items: Sequence[tuple[str, str]]
    answers: Mapping[str, Mapping[str, Any]]


class Done(NamedTuple):
    """New values for some of the scenario's keys, and perhaps a notice: a title, then lines.

    An action that `opens` a whole scenario goes to the `page` with that path, or its model's.
    So does each answer to what it `asks`. With only a `page`, the changes are to the scenario
    that is there.
    """

    changes: Mapping[str, Any]
    notice: Sequence[str] = ()
    opens: Mapping[str, Any] | None = None
    page: str | None = None
    asks: Question | None = None


class File(NamedTuple):
    """A download, whose `name` follows the scenario's. In HTML, the browser puts a picture of
    each of the `figures` wherever there is `src="figure:KEY"`.
    """

    name: str
    content: bytes
    figures: Mapping[str, Figure] | None = None


@dataclass(frozen=True, eq=False)
class Page(Generic[R, S]):
    """A screen for one model, whose scenarios are of type S and give results of type R."""

    path: str
    """Its address, such as "fishery". The home page's is empty."""
    group: str
    """The heading that it is listed under in the navigation: one of GROUPS."""
    title: str
    """The question that it answers."""
    subject: str
    """A few words under that title in the navigation."""
    audience: str
    """Whom it is for, such as "a first course"."""
    presets: Sequence[str]
    """The keys of its examples. It opens on the first."""
    controls: Sequence[Component]
    tabs: Panels
    """Only the open tab has its charts drawn."""
    updates: Callable[[R, Theme], Props]
    """The texts, and everything else but the charts, that change with the scenario."""
    mathematics: Callable[[R], list[Component]]
    """Its equations, written out with the present numbers."""
    about: str = ""
    """A line that says what the model is."""
    lead: Component | None = None
    """What is said before the answer."""
    tab_controls: Mapping[str, Sequence[Component]] = field(default_factory=dict)
    """A tab's own controls. They go first while it is open, so a phone shows them by its chart."""
    indicators: Component | None = None
    """The row of main numbers above the tabs."""
    late: Callable[[R], Props] | None = None
    """Updates that are slow to work out. They are sent last, with the charts marked `late`."""
    open_tab: str = "view.tab"
    """The place in the result that names the open tab."""
    complete: Callable[[S], Mapping[str, Any]] | None = None
    """Values for the optional keys that a scenario lacks and the page's controls need."""
    actions: Mapping[str, Callable[[R, Any], Done]] = field(default_factory=dict)
    """What each button or list does, given the result and the JSON value that it sends."""
    files: Mapping[str, Callable[[R, str], File]] = field(default_factory=dict)
    """Its downloads by name. Each is made from the result and the address of its link."""
    jobs: Mapping[str, str] = field(default_factory=dict)
    """For each tab that shows a long job, the name of that job."""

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
        ids = ([key for key in ids_of(each) if isinstance(key, str)] for each in cards)
        return [
            "answer",
            "reason",
            *(
                each[0].removesuffix("-card")
                for each in ids
                if each and not each[0].startswith(("if-", "job-"))
            ),
        ]

    def tab(self, result: R) -> str:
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
        missing = self.complete(cast(S, scenario)) if self.complete else {}
        return scenario.check({**scenario.to_dict(), **missing}) if missing else scenario

    def run(self, scenario: Scenario, finished_job: KeptJob | None) -> R:
        """The scenario's result, given what the browser has kept of a long job."""
        result = cast(R, scenario.run())
        if finished_job:
            for name in self.jobs.values():
                result.job(name).offer(finished_job)
        return result


def ids_of(part: object) -> list[str | dict[str, Any]]:
    """The id of every component within it that has one."""
    return [each.id for each in parts_of(part) if hasattr(each, "id")]


def parts_of(part: object) -> Iterator[Component]:
    """Every component in a component or a list, itself included."""
    if isinstance(part, Component):
        yield part
        yield from parts_of(getattr(part, "children", None))
    elif isinstance(part, list | tuple):
        for each in part:
            yield from parts_of(each)
