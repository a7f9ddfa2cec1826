"""The import step's half on the server. assets/import.js shows what this describes.

The browser sends the files again with each change, so nothing is kept between requests.
"""

import base64
import re
import zlib
from contextlib import suppress
from itertools import islice

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, first_few, quote, shorten
from fishdash.scenario.jobs import Progress
from fishdash.tables.catalogue import main_table
from fishdash.tables.preview import Choice, Part, Preview, Understood
from fishdash.tables.sheets import Cell, Limits, letters
from fishdash.tables.upload import Upload
from fishdash.ui.protocol import (
    Action,
    CellsPreview,
    ChoicePreview,
    ImportPreview,
    PartPreview,
    SentFile,
    SheetPreview,
    UnderstoodPreview,
)

_ROWS, _COLUMNS, _LONGEST_CELL, _LONGEST_LINE = 8, 30, 40, 120
_MOST_WITH_CELLS = 60
_ROWS_TO_POINT_AT, _COLUMNS_TO_POINT_AT = 150, 60


def upload_of(action: Action, limits: Limits, progress: Progress) -> Upload:
    files, room = [], limits.size
    for each in action.tables or ():
        files.append((each["name"], content := _content(each, max(room, 0))))
        room -= len(content)
    preview = Preview(action.choices or {})
    return Upload(
        files, action.part or "", action.decimal, action.unopened or (), preview, limits, progress
    )


def _content(file: SentFile, largest: int) -> bytes:
    """The browser deflates a large file. One byte past the limit is enough to refuse it."""
    content = base64.b64decode(file["content"])
    if not file.get("deflated"):
        return content
    try:
        return zlib.decompressobj().decompress(content, largest + 1)
    except zlib.error:
        raise ScenarioError("The file was damaged on its way. Choose it again.") from None


def previewed(scenario: Scenario, upload: Upload) -> ImportPreview:
    """What would be read, or else the `problems` and questions in the way.

    A file that has nothing to show or to choose is refused.
    """
    notes: list[str] = []
    problems: list[str] = []
    try:
        notes = main_table(scenario.model).read(scenario, upload, on_page=True)[1]
    except ScenarioError as error:
        if not upload.preview.parts:
            raise
        problems = [each.message for each in error.problems]
    asked = [each.question for each in upload.preview.open_choices if each.question]
    parts = sorted(upload.preview.parts, key=lambda part: (not part.open_choices, part.is_unused))
    return {
        "ready": not problems,
        "notes": notes,
        "problems": first_few([each for each in problems if not any(q in each for q in asked)]),
        "parts": [
            # A stock's tables all have the same headings, whatever they hold.
            _part(part, k < _MOST_WITH_CELLS, known_by_headings=scenario.model != "vpa")
            for k, part in enumerate(parts)
        ],
        "codes": [_choice(each) for each in upload.preview.codes],
        "understood": None if problems else _understood(upload.preview.understood),
    }


def sheet_to_point_at(upload: Upload, name: str) -> SheetPreview:
    """The first cells of the file or sheet with this name, whatever block is chosen in it."""
    # A block that is refused can still be chosen again.
    with suppress(ScenarioError):
        _ = upload.sources
    if name not in upload.preview.uncut:
        raise ScenarioError(f"There is no file or sheet {quote(name)} to choose cells in.")
    sheet = upload.preview.uncut[name][0]
    rows = sheet.rows[:_ROWS_TO_POINT_AT]
    width = max(map(len, rows), default=0)
    columns = range(min(width, _COLUMNS_TO_POINT_AT))
    return {
        "name": name,
        "columns": [letters(at) for at in columns],
        "rows": [[_text(sheet.cell(row, at)) for at in columns] for row in range(len(rows))],
        "moreRows": len(sheet.rows) - len(rows) + sheet.more_rows,
        "moreColumns": width - len(columns),
    }


def _understood(understood: Understood | None) -> UnderstoodPreview | None:
    if not understood:
        return None
    bars = [(label, float(height)) for label, height in understood.bars]
    return {"sentence": understood.sentence, "bars": bars, "caption": understood.caption}


def _part(part: Part, with_cells: bool, known_by_headings: bool) -> PartPreview:
    # A table that shares its sheet with others has a name such as "lab.xlsx:Survival".
    sheets = [name for name in part.preview.uncut if f"{part.name}:".startswith(f"{name}:")]
    questions = dict.fromkeys(each.question for each in part.open_choices if each.question)
    return {
        "name": part.name,
        "unused": part.is_unused,
        "remark": part.remark if part.is_unused else "",
        "questions": list(questions),
        "choices": _choices(part, None),
        "cells": _cells(part) if with_cells else None,
        "sheet": max(sheets, key=len, default=""),
        "headings": _headings(part) if known_by_headings else [],
    }


def _headings(part: Part) -> list[str]:
    """Where a question comes before the headings are found, the first full row stands for them."""
    if not part.sheet:
        return []
    if part.top is not None:
        return [_text(cell) for cell in part.sheet.rows[part.top]]
    rows = list(islice(filter(None, part.sheet.rows), _ROWS))
    filled = [len(cells) - cells.count("") for cells in rows]
    full = (cells for cells, count in zip(rows, filled, strict=True) if 2 * count > max(filled))
    return [_text(cell) for cell in next(full, [])]


def _choices(part: Part, column: int | None) -> list[ChoicePreview]:
    own = [choice for (at, _), choice in part.choices.items() if at == column]
    return [_choice(each) for each in sorted(own, key=lambda each: each.flag)]


def _choice(choice: Choice) -> ChoicePreview:
    # A unit or a year has few options, so each of them is a likely answer.
    answers = choice.answers or ([] if choice.flag == "role" else list(choice.options))
    return {
        "flag": choice.flag,
        "key": choice.key,
        "options": list(choice.options.items()),
        "value": choice.value,
        "question": choice.question,
        "answers": answers,
    }


def _cells(part: Part) -> CellsPreview | None:
    """The first rows, under the names that a spreadsheet gives to their places."""
    if not (sheet := part.sheet) or not sheet.rows:
        return None
    rows = [row for row in part.rows or range(part.top or 0, len(sheet.rows)) if sheet.rows[row]]
    shown, more = rows[:_ROWS], max(len(rows) - _ROWS, 0) + sheet.more_rows
    if part.as_lines:
        lines = (" ".join(map(str, sheet.rows[row])) for row in shown)
        return {"lines": [shorten(line, _LONGEST_LINE) for line in lines], "moreRows": more}
    every = part.columns or range(max((len(sheet.rows[row]) for row in shown), default=0))
    if not part.columns:
        # The empty columns to the left of a block are not shown.
        filled = (at for at in every if any(sheet.cell(row, at) != "" for row in shown))
        every = range(next(filled, 0), len(every))
    with_choices = {at for at, _ in part.choices if at is not None}
    columns = sorted({*every[:_COLUMNS], *with_choices})

    def name(index: int, is_row: bool) -> str:
        return str(index + 1) if is_row != sheet.turned else letters(index)

    return {
        "columns": [
            {
                "name": name(at, is_row=False),
                "heading": shorten(part.heading(at)),
                "choices": _choices(part, at),
            }
            for at in columns
        ],
        "rows": [
            [name(row, is_row=True), *(_text(sheet.cell(row, at)) for at in columns)]
            for row in shown
        ],
        "headed": part.top is not None,
        "moreRows": more,
        "moreColumns": len(set(every) - set(columns)),
    }


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.10g}"
    # A workbook's percentages are held at full precision.
    if re.fullmatch(r"-?\d\.\d+e[+-]\d+%", cell):
        return f"{float(cell[:-1]):.10g}%"
    return shorten(cell, _LONGEST_CELL)
