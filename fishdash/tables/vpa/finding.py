"""Every series in an upload, whatever its layout."""

from collections.abc import Callable

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import is_name
from fishdash.tables.headings import NoHeaderError, likely_header
from fishdash.tables.preview import NOT_USED, UNUSED
from fishdash.tables.sheets import Cell
from fishdash.tables.upload import Source, Upload
from fishdash.tables.vpa import keys
from fishdash.tables.vpa.layouts import NO_LAYOUT, Layout, wide_layout
from fishdash.tables.vpa.long_form import AGE, YEAR, column_series, long_header
from fishdash.tables.vpa.lowestoft import Lowestoft, read_index, read_lowestoft
from fishdash.tables.vpa.lowestoft_set import lowestoft_series
from fishdash.tables.vpa.repeats import choose_groups, narrowed
from fishdash.tables.vpa.series import ROLES, SHARE_ROLES, Evidence, Series, claim_of, failing
from fishdash.tables.vpa.short_years import choose_century, with_full_years
from fishdash.tables.vpa.year_age import YearAge, read_year_age

_FEWEST_COLUMNS = 3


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
        if alone and part.choices:
            raise
        if any(part.given("role", at) for at, _ in part.choices if at is not None):
            raise
        part.choices.clear()
        part.top = None
        return [_failed(source, error)]


def _by_layout(source: Source, usual: Mark | None, alone: bool) -> list[Series]:
    part = source.part
    dated, key_table = long_header(part, dated=True), keys.kind_of(part)
    if dated:
        found = column_series(source, dated, usual)
        # A list of aged fish may have a column for the year, but none for the catch.
        if not key_table or any(each.claim == "catch" or each.is_plain for each in found):
            return found
        part.choices.clear()
    else:
        try:
            return [_wide(source, usual)]
        except NoHeaderError as error:
            failure = error
        by_age = long_header(part, dated=False)
        found = column_series(source, by_age, usual) if by_age else []
        is_biology = sum(bool(each.claim) for each in found) > 1
        if found and (is_biology or not key_table):
            return found
        part.choices.clear()
        if not key_table:
            header = likely_header(part.sheets, [YEAR, AGE])
            named = sum(map(is_name, header.sheet.rows[header.row])) if header else 0
            is_long = header and named >= _FEWEST_COLUMNS - len(header.found)
            if (
                header
                and is_long
                and alone
                and not _has_numbered_headings(header.sheet.rows[header.row])
            ):
                return column_series(source, header, usual)
            raise failure
    choice = part.choose("role", keys.LABELS | NOT_USED, UNUSED)
    load = failing(NoHeaderError(NO_LAYOUT))
    return [Series(source, part, choice, load, key_table, Evidence.WORDS)]


def _has_numbered_headings(cells: list[Cell]) -> bool:
    return any(character.isdigit() for cell in cells for character in str(cell))


def _wide(source: Source, usual: Mark | None) -> Series:
    part = source.part
    dated: Callable[[], Layout] | None = None
    try:
        layout = wide_layout(part.sheets)
    except NoHeaderError:
        if not (lengthened := with_full_years(part.sheets[0])):
            raise
        layout = wide_layout([lengthened])
        dated = choose_century(part, layout)
    sheet, top = layout.sheet, layout.top
    years = {row: year for year, _, row, _ in layout.entries}
    part.sheet, part.top = sheet, top
    groups = choose_groups(part, years, range(min(at for *_, at in layout.entries)))
    if groups:
        grouped = {f'"{part.heading(at)}"' for at in groups}
        layout.notes[:] = [note for note in layout.notes if note[10:-1] not in grouped]
    else:
        # The preview shows the cells as they were written, not turned and not given a century.
        part.sheet = next(each for each in part.sheets if each.source == sheet.source)
        part.top = None

    def load(role: str) -> YearAge:
        chosen = narrowed(dated() if dated else layout, groups, role)
        return read_year_age(chosen, usual, role in SHARE_ROLES)

    first = min((at, row) if sheet.turned else (row, at) for *_, row, at in layout.entries)
    written = next(each for each in part.sheets if each.source == sheet.source).rows
    above = [cell for cells in written[: first[0] - 1] for cell in cells]
    title = " ".join(
        str(cell) for cell in [*above, *written[first[0] - 1][: first[1]]] if is_name(cell)
    )
    # A unit may also be given in a note under the table.
    texts = (cell[:200] for cells in written[:50] for cell in cells if isinstance(cell, str))
    words = f"{title}\n{' '.join(filter(is_name, texts))}"
    choice = part.choose("role", ROLES | NOT_USED, UNUSED)
    return Series(source, part, choice, load, *claim_of(source, title), words=words)
