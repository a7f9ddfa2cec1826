"""Notes on columns whose headings say that they matter in a way that their roles do not."""

import re
from collections.abc import Iterator

from fishdash.scenario.errors import quote
from fishdash.tables.cells import is_gap
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.survey import (
    glance,
    left_out,
    raising,
)
from fishdash.tables.survey.guesses import first_cells
from fishdash.tables.words import CATCH, EFFORT, HOW_MANY_NETS, OF_MANY_LENGTHS

_LIFTED = re.compile(r"(?=.*\bdate\b).*\b(lift|lifted|pull|pulled|end|out|retrieved?|retrieval)\b")


def hints_from_headings(part: Part, roles: dict[int, str]) -> Iterator[str]:
    assert part.sheet
    assert part.top is not None
    places = {role: at for at, role in roles.items()}
    lacks_effort = {"length", "set"} <= set(places) and not places.keys() & {"effort", "lift_date"}
    shapes = (each.choices.get((None, "role")) for each in part.preview.parts)
    lacks_effort &= not any(shape and shape.value == "effort" for shape in shapes)
    maybe_efforts = []
    for (at, flag), choice in part.choices.items():
        if at is None or flag != "role":
            continue
        heading, words = quote(part.heading(at)), glance.words(part.heading(at))
        is_effort = EFFORT.fullmatch(words) and (glance.numbers(part.sheet, part.top, at) > 0).any()
        if choice.value == "length" and OF_MANY_LENGTHS.match(words) and "longest" not in places:
            yield (
                f"Check: {heading} is a summary of many fish, but is read as each fish's length. "
                "PSD and the spread of lengths will be wrong."
            )
        elif lacks_effort and "date" in places and _LIFTED.search(words) and not choice.chosen:
            yield f"Check: for catch per night, and not per net, give {heading} the role lift_date."
        elif choice.value != UNUSED or choice.chosen or _is_blank(part, at):
            continue
        elif CATCH.fullmatch(words) and not places.keys() & {"factor", "fraction", "raised"}:
            yield f"Check: the fish under {heading} are not counted, since it is not the count."
        elif is_effort and "set" not in places and "length" in places:
            yield (
                f"Check: {heading} is not used. For catch per effort, give it the role effort, and "
                "give the role set to the column that names each net or run."
            )
        elif lacks_effort and (EFFORT.fullmatch(words) or HOW_MANY_NETS.fullmatch(words)):
            yield f"Check: {heading} is not used. The effort must be one column of plain numbers."
        elif "count" in places and OF_MANY_LENGTHS.match(words):
            yield f"Check: {heading} is not used, so the fish of a row all get one length."
        elif left_out.VALIDITY.search(words) and len(set(first_cells(part, at))) > 1:
            yield f"Check: if {heading} marks rows to leave out, give it the role without:VALUE."
        elif "count" in places and raising.FATE.search(words):
            yield f"Check: if the count leaves out the fish under {heading}, give it the role more."
        elif lacks_effort and glance.could_be_effort(part.sheet, part.top, at, places["set"]):
            maybe_efforts.append(heading)
    if maybe_efforts:
        some = " or ".join(maybe_efforts[:4])
        yield f"Check: if {some} is the effort of each set, give it the role effort."


def _is_blank(part: Part, at: int) -> bool:
    assert part.sheet
    return len(part.sheet.rows) < 500 and all(
        map(is_gap, glance.cells(part.sheet, part.top or 0, at))
    )
