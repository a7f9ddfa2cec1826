"""Tables with a row for each age, or for each year and age, as FLR and tidy data have them."""

import re
from collections.abc import Callable, Sequence
from itertools import islice

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.numbers import Mark
from fishdash.tables.cells import SUMMARY, is_name, is_number
from fishdash.tables.column_roles import filled_columns
from fishdash.tables.headings import Header, known, lacking, named_among, whole_headers
from fishdash.tables.preview import NOT_USED, UNUSED, Choice, Part, ask_among
from fishdash.tables.sheets import listed
from fishdash.tables.side_cells import check_widths
from fishdash.tables.stock import read_age
from fishdash.tables.upload import Source
from fishdash.tables.vpa.layouts import PASSED_OVER, Age, Layout, must_be, read_year
from fishdash.tables.vpa.repeats import choose_groups, is_grouping, narrowed
from fishdash.tables.vpa.series import ROLES, SHARE_ROLES, Evidence, Series, claim_of, kind_in_name
from fishdash.tables.vpa.year_age import YearAge, read_year_age
from fishdash.tables.words import PLUS_GROUP

YEAR, AGE = known("year", numeric=False), known("age", numeric=False)
VALUE = known("value", required=False)

_SLOT, _UNITS = known("slot", required=False), known("units", required=False)
_CATCH = known("catch")
_KEYS = {"year": "Year", "age": "Age", "slot": "Names of tables"}
_MOST_SLOTS, _SAMPLED_ROWS, _MOST_TRIED = 60, 3000, 8


def long_header(part: Part, dated: bool) -> Header | None:
    """Headings that name the age, and the year if `dated`, with ages under them."""
    headers = whole_headers(part.sheets, [YEAR, AGE] if dated else [AGE])
    return next(filter(_is_long, islice(headers, _MOST_TRIED)), None)


def _is_long(header: Header) -> bool:
    sheet, top, found = header
    keys = [matches[0][0] for matches in found.values()]
    rows = range(top + 1, min(top + _SAMPLED_ROWS, len(sheet.rows)))
    others = [cell for at, cell in enumerate(sheet.rows[top]) if at not in keys and is_name(cell)]
    filled = any(
        read_age(str(sheet.cell(row, found["age"][0][0])))
        and all(sheet.cell(row, at) != "" for at in keys)
        for row in rows
    )
    numbered = sum(bool(read_age(str(cell)) or read_year(cell)) for cell in sheet.rows[top])
    return bool(others) and filled and numbered < 2


def column_series(source: Source, header: Header, usual: Mark | None) -> list[Series]:
    """A series for each column of numbers, or for each name in a column of slots."""
    part, (sheet, top, _) = source.part, header
    part.sheet, part.top = sheet, top
    filled = filled_columns(sheet, top)
    keys = _key_columns(part, filled)
    rows = [row for row in range(top + 1, len(sheet.rows)) if sheet.rows[row]]
    rest = [at for at in filled if at not in keys.values()]
    places = {row: tuple(sheet.cell(row, at) for at in keys.values()) for row in rows}
    groups = choose_groups(part, places, rest)
    options = _KEYS | ({"value": "Their values"} if "slot" in keys else ROLES) | NOT_USED
    choices = {at: part.choose("role", options, UNUSED, at) for at in rest if at not in groups}
    numeric = [
        at
        for at in choices
        if choices[at].value != UNUSED
        or (filled[at] and is_name(part.heading(at)) and not _is_beside(part.heading(at)))
    ]
    units = [at for at in rest if named_among([part.heading(at)], [_UNITS])]
    title = " ".join(str(cell) for cells in sheet.rows[:top] for cell in cells if is_name(cell))

    def words(rows: list[int], at: int) -> str:
        stated = {str(sheet.cell(row, each)).removesuffix(".0") for row in rows for each in units}
        spelt = [{"1000": "thousands", "1000000": "millions"}.get(each, each) for each in stated]
        return "\n".join([part.heading(at), " ".join(spelt), title])

    def loader(rows: list[int], at: int) -> Callable[[str], YearAge]:
        def load(role: str) -> YearAge:
            layout = narrowed(_layout(header, keys, rows, at), groups, role)
            return read_year_age(layout, usual, role in SHARE_ROLES)

        return load

    found = []
    if "slot" in keys:
        at = _value_column(part, [choices[at] for at in numeric], numeric)
        for name, own_rows in _slots(header, rows, keys["slot"]).items():
            own = part.preview.add(f"{part.name}:{name}", [sheet], name)
            own.rows = [top, *own_rows]
            choice = own.choose("role", ROLES | NOT_USED, UNUSED)
            has_ages = any(read_age(str(sheet.cell(row, keys["age"]))) for row in own_rows)
            claim = kind_in_name(name) if has_ages else ("total_catch", Evidence.NAME)
            found.append(Series(source, own, choice, loader(own_rows, at), *claim, is_plain=False))
            found[-1].words = words(own_rows, at)
    else:
        for at in numeric:
            heading = part.heading(at)
            is_plain = bool(named_among([heading], [VALUE]))
            bare = re.split(r"[(\[]", heading)[0]
            kind, evidence = ("", Evidence.VALUES) if is_plain else kind_in_name(bare)
            claim = (kind, Evidence.NAME if named_among([bare], [_CATCH]) else evidence)
            if len(numeric) == 1 and kind in ("", "weight"):
                whole = claim_of(source, title)
                claim = whole if not kind or whole[0].endswith("_weight") else claim
            found.append(Series(source, part, choices[at], loader(rows, at), *claim, at))
            found[-1].words, found[-1].is_plain = words(rows, at), is_plain
    for each in found:
        each.every_year = "year" not in keys
    return found


def _is_beside(heading: str) -> bool:
    return is_grouping(heading) or bool(
        SUMMARY.fullmatch(heading) or named_among([heading], [_UNITS])
    )


def _key_columns(part: Part, filled: dict[int, bool]) -> dict[str, int]:
    """Where the years, the ages and any slots are."""
    keys: dict[str, int] = {}
    options = _KEYS | ROLES | NOT_USED
    free = [at for at in filled if not part.given("role", at)]
    for column in (YEAR, AGE, _SLOT):
        headed = [at for at in free if named_among([part.heading(at)], [column])]
        # A column of labels names tables only if a heading such as "data" leaves that to it.
        if column is _SLOT and not named_among(map(part.heading, filled), [VALUE]):
            headed = [at for at in headed if part.heading(at).lower() in column.names]
        usual = [at for at in headed if part.heading(at).lower() in column.names]
        places = [at for at in filled if part.given("role", at) == column.key] or usual or headed
        choices = [part.choose("role", options, column.key, at) for at in places]
        if len(places) > 1 and part.sheet and part.top is not None:
            both = " and ".join(part.sheet.place(part.top, at) for at in places[:2])
            ask_among(choices, f"Cells {both} both head a {column.key} column. Which is meant?")
        if places:
            keys[column.key] = places[0]
    if "age" not in keys:
        assert part.sheet is not None
        assert part.top is not None
        for at in (at for at in filled if at not in keys.values()):
            part.choose("role", options, "" if filled[at] else UNUSED, at)
        values = named_among(map(part.heading, filled), [VALUE]) | {
            kind for at in filled if (kind := kind_in_name(part.heading(at))[0])
        }
        raise lacking(Header(part.sheet, part.top, {}), {*keys, *values}, [YEAR, AGE])
    return keys


def _value_column(part: Part, choices: Sequence[Choice], numeric: list[int]) -> int:
    chosen = [at for at, each in zip(numeric, choices, strict=True) if each.value == "value"]
    free = [at for at, each in zip(numeric, choices, strict=True) if not each.chosen]
    places = chosen or [at for at in free if named_among([part.heading(at)], [VALUE])] or free
    if len(places) != 1:
        ask_among(choices, "Which one column has the values of the tables that are named?")
    part.choices[places[0], "role"].suggest("value")
    return places[0]


def _slots(header: Header, rows: list[int], at: int) -> dict[str, list[int]]:
    slots: dict[str, list[int]] = {}
    for row in rows:
        slots.setdefault(str(header.sheet.cell(row, at))[:40] or "unnamed", []).append(row)
    if len(slots) > _MOST_SLOTS:
        place = header.sheet.place(header.row, at)
        raise ScenarioError(f"The column of cell {place} names over {_MOST_SLOTS} tables.")
    return slots


def _layout(header: Header, keys: dict[str, int], rows: list[int], value_at: int) -> Layout:
    """A table with no years is all in year 0."""
    sheet, top, _ = header
    year_at, age_at = keys.get("year"), keys["age"]
    used = [at for at in (year_at, age_at, value_at) if at is not None]
    entries: list[tuple[int, Age, int, int]] = []
    skipped, plus = [], []
    for row in rows:
        label = "0" if year_at is None else str(sheet.cell(row, year_at))
        year, age = _year(label), read_age(age_label := str(sheet.cell(row, age_at)))
        if year is not None and age:
            entries.append((year, age, row, value_at))
        elif year is not None and PLUS_GROUP.fullmatch(age_label):
            plus.append((year, row))
        elif any(map(SUMMARY.match, (label, age_label))) or not (
            age or any(is_number(sheet.cell(row, at)) for at in used)
        ):
            skipped.append(sheet.place(row, used[0]))
        else:
            at, what = (used[0], "year") if year is None else (age_at, "age")
            raise must_be(sheet, row, at, f"a whole {what}")
    if not entries:
        raise ScenarioError(
            f"There are no years and ages under the headings at {sheet.place(top, used[0])}."
        )
    oldest = {year: age for year, (age, _), *_ in sorted(entries)}
    entries += [(year, (oldest.get(year, -1) + 1, True), row, value_at) for year, row in plus]
    check_widths(sheet, top, [row for _, _, row, _ in entries])
    return Layout(sheet, top, entries, listed(PASSED_OVER, skipped))


def _year(label: str) -> int | None:
    short = re.fullmatch(r"([0-9]{1,3})(\.0)?", label)
    return read_year(label) or (int(short[1]) if short else None)
