"""The import step for `fishdash run`, where choices are flags and a question names its flag."""

import shlex
from collections.abc import Sequence

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError, quote, shorten
from fishdash.tables.catalogue import main_table
from fishdash.tables.preview import Given, Preview
from fishdash.tables.upload import Reading, from_paths

_MOST_NAMED = 12


def read_tables(scenario: Scenario, paths: Sequence[str], given: Given) -> Reading:
    if not paths:
        raise ScenarioError(
            "--role, --unit and --year say how to read a --table, but none is given."
        )
    table, preview = main_table(scenario.model), Preview(given)
    try:
        reading = table.read(scenario, from_paths(paths, preview, table.limits))
    except ScenarioError as error:
        advice = _flags_to_give(preview)
        if not advice and len(preview.parts) > 1:
            advice = ["To leave out a file, a sheet or a column, give --role NAME=unused."]
        if not advice:
            raise
        # As one problem, so that the advice is never among the lines that are left off.
        raise ScenarioError("\n".join([str(error), *advice])) from None
    if unheard := _unheard(preview):
        raise ScenarioError(Problem((), each) for each in unheard)
    return reading


def _flags_to_give(preview: Preview) -> list[str]:
    """A line for each set of open choices that have the same options."""
    alike: dict[tuple[str, str], list[str]] = {}
    for choice in preview.open_choices:
        options = ", ".join(list(choice.answers or choice.options)[:20])
        alike.setdefault((choice.flag, options), []).append(choice.name)
    return [
        "Say with "
        + " or ".join(f"--{flag} {_typed(name)}={flag.upper()}" for name in names[:_MOST_NAMED])
        + f", where {flag.upper()} is one of: {options}."
        for (flag, options), names in alike.items()
    ]


def _unheard(preview: Preview) -> list[str]:
    """A flag that names nothing is a slip, and must not pass as if it had been obeyed."""
    lines = []
    for flag, choices in preview.given.items():
        names = [
            _typed(choice.name)
            for part in preview.parts
            for choice in part.choices.values()
            if choice.flag == flag
        ]
        known = f"It can name: {', '.join(names[:40])}." if names else "Nothing here takes one."
        lines += [
            f"--{flag} names {quote(name)}, which is not in what was read. {known}"
            for name in choices
            if (flag, name) not in preview.heard
        ]
    return lines


def _typed(name: str) -> str:
    return shlex.quote(shorten(name, 200))
