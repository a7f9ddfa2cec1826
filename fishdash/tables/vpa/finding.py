"""Every series in an upload, whatever its layout."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import is_name
from fishdash.tables.headings import Header, NoHeaderError, likely_header
from fishdash.tables.preview import NOT_USED, UNUSED, Part
from fishdash.tables.upload import Source, Upload
from fishdash.tables.vpa import keys
from fishdash.tables.vpa.layouts import NO_LAYOUT, Layout, one_row_layout, wide_layout
from fishdash.tables.vpa.long_form import AGE, YEAR, column_series, long_header
from fishdash.tables.vpa.lowestoft import Lowestoft, read_index, read_lowestoft
from fishdash.tables.vpa.lowestoft_set import lowestoft_series
from fishdash.tables.vpa.repeats import choose_groups, narrowed
from fishdash.tables.vpa.series import (
    ROLES,
    SHARE_ROLES,
    Evidence,
    Series,
    claim_of,
    failing,
    kind_in_name,
)
from fishdash.tables.vpa.short_years import choose_century, with_full_years
from fishdash.tables.vpa.stacked import stacked_layouts
from fishdash.tables.vpa.year_age import YearAge, read_year_age

_TITLE_ROWS = 50


def find_series(upload: Upload) -> list[Series]:
    """What cannot be read is a series too, which fails only if it is given a role."""
    lowestoft: dict[Source, Lowestoft | ScenarioError] = {}
    found: list[Series] = []
    index: list[str] = []
    try:
        sources = upload.sources
    except ScenarioError:
        # A Lowestoft file has limits of its own, and says more exactly which line is past them.
        read_lowestoft(upload.files[0][1])
        raise
    for source in sources:
        if source.error:
            found.append(_failed(source, source.error))
        elif not source.content:
            found += _in_sheet(source, upload.usual, alone=len(upload.sources) == 1)
        elif names := read_index(source.content):
            index = index or names
            source.part.remark, source.part.as_lines = "an index of the files", True
        else:
            try:
                if file := read_lowestoft(source.content):
                    lowestoft[source] = file
            except ScenarioError as error:
                lowestoft[source] = error
            if source not in lowestoft:
                found += _in_sheet(source, upload.usual, alone=len(upload.sources) == 1)
    return found + lowestoft_series(lowestoft, index)


def _failed(source: Source, error: ScenarioError) -> Series:
    choice = source.part.choose("role", ROLES | keys.LABELS | NOT_USED, UNUSED)
    return Series(source, source.part, choice, failing(error), *claim_of(source, ""), failed=error)


def _in_sheet(source: Source, usual: Mark | None, alone: bool) -> list[Series]:
    part = source.part
    try:
        return _by_layout(source, usual, alone)
    except ScenarioError as error:
        if found := _key_table(source):
            return found
        if alone and part.choices:
            raise
        if any(part.given("role", at) for at, _ in part.choices if at is not None):
            raise
        part.choices.clear()
        part.top = None
        return [_failed(source, error)]


def _by_layout(source: Source, usual: Mark | None, alone: bool) -> list[Series]:
    part = source.part
    if header := long_header(part, dated=True):
        found = column_series(source, header, usual)
        # A list of aged fish may have a column for the year, but has many rows for each age.
        has_catch = any(each.claim == "catch" for each in found) or (
            any(each.is_plain for each in found) and not _repeats(header)
        )
        return found if has_catch else _key_table(source) or found
    try:
        return _wide(source, usual)
    except NoHeaderError as error:
        failure = error
    if header := long_header(part, dated=False):
        found = column_series(source, header, usual)
        is_biology = any(each.claim for each in found) and not _repeats(header)
        if found := found if is_biology else _key_table(source) or found:
            return found
    if found := _key_table(source):
        return found
    if layout := one_row_layout(part.sheets[0]):
        return [replace(_series(source, part, layout, usual), every_year=True)]
    # Headings that are all words, though unknown ones, can still be given roles by the user.
    header = likely_header(part.sheets, [YEAR, AGE]) if alone else None
    cells = header.sheet.rows[header.row] if header else []
    if header and sum(map(is_name, cells)) > 1 and not re.search(r"\d", "".join(map(str, cells))):
        return column_series(source, header, usual) or [_failed(source, failure)]
    raise failure


def _repeats(header: Header) -> bool:
    """Whether any two rows are alike in the columns that the header names."""
    columns = [matches[0][0] for matches in header.found.values()]
    rows = [row for row in header.sheet.rows[header.row + 1 :] if row]
    return len({tuple(row[at] for at in columns if at < len(row)) for row in rows}) < len(rows)


def _key_table(source: Source) -> list[Series]:
    if not (kind := keys.kind_of(part := source.part)):
        return []
    part.choices.clear()
    choice = part.choose("role", keys.LABELS | NOT_USED, UNUSED)
    return [Series(source, part, choice, failing(NoHeaderError(NO_LAYOUT)), kind, Evidence.WORDS)]


def _wide(source: Source, usual: Mark | None) -> list[Series]:
    """One table with years along one side and ages along the other, or a stack of them."""
    part = source.part
    if len(stack := stacked_layouts(part.sheets[0])) > 1:
        part.preview.parts.remove(part)
        found = []
        for rows, layout in stack:
            own = part.preview.add(f"{part.name}:A{rows[0] + 1}", part.sheets, f"A{rows[0] + 1}")
            own.rows = rows
            found.append(_series(source, own, layout, usual))
        return found
    try:
        return [_series(source, part, stack[0][1] if stack else wide_layout(part.sheets), usual)]
    except NoHeaderError:
        if not (lengthened := with_full_years(part.sheets[0])):
            raise
    layout = wide_layout([lengthened])
    return [_series(source, part, layout, usual, choose_century(part, layout))]


def _series(
    source: Source,
    part: Part,
    layout: Layout,
    usual: Mark | None,
    dated: Callable[[], Layout] | None = None,
) -> Series:
    written = next(each for each in part.sheets if each.source == layout.sheet.source)
    part.sheet, part.top = layout.sheet, layout.top
    years = {row: year for year, _, row, _ in layout.entries}
    groups = choose_groups(part, years, range(min(at for *_, at in layout.entries)))
    for at in groups:
        with suppress(ValueError):
            layout.notes.remove(f"Not used: {quote(part.heading(at))}.")
    if not groups:
        # The preview shows the cells as they were written, not turned and not given a century.
        part.sheet, part.top = written, None

    def load(role: str) -> YearAge:
        chosen = narrowed(dated() if dated else layout, groups, role)
        return read_year_age(chosen, usual, role in SHARE_ROLES)

    turned, rows = layout.sheet.turned, part.rows or range(len(written.rows))
    down, across = min((at, row) if turned else (row, at) for *_, row, at in layout.entries)
    above = (cell for cells in written.rows[rows[0] : down] for cell in cells)
    margin = [*above, *written.rows[down][:across]]
    title = " ".join(str(cell)[:200] for cell in margin if is_name(cell))
    # A unit may also be given in a note under the table.
    texts = (cell for row in rows[:_TITLE_ROWS] for cell in written.rows[row] if is_name(cell))
    words = f"{title}\n{' '.join(str(text)[:200] for text in texts)}"
    # In a stack, the name of the file or the tab speaks only for the first table.
    claim = (kind_in_name(title)[0], Evidence.WORDS)
    claim = claim_of(source, title) if not rows[0] and not (part.rows and claim[0]) else claim
    choice = part.choose("role", ROLES | NOT_USED, UNUSED)
    return Series(source, part, choice, load, *claim, words=words)
