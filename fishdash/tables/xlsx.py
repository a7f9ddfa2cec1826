"""The sheets of an .xlsx workbook.

openpyxl's streaming reader cannot say what is hidden, stops without a word at a limit, and takes
a formula with no saved value for a blank; its other reader has no bound on memory.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from fishdash.tables.sheets import (
    MOST_COLUMNS,
    ORDINARY,
    UNCALCULATED,
    Allowance,
    Cell,
    Limits,
    Sheet,
    past_limit,
)
from fishdash.tables.workbooks import Shown, check_count, shown_as, stored, worksheet
from fishdash.tables.xlsx_archive import Element, Package

_TRUE = ("1", "true")
_DATES = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
_BUILT_IN: dict[str, Shown] = {"9": "per cent", "10": "per cent"}
_BUILT_IN.update((str(key), "date") for key in _DATES)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def read_xlsx(content: bytes, limits: Limits = ORDINARY) -> Iterator[Sheet]:
    package = Package(content)
    main = dict(package.links("").values())["officeDocument"]
    links = package.links(main)
    tabs: list[dict[str, str]] = []
    views: list[int] = []
    book = _Book()
    for _, name, attributes, _ in package.elements(main):
        if name == "sheet":
            tabs.append({key.rpartition(":")[2]: value for key, value in attributes.items()})
            check_count(len(tabs))
        elif name == "workbookView":
            views.append(int(attributes.get("activeTab", 0)))
        elif name == "workbookPr":
            book.from_1904 |= attributes.get("date1904") in _TRUE
    parts = dict(links.values())
    if "sharedStrings" in parts:
        book.strings = list(_strings(package.elements(parts["sharedStrings"])))
    if "styles" in parts:
        book.styles = _styles(package.elements(parts["styles"]))

    allowance = Allowance(limits)
    for index, tab in enumerate(tabs):
        if tab.get("state", "visible") == "visible" and links[tab["id"]][0] == "worksheet":
            grid = _Grid(book)
            rows = allowance.take(grid.rows(package.elements(links[tab["id"]][1])))
            active = index == (views[0] if views else 0)
            hidden = {at for at, flag in enumerate(grid.hidden_columns) if flag}
            yield worksheet(tab["name"], rows, active, grid.hidden_rows, hidden)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def _strings(elements: Iterable[Element]) -> Iterator[str]:
    """Each is the sum of its runs of text, without any guide to its pronunciation."""
    runs: list[str] = []
    for parent, name, _, text in elements:
        if name == "t" and parent != "rPh":
            runs.append(text)
        elif name == "si":
            yield _unescaped("".join(runs))
            runs.clear()


def _styles(elements: Iterable[Element]) -> list[Shown]:
    formats, keys = dict(_BUILT_IN), []
    for parent, name, attributes, _ in elements:
        if (parent, name) == ("numFmts", "numFmt"):
            formats[attributes["numFmtId"]] = shown_as(attributes["formatCode"])
        elif (parent, name) == ("cellXfs", "xf"):
            keys.append(attributes.get("numFmtId", "0"))
    return [formats.get(key, "number") for key in keys]


@lru_cache(MOST_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return sum(26**power * (ord(each) - 64) for power, each in enumerate(letters[::-1])) - 1


@dataclass
class _Book:
    strings: list[str] = field(default_factory=list)
    styles: list[Shown] = field(default_factory=list)
    from_1904: bool = False

    def value(self, attributes: dict[str, str], text: str, is_formula: bool) -> Cell:
        kind = attributes.get("t", "n")
        if not text:
            return UNCALCULATED if is_formula and kind != "str" else ""
        if kind == "n":
            style = int(attributes.get("s") or 0)
            shown = self.styles[style] if style or self.styles else "number"
            return stored(float(text), shown, self.from_1904)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        return _unescaped(text)


class _Grid:
    """One sheet. The size that it declares is often wrong, and is not used."""

    def __init__(self, book: _Book) -> None:
        self._book = book
        self.hidden_rows: list[int] = []
        self.hidden_columns = bytearray(MOST_COLUMNS)

    def rows(self, elements: Iterable[Element]) -> Iterator[tuple[int, list[Cell]]]:
        cells: list[Cell] = []
        runs: list[str] = []
        saved = ""
        row, column, is_formula, too_wide = -1, -1, False, False
        for parent, name, attributes, text in elements:
            if (parent, name) == ("c", "v"):
                saved = text
            elif (parent, name) in (("is", "t"), ("r", "t")):
                runs.append(text)
            elif (parent, name) == ("c", "f"):
                is_formula = True
            elif (parent, name) == ("row", "c"):
                place = attributes.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
                # A cell may have both a value and inline text. Its type says which one counts.
                inline = "".join(runs)
                held = (inline or saved) if attributes.get("t") == "inlineStr" else saved or inline
                if (value := self._book.value(attributes, held, is_formula)) != "":
                    if column < len(cells):
                        raise ValueError("cells are out of order")
                    too_wide |= column >= MOST_COLUMNS
                    if not too_wide:
                        cells += [""] * (column - len(cells)) + [value]
                runs, saved, is_formula = [], "", False
            elif (parent, name) == ("sheetData", "row"):
                before, row = row, int(float(attributes.get("r", row + 2))) - 1
                if not before < row < 2**31:
                    raise ValueError("rows are out of order")
                if too_wide:
                    raise past_limit(row)
                if cells:
                    if _is_hidden(attributes, "ht"):
                        self.hidden_rows.append(row)
                    yield row, cells
                cells, column = [], -1
            elif (parent, name) == ("cols", "col") and _is_hidden(attributes, "width"):
                span = slice(int(attributes["min"]) - 1, int(attributes["max"]))
                self.hidden_columns[span] = b"\1" * len(self.hidden_columns[span])


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(size) == "0"
