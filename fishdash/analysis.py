"""What a scenario's page shows, for a notebook or the command line, with no server."""

import html
import textwrap
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import orjson
import pandas as pd
import plotly.graph_objects as go
from dash.development.base_component import Component

from fishdash.figures.draw import chart_text
from fishdash.figures.management.labels import measures_of
from fishdash.figures.theme import LIGHT
from fishdash.pages import PAGES
from fishdash.pages.management.standalone import standalone
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.files import strict_json
from fishdash.scenario.fishery.result import FisheryResult, FisheryScenario
from fishdash.scenario.length.result import LengthResult, LengthScenario
from fishdash.scenario.management.inputs import ManagedInputs
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.vpa.result import VpaScenario
from fishdash.ui.page import Chart, Page

_NO_RULE = 'There is no rule to judge. Add one to the scenario as "management".'
_CAPTION_WIDTH, _CAPTION_LINE_PX = 100, 16


class Analysis:
    """A scenario as its page shows it. Each part is worked out when it is first asked for.

    `notes` has a line for each thing that was found in reading its table.
    """

    def __init__(
        self, scenario: Scenario, notes: Sequence[str] = (), page: str | None = None
    ) -> None:
        self.notes = list(notes)
        self._page = _page_for(scenario, page)
        self._as_given = scenario.run()
        judges_rules = self._page.name in ("manage", "fishery")
        self._lacks_rule = judges_rules and not _has_rule(scenario)
        self._tabs = _own_tabs(self._page, scenario, self._lacks_rule)
        self._name = scenario.name
        # Opening a file sets the page's forms from its keys, so they cannot change the result.
        self._shown = self._page.completed(scenario.as_opened()).run()

    @cached_property
    def result(self) -> dict[str, Any]:
        """What `fishdash.run` gives."""
        return orjson.loads(strict_json(self._as_given.to_dict()))

    @cached_property
    def headline(self) -> str:
        """The sentence at the top of the page."""
        return _NO_RULE if self._lacks_rule else self._texts["answer"]

    @cached_property
    def reason(self) -> str:
        """The lines under the headline: what it rests on, and any warnings, such as of a poor fit.

        A survey's serious cautions follow in full.
        """
        lines = [] if self._lacks_rule else self._texts["reason"].splitlines()
        if isinstance(self._shown, SurveyResult):
            lines += [str(each) for each in self._shown.cautions if each.serious]
        return "\n".join(filter(None, lines))

    @cached_property
    def _texts(self) -> dict[str, str]:
        page, shown = self._page, self._shown
        self._finish_job(page.tab(shown))
        props = page.late(shown) if page.late else page.updates(shown, LIGHT)
        wanted = "answer", "reason"
        return {str(key): _plain_text(each["children"]) for key, each in props if key in wanted}

    @property
    def charts(self) -> list[str]:
        """The names that `figure` and `table` take."""
        return [chart.key for chart in self._page.charts if chart.tab in self._tabs]

    def figure(self, name: str) -> go.Figure:
        """A chart, with the title and the caption that its card has on the page."""
        chart = self._chart(name)
        drawn = orjson.loads(strict_json(chart.figure(self._shown, LIGHT)))
        layout = drawn["layout"]
        card = layout.pop("meta")
        lines = [chart_text(line) for line in textwrap.wrap(card["caption"], _CAPTION_WIDTH)]
        heading = 50 + _CAPTION_LINE_PX * len(lines)
        layout["title"] = {
            "text": chart_text(self._title(chart)),
            "subtitle": {"text": "<br>".join(lines), "font": {"size": 12, "color": LIGHT.muted}},
            **{"x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": 16}},
        }
        layout["margin"] = layout["margin"] | {"t": layout["margin"]["t"] + heading}
        layout["height"] = max(card["height"] or 0, 420) + heading
        if layout["legend"].get("yref") == "container":
            layout["legend"] |= {"yref": "paper", "x": 0, "y": 1.05, "yanchor": "bottom"}
        # Plotly's default template would restyle what the page leaves unsaid.
        return go.Figure(drawn["data"], layout | {"template": "none"})

    def table(self, name: str) -> pd.DataFrame:
        """A chart's numbers, as its download has them."""
        return pd.DataFrame(self._chart(name).table(self._shown))

    def report(self, path: str | Path) -> None:
        """Write the report as one HTML file, which needs no server and no network."""
        if self._lacks_rule:
            raise ScenarioError(f"There is no report. {_NO_RULE}")
        if "report" not in self._page.files:
            advice = 'Only a survey has one, or a "fishery" or "length" scenario with a rule.'
            raise ScenarioError(f"The page {quote(self._page.title)} has no report. {advice}")
        if Path(path).suffix.lower() not in (".html", ".htm"):
            raise ScenarioError(
                f"Cannot write {path}: the report is HTML, so its name must end in .html. "
                "For a PDF, open the report in a browser and print it."
            )
        for tab in self._page.jobs:
            self._finish_job(tab)
        Path(path).write_bytes(standalone(self._page.files["report"](self._shown, "")))

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"Analysis: {self._name or self._page.title}",
                self.headline,
                *self.reason.splitlines(),
                *self.notes,
                f"Charts: {', '.join(self.charts)}",
            ]
        )

    def _repr_html_(self) -> str:
        reason = "".join(f"<p>{html.escape(line)}</p>" for line in self.reason.splitlines())
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self.notes)
        charts = "".join(
            f"<li><code>{key}</code>: {html.escape(self._page.chart(key).title)}</li>"
            for key in self.charts
        )
        # The classes keep Jupyter from reading text between dollar signs as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<p>{html.escape(self._name or self._page.title)}</p>"
            f"<p><strong>{html.escape(self.headline)}</strong></p>{reason}"
            + (f"<p>What was read:</p><ul>{notes}</ul>" if notes else "")
            + "<p>Charts, for <code>.figure(name)</code> and <code>.table(name)</code>:</p>"
            f"<ul>{charts}</ul></div>"
        )

    def _chart(self, name: str) -> Chart[Any]:
        if name not in self.charts:
            why = f" {_NO_RULE}" if self._lacks_rule else ""
            raise ScenarioError(
                f"There is no chart {quote(name)}. The charts are {', '.join(self.charts)}.{why}"
            )
        chart = self._page.chart(name)
        self._finish_job(chart.tab)
        return chart

    def _title(self, chart: Chart[Any]) -> str:
        """On the page, a list beside these titles says what is drawn."""
        shown = self._shown
        if isinstance(shown, FisheryResult) and chart.tab == "unknowns":
            return f"{chart.title}: {measures_of(shown)[shown.view.decided].name}"
        if isinstance(shown, LengthResult) and chart.tab == "paper":
            return f"{chart.title}: Figure {shown.view.figure} of Zollicoffer (2021)"
        return chart.title

    def _finish_job(self, tab: str) -> None:
        """Do the long work for which this tab waits until its Run button is pressed."""
        if name := self._page.jobs.get(tab):
            self._shown.job(name).finish()


def _plain_text(part: object) -> str:
    """The words of a page's components, with a line for each paragraph, and without buttons."""
    match part.to_plotly_json() if isinstance(part, Component) else part:
        case None | {"type": "Button"}:
            return ""
        case {"type": tag, "props": props}:
            return _plain_text(props.get("children")) + ("\n" if tag == "P" else "")
        case [*parts]:
            return "".join(map(_plain_text, parts))
    return str(part)


def _has_rule(scenario: Scenario) -> bool:
    return isinstance(scenario, ManagedInputs) and len(scenario.rules()) > 1


def _page_for(scenario: Scenario, name: str | None) -> Page[Any]:
    """The page of that name, or else the one that the scenario's keys are for."""
    pages = {page.name: page for page in PAGES if page.model == scenario.model}
    if name is None and isinstance(scenario, LengthScenario):
        if _has_rule(scenario):
            name = "manage"
        elif scenario.trials or scenario.starts or scenario.bifurcation:
            name = "lab"
    if name is None and isinstance(scenario, FisheryScenario):
        name = "survival" if any(event.acts for event in scenario.all_events()) else "fishery"
    if name is not None and name not in pages:
        raise ScenarioError(
            f'A "{scenario.model}" scenario has no page {quote(name)}. It has {", ".join(pages)}.'
        )
    return pages[name or next(iter(pages))]


def _own_tabs(page: Page[Any], scenario: Scenario, lacks_rule: bool) -> list[str]:
    """The page's tabs, less those that it would fill with an example rule, cohort or key.

    A VPA whose `view` opens the example cohort or key has asked for it.
    """
    if lacks_rule:
        return ["lake"]
    if isinstance(scenario, VpaScenario):
        given = {"cohort": scenario.cohort, "key": scenario.key}
        return [tab for tab in page.tabs if given.get(tab, True) or tab == scenario.view.tab]
    return list(page.tabs)
