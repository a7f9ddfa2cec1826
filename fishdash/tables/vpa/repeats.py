"""Tables with several rows for a year and age: by season, fleet, area or the like."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.tables.cells import is_name
from fishdash.tables.preview import Choice, Part
from fishdash.tables.sheets import Sheet
from fishdash.tables.vpa.layouts import Layout
from fishdash.tables.words import GROUPS, SEASONS

_ADD, _ONLY, _MOST_GROUPS = "sum", "only:", 60


def _label(sheet: Sheet, row: int, at: int) -> str:
    return str(sheet.cell(row, at)).removesuffix(".0")


def is_grouping(heading: str) -> bool:
    return bool(SEASONS.fullmatch(heading) or GROUPS.fullmatch(heading))


def choose_groups(
    part: Part, keys: Mapping[int, Hashable], columns: Iterable[int]
) -> dict[int, Choice]:
    """A choice for each of the `columns` that tells apart rows with the same key.

    Numbered seasons make up a year, so they are added. Anything else is left open.
    """
    sheet, alike = part.sheet, defaultdict(list)
    for row, key in keys.items():
        alike[key].append(row)
    repeated = [rows for rows in alike.values() if len(rows) > 1]
    choices = {}
    for at in columns if sheet and repeated else ():
        assert sheet
        labels = list(dict.fromkeys(_label(sheet, row, at) for row in keys))
        tells = any(len({_label(sheet, row, at) for row in rows}) > 1 for rows in repeated)
        groups = is_grouping(part.heading(at)) or all(map(is_name, labels))
        if tells and groups and len(labels) <= _MOST_GROUPS:
            options = {_ADD: "Add them up"} | {_ONLY + each: f"Only {each}" for each in labels}
            seasons = SEASONS.fullmatch(part.heading(at)) and all(map(str.isdecimal, labels))
            choices[at] = part.choose("role", options, _ADD if seasons else "", at)
    return choices


def narrowed(layout: Layout, groups: Mapping[int, Choice], role: str) -> Layout:
    """The layout with only the chosen rows, or set to add them up."""
    sheet, notes = layout.sheet, list(layout.notes)
    for at, choice in groups.items():
        heading = quote(sheet.cell(layout.top, at))
        if not choice.value:
            choice.insist(
                f"There is a row for each {heading} in a year. Should they be added up, or only "
                "one be read?"
            )
        if choice.value != _ADD:
            label = choice.value.removeprefix(_ONLY)
            kept = [each for each in layout.entries if _label(sheet, each[2], at) == label]
            layout = layout._replace(entries=kept)
            notes.append(f"Only the rows where {heading} is {quote(label)} are read.")
        elif role == "catch":
            layout = layout._replace(adds=True)
            notes.append(f"The rows for each {heading} are added up.")
        else:
            problem = f"There is a row for each {heading} in a year, and only catches add up."
            choice.insist(f"{problem} Which one is meant?")
            raise ScenarioError(problem)
    if not layout.entries:
        raise ScenarioError("No row is left by those choices.")
    return layout._replace(notes=notes)
