"""The import step without a dialog, for `fishdash run` and `fishdash.analyse`.

Choices are given beforehand, as flags or as keywords, and a question says how to answer it.
"""

import shlex
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem, ScenarioError, quote, shorten
from fishdash.tables.catalogue import main_table
from fishdash.tables.in_memory import Grid
from fishdash.tables.preview import Given, Preview
from fishdash.tables.upload import Reading, from_paths

_MOST_NAMED = 12


class Syntax(NamedTuple):
    """How a user writes an option's name, a whole choice, and a name or value within one."""

    option: str
    choice: str
    quoted: Callable[[str], str]

    def written(self, flag: str, name: str, value: str) -> str:
        return self.choice.format(flag, self.quoted(shorten(name, 200)), value)


FLAGS = Syntax("--{}", "--{} {}={}", shlex.quote)
KEYWORDS = Syntax("{}", "{}={{{}: {}}}", repr)


def read_tables(
    scenario: Scenario, tables: Sequence[str] | Grid, given: Given, syntax: Syntax = FLAGS
) -> Reading:
    """Read the scenario's main table from files and folders, or from a grid of cells."""
    if not tables:
        names = map(syntax.option.format, ("role", "unit", "year", "table"))
        message = "{}, {} and {} say how to read a {}, but none is given.".format(*names)
        if given.get("cells"):
            cells, table_option = map(syntax.option.format, ("cells", "table"))
            message = f"{cells} says which block of a {table_option} to read, but none is given."
        raise ScenarioError(message)
    table, preview = main_table(scenario.model), Preview(given)
    explained = tables.explained if isinstance(tables, Grid) else str
    try:
        if isinstance(tables, Grid):
            upload = tables.upload(preview, table.limits)
        else:
            upload = from_paths(tables, preview, table.limits)
        changes, notes = table.read(scenario, upload)
    except ScenarioError as error:
        advice = _choices_to_give(preview, syntax)
        if not advice and len(preview.parts) > 1:
            unused = syntax.written("role", "NAME", syntax.quoted("unused"))
            advice = [f"To leave out a file, a sheet or a column, give {unused}."]
        advice += _block_to_give(preview, syntax)
        if not advice and explained(str(error)) == str(error):
            raise
        # As one problem, so that the advice is never among the lines that are left off.
        raise ScenarioError("\n".join([explained(str(error)), *advice])) from None
    if unheard := _unheard(preview, syntax, given):
        raise ScenarioError(Problem((), each) for each in unheard)
    return changes, list(map(explained, notes))


def _choices_to_give(preview: Preview, syntax: Syntax) -> list[str]:
    """A line for each set of open choices that have the same options."""
    alike: dict[tuple[str, str], list[str]] = {}
    for choice in preview.open_choices:
        options = list(choice.answers or choice.sought.split() or choice.options)[:30]
        shown = ", ".join(map(syntax.quoted, options))
        alike.setdefault((choice.flag, shown), []).append(choice.name)
    return [
        "Say with "
        + " or ".join(syntax.written(flag, name, flag.upper()) for name in names[:_MOST_NAMED])
        + (" (or another column)" if len(names) > _MOST_NAMED else "")
        + f", where {flag.upper()} is one of: {options}."
        for (flag, options), names in alike.items()
    ]


def _block_to_give(preview: Preview, syntax: Syntax) -> list[str]:
    """The way out of a layout that is not understood. A narrow question has no need of it."""
    if not preview.uncut:
        return []
    if preview.given.get("cells"):
        return _unheard(preview, syntax, ["cells"])
    if any(each.flag != "role" or each.answers for each in preview.open_choices):
        return []
    name = next(iter(preview.uncut)) if len(preview.uncut) == 1 else "NAME"
    block = syntax.written("cells", name, syntax.quoted("A1:D5"))
    return [f"If the table is only a part of its sheet, give its corners, as in {block}."]


def _unheard(preview: Preview, syntax: Syntax, flags: Iterable[str]) -> list[str]:
    """A choice that names nothing is a mistake, and must not pass as if it had been obeyed."""
    lines = []
    for flag in flags:
        choices = (choice for part in preview.parts for choice in part.choices.values())
        named = preview.uncut if flag == "cells" else [c.name for c in choices if c.flag == flag]
        names = [syntax.quoted(shorten(name, 200)) for name in named]
        known = f"It can name: {', '.join(names[:40])}." if names else "Nothing here takes one."
        lines += [
            f"{syntax.option.format(flag)} names {quote(name)}, which is not in what was read. "
            + known
            for name in preview.given[flag]
            if (flag, name) not in preview.heard
        ]
    return lines
