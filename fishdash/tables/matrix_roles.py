"""What each sheet and block of numbers is: a table by age, a whole matrix, or a part of one."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np

from fishdash.model.numerics import Floats
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fields import Quantity
from fishdash.scenario.grids import Square
from fishdash.scenario.matrix.inputs import FECUNDITY, SURVIVAL, WHOLE, MatrixInputs
from fishdash.scenario.numbers import Mark
from fishdash.tables.brackets import bracketed
from fishdash.tables.cells import is_name
from fishdash.tables.headings import named_among, whole_header
from fishdash.tables.life_table import FORMS
from fishdash.tables.one_table import NOTHING_CHOSEN, sole
from fishdash.tables.preview import NOT_USED, UNUSED, Choice, Part, ask_among
from fishdash.tables.squares import Block, find_blocks
from fishdash.tables.upload import Source, Upload, first_sentence
from fishdash.tables.words import MATRICES, named, spoken_of

_CLONAL = Square(Quantity("Clonal young", 0, FECUNDITY.quantity.high, ""))
SQUARES = {"survival": SURVIVAL, "fecundity": FECUNDITY, "clonal": _CLONAL, "matrix": WHOLE}

_ROLES = {
    "matrix": "Whole matrix (A)",
    "survival": "Survival matrix (U)",
    "fecundity": "Fecundity matrix (F)",
    "clonal": "Clonal matrix (C)",
    "life_table": "Life table",
    "jensen": "Jensen's table",
}
_PIECES = ("survival", "fecundity", "clonal")
_WAYS = {"columns": "From columns", "rows": "From rows"}
_NO_MATRIX = "No matrix of numbers was found."
_MOST_BLOCKS = 50


@dataclass
class Found:
    """A block of numbers, or a whole sheet. `claim` is the role that its words give it."""

    source: Source
    part: Part
    block: Block | None
    choice: Choice
    claim: str
    usual: Mark | None

    @property
    def labels(self) -> list[str] | None:
        return self.block.labels if self.block else None

    @property
    def is_matrix(self) -> bool:
        return bool(self.block and self.block.is_square and not self.block.is_projection)

    def read(self, square: Square) -> tuple[list[list[float]], list[str]]:
        if not self.block:
            raise ScenarioError(_NO_MATRIX)
        way = self.part.choose("unit", _WAYS, "rows" if self.block.rows_are_from() else "columns")
        return self.block.read(square, self.usual, way.value == "rows")

    def tried(self, square: Square) -> Floats | None:
        """Its values, if they can be such a matrix."""
        with suppress(ScenarioError):
            if self.block:
                return np.array(self.block.read(square, self.usual, self.block.rows_are_from())[0])
        return None


def matrix_roles(scenario: MatrixInputs, upload: Upload) -> dict[str, Found]:
    """What is to be read, by role: one table by age, one whole matrix, or its pieces."""
    forms = ["jensen", "life_table"] if scenario.jensen else ["life_table"]
    found = list(_find(upload, _ROLES, forms))
    free = [each for each in found if not each.choice.chosen]
    chosen = {each.choice.value for each in found} - {UNUSED}
    if not chosen:
        _guess(free, upload.part)
    elif chosen <= set(_PIECES):
        _take_pieces(free, [piece for piece in _PIECES if piece not in chosen])
    used = _by_role(found)
    if len(used) > 1 and not used.keys() <= set(_PIECES):
        both = " and ".join(each.part.name for each in used.values())
        raise ScenarioError(
            f"{both} are chosen, but only survival, fecundity and clonal matrices go together."
        )
    return used


def transition_role(upload: Upload) -> Found:
    found = list(_find(upload, {"matrix": "Transition matrix"}, []))
    if all(each.choice.value == UNUSED for each in found):
        free = [each for each in found if not each.choice.chosen]
        survival = [each for each in free if each.claim == "survival" and each.is_matrix]
        one = _the_one(survival or free)
        _doubt_a_table(one)
        one.choice.suggest("matrix")
    return _by_role(found)["matrix"]


def _by_role(found: list[Found]) -> dict[str, Found]:
    used: dict[str, Found] = {}
    for each in found:
        role = each.choice.value
        if role != UNUSED and used.setdefault(role, each) is not each:
            raise ScenarioError(f"{used[role].part.name} and {each.part.name} have the same role.")
    return used


def _find(upload: Upload, roles: Mapping[str, str], forms: list[str]) -> Iterator[Found]:
    options = {**roles, **NOT_USED}
    for source in (each for each in upload.sources if not each.error):
        part, blocks, failure = source.part, [], None
        sheet = (None if source.tab else bracketed(source.content, part.sheets)) or part.sheets[0]
        try:
            blocks = find_blocks(sheet)
        except ScenarioError as error:
            failure = error
        form = _form(part, blocks, forms)
        if failure and not form:
            if len(upload.sources) == 1 or source.is_open:
                raise failure
            part.remark = first_sentence(failure)
        if len(blocks) > _MOST_BLOCKS and not form:
            blocks, part.remark = [], f"it has over {_MOST_BLOCKS} blocks of numbers"
        if form or len(blocks) < 2:
            block = next(iter(blocks), None)
            part.sheet = part.sheet if form else sheet
            claim = form or _claim(block, source.tab, source.stem)
            choice = part.choose("role", options, UNUSED)
            yield Found(source, part, block, choice, claim, upload.usual)
            continue
        upload.preview.parts.remove(part)
        for block in blocks:
            title = re.sub(r"^\W+|\W+$", "", block.title)[:40] or block.corner
            own = upload.preview.add(f"{part.name}:{title}", [block.sheet], title, block.corner)
            own.rows = [*([] if block.heading is None else [block.heading]), *block.rows]
            own.columns = range(max(block.columns[0] - 1, 0), block.columns[-1] + 1)
            choice = own.choose("role", options, UNUSED)
            alone = sum(each.is_square for each in blocks) == 1 and block.is_square
            claim = _claim(block, *([source.tab, source.stem] if alone else []))
            yield Found(source, own, block, choice, claim, upload.usual)


def _claim(block: Block | None, *names: str) -> str:
    """COMADRE heads the columns of matU as U1, U2 and so on. A title comes before that."""
    if not block:
        return ""
    letters = {re.sub(r"(?<=^[AUFC])\d+$", "", str(cell)) for cell in block.margins[0]} - {""}
    lettered = letters.pop() if len(letters) == 1 else ""
    for text in (block.title, lettered, *names):
        bare = re.sub(r"(?i)\bmatrix\b", "", text)
        if kinds := [named(bare, MATRICES)] if named(bare, MATRICES) else spoken_of(text, MATRICES):
            return "matrix" if {"survival", "fecundity"} <= set(kinds) else kinds[0]
    return ""


def _form(part: Part, blocks: list[Block], forms: list[str]) -> str:
    """The kind of table by age that a sheet is, if it is one."""
    # A titled pair of matrices has the same words down its side as a table has for headings.
    if {"survival", "fecundity"} <= {_claim(block) for block in blocks if block.is_square}:
        return ""
    if len(blocks) == 1 and blocks[0].labels and blocks[0].margins[0] == blocks[0].margins[1]:
        return ""
    for form in forms:
        if whole_header(part.sheets, FORMS[form]):
            return form
    # A table that has lost a heading may be square, and is still not a matrix.
    for form, block in product(forms, blocks[:1]):
        top, side = block.margins
        heads = top if block.heading is None else block.sheet.rows[block.heading]
        symbols = [cell for cell in top if re.fullmatch(r"[a-z]\W?x\W?", str(cell))]
        many = any(len(named_among(each, FORMS[form])) > 1 for each in (heads, side))
        if top != side and (many or named_among(symbols, FORMS[form])):
            return form
    return ""


def _guess(free: list[Found], meant: str) -> None:
    """`meant` is the matrix beside which the upload was made, if any."""
    squares = [each for each in free if each.is_matrix and each.claim not in FORMS]
    tables = [each for each in free if each.claim in FORMS]
    on_open_sheet = any(each.source.is_open for each in tables)
    if {"survival", "fecundity"} <= {each.claim for each in squares} and not on_open_sheet:
        _take_pieces(squares, list(_PIECES))
        _check_the_sum(squares)
        return
    wholes = [each for each in squares if each.claim == "matrix"]
    pieces = [each for each in squares if each.claim in _PIECES and wholes]
    one = _the_one([each for each in free if each not in pieces])
    if one.claim in FORMS:
        one.choice.suggest(one.claim)
        return
    _doubt_a_table(one)
    role = meant if meant in _PIECES else "matrix"
    values = one.tried(SQUARES[one.claim]) if one.claim in _PIECES else None
    # In a whole matrix something enters every stage, which is not so of the young alone.
    borne_out = values is not None and (one.claim == "survival" or not values.any(axis=1).all())
    if borne_out and one.claim != role:
        one.choice.insist(
            f"{one.part.name} is labelled as {MATRICES[one.claim].label}, and not as "
            f"{MATRICES[role].label}. Which is it?"
        )
    one.choice.suggest(role)


def _take_pieces(free: list[Found], pieces: list[str]) -> None:
    for piece in pieces:
        if rivals := [each for each in free if each.claim == piece and each.is_matrix]:
            pairs = [(each.source, each.choice) for each in rivals]
            sole(pairs, f"are labelled as {MATRICES[piece].label}")[1].suggest(piece)


def _check_the_sum(squares: list[Found]) -> None:
    """A whole matrix beside its pieces checks them, or replaces them if they cannot be read."""
    pieces = [each for each in squares if each.choice.value in _PIECES]
    whole = next((each for each in squares if each.claim == "matrix"), None)
    if not whole or (total := whole.tried(WHOLE)) is None:
        return
    values = [each.tried(SQUARES[each.claim]) for each in pieces]
    readable = [each for each in values if each is not None and each.shape == total.shape]
    if len(readable) < len(pieces):
        for each in pieces:
            each.choice.suggest(UNUSED)
            each.part.remark = "the pieces cannot all be read, so the whole matrix is"
        whole.choice.suggest("matrix")
    elif np.allclose(sum(readable), total, rtol=0.01, atol=0.002):
        whole.part.remark = "it is the sum of the others"
    else:
        question = f"{whole.part.name} is not the sum of its pieces. Which are meant?"
        ask_among((each.choice for each in (whole, *pieces)), question)


def _the_one(free: list[Found]) -> Found:
    likely = [each for each in free if each.is_matrix or each.claim in FORMS]
    # A lone number, such as a growth rate worked out below, is no rival to a matrix.
    large = [each for each in likely if not each.block or len(each.block.rows) > 1]
    numeric = [each for each in free if each.block]
    rivals = large or (likely if len(numeric) == 1 else []) or numeric
    if not rivals:
        raise ScenarioError(_NO_MATRIX if free else NOTHING_CHOSEN)
    shown = [each for each in rivals if each.source.is_open]
    first, *others = shown if shown and len({each.source.file for each in rivals}) == 1 else rivals
    if others and not large and first.source is others[0].source:
        return max(rivals, key=lambda each: len(each.block.rows) if each.block else 0)
    if others:
        places = " and at ".join(
            f"{each.block.corner if each.block else 'A1'} of {each.source.called}"
            for each in (first, others[0])
        )
        question = f"There are numbers both at {places}. What is each?"
        ask_among((each.choice for each in (first, *others)), question)
    return first


def _doubt_a_table(one: Found) -> None:
    """A square table whose first column counts ages or years is no matrix."""
    if not (block := one.block) or not block.is_square:
        return
    values = one.tried(WHOLE)
    first = np.zeros(0) if values is None else values[:, 0]
    counts = len(first) > 2 and first[0].is_integer() and (np.diff(first) == 1).all()
    # Stages that are numbered down the side are numbered along the top too.
    top, side = block.margins
    numbered = side[:1] in (["0"], [0.0])
    in_words = all(is_name(cell) and not re.search(r"\d", str(cell)) for cell in top)
    if counts or block.is_projection or (numbered and top and in_words):
        one.choice.insist(
            f"The numbers from {block.corner} are square, but their rows run by age or time, as "
            "a table's do. What are they?"
        )
