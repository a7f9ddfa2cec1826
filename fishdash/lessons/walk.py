"""Working a lesson through: each step's scenarios, and its text with the model's numbers."""

import time
from collections.abc import Collection, Mapping
from typing import Any

from fishdash.lessons.changes import changed, flat
from fishdash.lessons.facts import Facts, facts_of, fill, verify
from fishdash.lessons.format import Step, read_lesson
from fishdash.lessons.tasks import is_met
from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError, quote

MOST_SECONDS = 15
"""Of processor time, so that a lesson which loads on an idle server loads on a busy one too."""

_FIRST_MODELS = {"length", "matrix", "equilibrium", "age", "vpa"}


def walk(
    content: bytes, pages: Mapping[str, str], parts: Mapping[str, Collection[str]] | None = None
) -> dict[str, Any]:
    """All that the browser needs to give a lesson.

    By each page's name, `pages` has its model, and `parts` what a step can show or watch.
    A lesson that the first release could open keeps its `whole_page` in view, as it did then.
    """
    lesson, deadline = read_lesson(content), time.thread_time() + MOST_SECONDS
    steps, page = [], ""
    after: Scenario | None = None
    # A step often starts where the last one ended, or changes nothing.
    facts_by_link: dict[str, Facts] = {}
    for number, step in enumerate(lesson.step, start=1):
        try:
            if time.thread_time() > deadline:
                raise ScenarioError(f"The steps up to here take over {MOST_SECONDS} s to work out.")
            start = _opened(step) or after
            assert start, "read_lesson makes sure that the first step opens a scenario"
            before = changed(start, step.prepare)
            after = changed(before, step.set)
            page = _page(step.page, page, before.model, pages)
            links = {"before": files.to_link(before), "after": files.to_link(after)}
            for link, scenario in zip(links.values(), (before, after), strict=True):
                if link not in facts_by_link:
                    facts_by_link[link] = facts_of(scenario)
            facts = {when: facts_by_link[link] for when, link in links.items()}
            _check(step, facts, parts[page] if parts else None)
            places = {"page": page, "model": before.model, "pinned": before.to_dict()}
            steps.append(places | links | _worded(step, None if lesson.literal else facts))
        except ScenarioError as error:
            raise ScenarioError(
                Problem((), f"Step {number}: {each}") for each in error.problems
            ) from None
    whole_page = lesson.has_only_first_keys and all(x["model"] in _FIRST_MODELS for x in steps)
    layout = {"only": lesson.only or lesson.bare, "bare": lesson.bare, "whole_page": whole_page}
    return {"title": lesson.title, **layout, "steps": steps}


def _check(step: Step, facts: Facts, parts: Collection[str] | None) -> None:
    for claim in (*step.check, *(step.goal or ())):
        verify(claim, facts)
    if step.goal and is_met(step.goal, {**facts, "after": facts["before"]}):
        raise ScenarioError("The goal is already met when the task begins.")
    for name in (*(step.show or ()), *(step.watch or ()), *step.hold):
        if parts is not None and name not in parts:
            raise ScenarioError(f"The page has no part {quote(name)}. It has {', '.join(parts)}.")


def _worded(step: Step, facts: Facts | None) -> dict[str, Any]:
    def words(text: str) -> str:
        return fill(text, facts) if facts else text

    places = [place for place, _ in flat(step.set)]
    shown = step.show
    if shown is None:
        shown = [] if step.cover else ["answer"]
    return {
        "kind": step.kind,
        "cover": step.cover,
        "show": shown,
        "watch": shown if step.watch is None else step.watch,
        "hold": step.hold,
        "controls": step.controls,
        "ask": words(step.ask),
        "choices": [words(choice) for choice in step.choices or ()],
        "answer": step.answer - 1 if step.choices and step.answer else None,
        "goal": step.goal,
        "free": places,
        "point": step.point or next(iter(places), ""),
        "explain": words(step.explain),
    }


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
