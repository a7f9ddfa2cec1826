"""Working a lesson through: each step's scenarios, and its text with the model's numbers."""

import copy
import time
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files as package_files
from typing import Any

from fishdash.lessons.facts import fill, verify
from fishdash.lessons.format import Lesson, Step, read_lesson
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError, quote

MOST_SECONDS = 15

_LONG_JOBS = {"trials", "uncertainty"}


@cache
def library() -> dict[str, bytes]:
    """The built-in lessons' files by name, in the order for teaching them."""
    found = package_files(__package__).joinpath("library").iterdir()
    return {each.name: each.read_bytes() for each in sorted(found, key=lambda each: each.name)}


def walk(content: bytes, pages: Mapping[str, str]) -> dict[str, Any]:
    """All that the browser needs to give a lesson. `pages` has the model of each page by name."""
    lesson = read_lesson(content)
    return {"title": lesson.title, "steps": list(_steps(lesson, pages))}


def _steps(lesson: Lesson, pages: Mapping[str, str]) -> Iterator[dict[str, Any]]:
    deadline, page = time.monotonic() + MOST_SECONDS, ""
    after: Any = None
    for number, step in enumerate(lesson.step, start=1):
        try:
            if time.monotonic() > deadline:
                raise ScenarioError(f"The steps up to here take over {MOST_SECONDS} s to work out.")
            before = _changed(_opened(step) or after, step.prepare)
            after = _changed(before, step.set)
            page = _page(step.page, page, before.model, pages)
            facts = {"before": _facts(before), "after": _facts(after)}
            for claim in step.check:
                verify(claim, facts)
            yield {
                "page": page,
                "model": before.model,
                "before": files.to_link(before),
                "after": files.to_link(after),
                "pinned": before.to_dict(),
                "cover": step.cover,
                "ask": fill(step.ask, facts),
                "choices": [fill(choice, facts) for choice in step.choices],
                "answer": step.answer - 1,
                "point": step.point or next((place for place, _ in _flat(step.set)), ""),
                "explain": fill(step.explain, facts),
            }
        except ScenarioError as error:
            raise ScenarioError(
                Problem((), f"Step {number}: {each}") for each in error.problems
            ) from None


def _opened(step: Step) -> Scenario | None:
    if step.link:
        return files.from_link(step.link.strip().rpartition("#s=")[2])
    return catalogue.load_preset(step.example) if step.example else None


def _page(asked: str | None, last: str, model: str, pages: Mapping[str, str]) -> str:
    fitting = [name for name in pages if pages[name] == model]
    if asked is not None and asked not in fitting:
        allowed = " or ".join(map(quote, fitting))
        raise ScenarioError(f'"page" is {quote(asked)}, but for this scenario must be {allowed}.')
    return asked or (last if last in fitting else fitting[0])


def _flat(changes: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted `survival.1` as a table within a table."""
    for key, value in changes.items():
        if isinstance(value, dict) and value and above.count(".") < 10:
            yield from _flat(value, f"{above}{key}.")
        else:
            yield above + key, value


def _changed(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    data = copy.deepcopy(scenario.to_dict())
    for place, value in _flat(changes):
        *path, last = place.split(".")
        part: Any = data
        try:
            for key in path:
                part = part[int(key)] if isinstance(part, list) else part.setdefault(key, {})
            part[int(last) if isinstance(part, list) else last] = value
        except (LookupError, ValueError, TypeError, AttributeError):
            raise ScenarioError(f"The scenario has no place {quote(place)}.") from None
    return scenario.check(data).as_opened()


def _facts(scenario: Scenario) -> dict[str, Any]:
    """The result as `fishdash run` gives it, less any long job, and the `scenario` itself."""
    brief = scenario.model_copy(update=dict.fromkeys(_LONG_JOBS & set(scenario.model_fields_set)))
    return brief.run().to_dict() | {"scenario": scenario.to_dict()}
