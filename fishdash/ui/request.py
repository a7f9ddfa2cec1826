"""What the browser posts: a page's scenario as typed, and what to do with it."""

import json
from contextlib import suppress
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, Literal

from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Result, Scenario
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.jobs import Progress
from fishdash.ui.page import Page
from fishdash.ui.protocol import Action, Posted

OUT_OF_DATE = "This page is out of date. Reload it; your work is kept."
_LIGHT_BYTES = 100_000


class Request:
    """Each part is read when first needed, and what has been parsed goes with it to a worker."""

    def __init__(self, body: bytes, pages: str) -> None:
        """Pages cannot be pickled, so `pages` says where their list is, as "module:name"."""
        self._body, self.pages = body, pages
        self.progress: Progress = _untold
        self._parsed: dict[str, Scenario | ScenarioError] = {}

    @cached_property
    def fields(self) -> Posted:
        with suppress(ValueError, RecursionError):
            fields = json.loads(self._body)
            if isinstance(fields, dict) and isinstance(fields.get("scenario"), dict):
                return _posted(fields)
        raise ScenarioError("The request holds no scenario.")

    @property
    def page(self) -> Page[Result]:
        for page in resolve_name(self.pages):
            if page.path == self.fields.page:
                return page
        raise ScenarioError(OUT_OF_DATE)

    def scenario(self, key: Literal["scenario", "pinned"] = "scenario") -> Scenario:
        if key not in self._parsed:
            try:
                self._parsed[key] = catalogue.parse(getattr(self.fields, key))
            except ScenarioError as error:
                self._parsed[key] = error
        if isinstance(parsed := self._parsed[key], ScenarioError):
            raise parsed
        return parsed

    @cached_property
    def shown(self) -> tuple[Scenario, list[Problem]]:
        """The scenario to show, and the problems that kept the one typed from being it."""
        try:
            return self.page.completed(self.scenario()), []
        except ScenarioError as error:
            return self.last_good(), error.problems

    def last_good(self) -> Scenario:
        page, fallback = self.page, self.fields.fallback
        # The fallback carries the draft's view, which may be just what is wrong.
        plain: object = fallback | {"view": {}} if isinstance(fallback, dict) else None
        for other in (fallback, plain):
            with suppress(ScenarioError):
                return page.completed(catalogue.parse(other))
        return page.completed(catalogue.load_preset(page.presets[0]))

    def last_that_runs(self) -> tuple[Scenario, Result]:
        """With its result. Even the last good one fails, if the browser has lost its rows."""
        with suppress(ScenarioError):
            scenario = self.last_good()
            return scenario, self.page.run(scenario, self.fields.job)
        example = self.page.completed(catalogue.load_preset(self.page.presets[0]))
        return example, example.run()

    def is_heavy(self) -> bool:
        """Whether it brings a file, or a scenario that may take long."""
        if len(self._body) > _LIGHT_BYTES:
            return True
        fields, action = self.fields, self.fields.action or Action()
        brought = action.tables, action.file, fields.content, fields.recorded
        if any(each is not None for each in brought) or str(fields.lesson).startswith("."):
            return True
        with suppress(ScenarioError):
            if isinstance(link := action.link or fields.start, str):
                content = files.link_content(link)
                if len(content) > _LIGHT_BYTES or files.from_json(content).is_heavy:
                    return True
        for key in ("scenario", "pinned"):
            with suppress(ScenarioError):
                if getattr(fields, key) and self.scenario(key).is_heavy:
                    return True
        return self.shown[0].is_heavy


def _untold(done: float) -> None:
    """Progress that nobody is told of."""


def _posted(fields: dict[str, Any]) -> Posted:
    """The request's known fields, with a survey's rows put back into its scenarios.

    assets/held.js sends the rows only once, under `held`, and each scenario has a key to them.
    """
    held = fields.get("held")
    for scenario in (fields.get(key) for key in ("scenario", "fallback", "pinned")):
        if isinstance(held, dict) and isinstance(scenario, dict):
            with suppress(KeyError, TypeError):
                scenario["rows"] = held[scenario["rows"]]
    if action := fields.pop("action", None):
        fields["action"] = Action(**{key: action[key] for key in Action._fields if key in action})
    return Posted(**{key: fields[key] for key in Posted._fields if key in fields})
