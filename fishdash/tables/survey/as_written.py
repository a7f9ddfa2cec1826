"""What people write on a field sheet: a name only once, ditto marks, and "No fish"."""

import re
from collections.abc import Sequence

import numpy as np

from fishdash.model.numerics import Bools, Ints
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.choosing import some_of
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import Coded, Value, as_text
from fishdash.scenario.survey.sets import tells_sets_apart
from fishdash.tables.headings import Header
from fishdash.tables.preview import Part
from fishdash.tables.sheets import Cell, Sheet, listed
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import Cells
from fishdash.tables.survey.values import coded
from fishdash.tables.words import NO_FISH

DITTOS = {'"', '""', "''", "”", "“", "„", "〃", '-"-', "-||-", "do.", "ditto", "Ditto", "DITTO"}
SECTIONS = "Species of the section"
_LABEL = re.compile(r"^species ?[:=]? *", re.IGNORECASE)
_LONE_NAMES = {
    "species": "A lone name is the species below it",
    "unused": "Lone names are not used",
}
_BLANKS = {"fill_down": "A blank is the same as above", "unknown": "A blank is not known"}
_NONE = re.compile(r"none|nothing|nil|empty( net)?", re.IGNORECASE)
_TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
_OF_A_FISH = "length", "weight", "age", "count"


def _from_above(codes: Ints, gaps: Bools) -> Ints:
    """Each gap gets the code of the nearest filled cell above it."""
    rows = np.where(gaps | (codes == 0), 0, np.arange(len(codes)))
    return np.where(gaps, (codes * ~gaps)[np.maximum.accumulate(rows)], codes)


def _has_fish(cells: dict[int, Cells], roles: dict[int, str]) -> Bools:
    rows = np.zeros(len(next(iter(cells.values())).codes), dtype=bool)
    for at in (at for at, role in roles.items() if role in _OF_A_FISH):
        rows |= cells[at].codes > 0
    return rows


def _is_written_once(codes: Ints, has_fish: Bools, least_names: int) -> bool:
    """Whether a name is there at the start, is mostly blank, and seldom comes twice running."""
    if not has_fish.any() or not codes[: has_fish.argmax() + 1].any():
        return False
    blanks = np.count_nonzero(has_fish & (codes == 0))
    if blanks < max(3, 0.4 * has_fish.sum()):
        return False
    again = np.count_nonzero((codes[1:] == codes[:-1]) & (codes[1:] > 0))
    return bool(again <= 0.2 * np.count_nonzero(codes) and len(np.unique(codes)) > least_names)


def fill_down(
    part: Part, cells: dict[int, Cells], roles: dict[int, str], may_ask: bool
) -> list[str]:
    """Fill in ditto marks, and blanks where the user says so. Give notes on what was filled."""
    has_fish, filled = _has_fish(cells, roles), []
    has_sets = "set" in roles.values()
    for at, (values, codes) in cells.items():
        role, heading = roles.get(at, ""), quote(part.heading(at))
        gaps = np.isin(codes, [code for code, cell in enumerate(values) if cell in DITTOS])
        is_needed = role in ("set", "species")
        if is_needed or role == "date" or (role == "group" and tells_sets_apart(heading)):
            least = 1 if is_needed or has_sets else 2
            is_told = part.given("unit", at) and (at, "unit") not in part.choices
            if is_told or (may_ask and _is_written_once(codes, has_fish, least)):
                choice = part.choose("unit", _BLANKS, "", at)
                question = f"Most fish have no {heading}. Is a blank the same as the cell above it?"
                choice.ask(question, *_BLANKS)
                if choice.value == "fill_down":
                    of_sets = [cells[k].codes > 0 for k, r in roles.items() if r == "set"]
                    is_wanted = has_fish if is_needed else np.any([has_fish, *of_sets], axis=0)
                    gaps |= is_wanted & (codes == 0)
        if gaps.any():
            cells[at] = Cells(values, _from_above(codes, gaps))
            filled.append(f"{gaps.sum():,} cells of {heading}")
    part.preview.settle()
    return listed("Filled in from the cell above", filled)


def without_no_fish(species: Coded, length: Coded) -> Coded:
    """A species such as "No fish", which never has a length, is a blank."""
    marks = [
        code
        for code, text in enumerate(species.texts, 1)
        if NO_FISH.fullmatch(text) or _NONE.fullmatch(text)
    ]
    marks = [code for code in marks if not (length.numbers()[species.codes == code] > 0).any()]
    if not marks:
        return species
    kept = [code for code in range(1, len(species.values) + 1) if code not in marks]
    places = np.zeros(len(species.values) + 1, dtype=np.intp)
    places[kept] = np.arange(len(kept)) + 1
    return Coded([species.values[code - 1] for code in kept], places[species.codes])


def blank_subtotals(cells: dict[int, Cells], roles: dict[int, str]) -> list[int]:
    """Blank the rows with no net or species whose "length" counts the fish just above them."""
    labels = [cells[at].codes > 0 for at, role in roles.items() if role in ("set", "species")]
    at = next((at for at, role in roles.items() if role == "length"), None)
    if at is None or not labels:
        return []
    lengths, codes = cells[at]
    is_named = np.any(labels, axis=0)
    rows = np.flatnonzero((codes > 0) & ~is_named)
    if not 1 < len(rows) < len(codes) / 2:
        return []
    above = np.diff(np.cumsum((codes > 0) & is_named)[rows], prepend=0)
    is_count = np.array([as_text(lengths[code]) for code in codes[rows]]) == above.astype(str)
    if is_count.mean() < 0.6:
        return []
    for each in cells.values():
        each.codes[rows[is_count]] = 0
    return [int(row) for row in rows[is_count]]


def blank_rest_of_totals(
    sheet: Sheet, first: int, passed: Sequence[int], cells: dict[int, Cells], roles: dict[int, str]
) -> list[int]:
    """Totals by species may have "Total" only in the first of their rows. Blank the others too.

    The `cells` start at the sheet's row `first`, and the rows `passed` over are blank already.
    """
    species = next((at for at, role in roles.items() if role == "species"), None)
    if species is None:
        return []
    blanked = []
    for row in (each for each in passed if first <= each < len(sheet.rows)):
        labels = (at for at in roles if _TOTAL.fullmatch(str(sheet.cell(row, at))))
        if (at := next(labels, species)) == species or sheet.cell(row, species) == "":
            continue
        start = row - first + 1
        end = start + np.append(cells[at].codes[start:] > 0, True).argmax()
        blanked += (np.flatnonzero(cells[species].codes[start:end]) + start).tolist()
        for each in cells.values():
            each.codes[start:end] = 0
    return blanked


def blank_sums(cells: dict[int, Cells], roles: dict[int, str]) -> list[int]:
    """Blank the rows with no length whose count is the sum of the counts just above them."""
    places = {role: at for at, role in roles.items()}
    if not {"length", "count"} <= places.keys():
        return []
    (values, codes), has_length = cells[places["count"]], cells[places["length"]].codes > 0
    if not (rows := np.flatnonzero((codes > 0) & ~has_length)).size:
        return []
    counts = np.nan_to_num([glance.number(cell) for cell in values])[codes]
    so_far = np.cumsum(counts * has_length)[rows]
    is_sum = np.isclose(counts[rows], np.diff(so_far, prepend=0)) | np.isclose(counts[rows], so_far)
    is_sum &= counts[rows] > 0
    # One net's unmeasured fish may equal its measured ones by chance.
    if is_sum.sum() < 0.8 * np.count_nonzero(counts[rows]) or counts[rows[is_sum]].sum() < 100:
        return []
    for each in cells.values():
        each.codes[rows[is_sum]] = 0
    return [int(row) for row in rows[is_sum]]


def _lone_species(row: Sequence[Cell]) -> bool:
    filled = [cell for cell in row if cell != ""]
    return len(filled) == 1 and bool(species_called(_LABEL.sub("", str(filled[0]))))


def titles_species(sheet: Sheet, top: int) -> int | None:
    """The column in which a species' name stands alone in a row, near the headings."""
    rows = filter(_lone_species, sheet.rows[max(top - 3, 0) : top + 4])
    return next((at for row in rows for at, cell in enumerate(row) if cell != ""), None)


def species_of_sections(
    part: Part, header: Header, cells: dict[int, Cells], at: int
) -> Coded | None:
    """Each row's species, if the user says that the lone names in column `at` head their fish."""
    (values, codes), (sheet, top, _) = cells[at], header
    is_alone = ~np.any([each.codes > 0 for key, each in cells.items() if key != at], axis=0)
    is_word = np.array([bool(re.search(r"[^\W\d]{3}", str(cell))) for cell in values])
    is_title = is_alone & is_word[codes]
    above = [sheet.cell(row, at) for row in range(top) if _lone_species(sheet.rows[row])]
    names: list[Value | None] = [None] * len(values)
    for code in np.unique(codes[is_title]):
        names[code] = _LABEL.sub("", str(values[code]))[:200] or None
    names[0] = _LABEL.sub("", str(above[-1])) if above else None
    species = coded(names, _from_above(codes * is_title, ~is_title))
    has_fish = ~is_title & np.any([each.codes > 0 for each in cells.values()], axis=0)
    found = [species.texts[code - 1] for code in np.unique(species.codes[has_fish]) if code]
    if len(found) < 2 and not part.given("unit"):
        return None
    choice = part.choose("unit", _LONE_NAMES, "")
    question = (
        f"Names stand alone in their rows: {some_of(found, 4)}. Is each the species of the "
        "fish below it?"
    )
    choice.insist(question, *_LONE_NAMES)
    if choice.value != "species":
        return None
    for each in cells.values():
        each.codes[is_title] = 0
    return Coded(species.values, species.codes * has_fish)


def blank_remarks(cells: dict[int, Cells], roles: dict[int, str]) -> list[int]:
    """Blank the rows whose "net" is a remark, such as "Crew: AB", and give their places.

    A remark has no fish or effort, and has more words than the name of any net that has either.
    """
    at = next((at for at, role in roles.items() if role == "set"), None)
    if at is None or "length" not in roles.values():
        return []
    (names, codes), is_real = cells[at], _has_fish(cells, roles)
    for each in (cells[k] for k, role in roles.items() if role == "effort"):
        is_real |= np.array([str(cell)[:1].isdigit() for cell in each.cells])[each.codes]
    real = np.bincount(codes[is_real], minlength=len(names)) > 0
    words = np.array([len(re.findall(r"[^\W\d_]{2,}", str(name))) for name in names])
    remarks = np.flatnonzero((~real & (words > words[real].max(initial=0)))[codes])
    for each in cells.values():
        each.codes[remarks] = 0
    return [int(row) for row in remarks]
