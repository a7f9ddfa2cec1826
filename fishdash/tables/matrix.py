"""The main tables of the matrix and equilibrium models."""

import contextlib
import re
from typing import Any

import numpy as np

from fishdash.scenario.equilibrium.inputs import TRANSITION, EquilibriumInputs
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.matrix.inputs import FECUNDITY, SURVIVAL, WHOLE, MatrixInputs
from fishdash.scenario.matrix.life_tables import Jensen, LifeTable
from fishdash.scenario.numbers import Mark
from fishdash.tables.columns import read_columns
from fishdash.tables.headings import Column, MissingHeadingError, NoHeaderError, named_among
from fishdash.tables.length import COUNTS, EGGS, INITIAL, SHARES
from fishdash.tables.sheets import Sheet
from fishdash.tables.squares import Block, find_blocks
from fishdash.tables.stock import WEIGHTS
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.write import Columns

NO_FORM = dict.fromkeys(
    ("survival", "fecundity", "matrix", "life_table", "jensen", "stages", "initial")
)

_AGE = Column(("age",), {"years": 1, "yr": 1, "x": 1}, required=False)
_SURVIVAL = Column(("survival", "survival rate", "sx", "px"), SHARES)
_LIFE_TABLE = [
    _AGE,
    _SURVIVAL,
    Column(("births", "fecundity", "eggs", "bx", "mx"), EGGS | COUNTS),
    INITIAL,
]
_JENSEN = [
    _AGE,
    _SURVIVAL,
    Column(("eggs", "fecundity", "h"), EGGS | COUNTS),
    Column(("fishing", "fishing mortality", "f"), {"per year": 1}, required=False),
    Column(("weight", "mean weight", "w"), WEIGHTS, required=False),
    INITIAL,
]
_TITLES = {"survival": r"\b(survival|u|matu)\b", "fecundity": r"\b(fecundity|fertility|f|matf)\b"}


def read_matrix(scenario: MatrixInputs, upload: Upload) -> Reading:
    """A table by age if the file has those headings, and otherwise one matrix or a titled pair.

    One matrix is taken whole, unless the upload says that it is the "survival" or "fecundity".
    """
    sheets, usual, part = upload.sheets, upload.usual, upload.part
    try:
        changes, notes = _read_ages(scenario, _for_ages(sheets), usual)
    except ScenarioError as as_ages:
        # A titled pair of matrices has the same words down its side as a table has for headings.
        has_headings = not isinstance(as_ages, NoHeaderError)
        if has_headings and not _has_pair(sheets):
            raise
        if isinstance(as_ages, MissingHeadingError) and _has_table_headings(scenario, sheets):
            raise
        try:
            changes, notes = _read_squares(scenario, find_blocks(sheets), usual, part)
        except ScenarioError as as_matrix:
            also = as_ages.problems if scenario.table and not has_headings else []
            raise ScenarioError(as_matrix.problems + also) from None
    reset = {"branching": scenario.branching.model_dump() | {"stage": None}}
    return NO_FORM | reset | changes, notes


def _for_ages(sheets: list[Sheet]) -> list[Sheet]:
    """A matrix in a workbook's open sheet comes before a table by age in another."""
    shown = [sheet for sheet in sheets if sheet.active]
    if 0 < len(shown) < len(sheets):
        with contextlib.suppress(ScenarioError):
            if any(len(block.rows) == len(block.columns) > 1 for block in find_blocks(shown)):
                return shown
    return sheets


def _read_ages(scenario: MatrixInputs, sheets: list[Sheet], usual: Mark | None) -> Reading:
    table = read_columns(sheets, _JENSEN if scenario.jensen else _LIFE_TABLE, usual)
    for row, age in enumerate(table.values.pop("age", [])):
        if age != row:
            raise ScenarioError(
                f"Cell {table.places['age'][row]} is age {age:g}, but the ages must run 0, 1, "
                "2 and so on."
            )
    key, part = ("jensen", Jensen) if scenario.jensen else ("life_table", LifeTable)
    kept = {
        name: value
        for name, value in (scenario.table or part.model_construct())
        if not isinstance(value, list)
    }
    changes = {key: kept | table.values}
    table.check(lambda: MatrixInputs.check({"format": 1, "model": "matrix", **changes}))
    if key == "life_table":
        table.notes.append(f"A life table, counted just {kept['census']} breeding.")
    return changes, table.notes


def _read_squares(
    scenario: MatrixInputs, blocks: list[Block], usual: Mark | None, part: str
) -> Reading:
    squares = {"survival": SURVIVAL, "fecundity": FECUNDITY, "matrix": WHOLE}
    titled = _pair(blocks) or {part if part in squares else "matrix": _only(blocks)}
    changes: dict[str, Any] = {}
    notes = []
    for key, block in titled.items():
        changes[key], read = block.read(squares[key], usual)
        notes += read
    sizes = {len(matrix) for matrix in changes.values()}
    if len(sizes) > 1:
        raise ScenarioError(f"The two matrices differ in size. {' '.join(notes)}")
    (size,) = sizes
    fits = not scenario.table and size == len(scenario.cycle().eggs)
    if "matrix" in changes:
        notes.append(
            "It is taken whole. For R0 and the rest, choose survival and fecundity as its form."
        )
        changes |= {"variation": {}, "density": scenario.density.model_dump() | {"early": "none"}}
    else:
        for key in {"survival", "fecundity"} - set(changes):
            changes[key] = (fits and getattr(scenario, key)) or np.zeros((size, size)).tolist()
    changes["stages"] = block.labels or (scenario.stages if fits else None)
    return changes | {"initial": scenario.initial if fits else None}, [
        *notes,
        'Columns are "from" and rows "to".',
    ]


def read_transition(scenario: EquilibriumInputs, upload: Upload) -> Reading:
    """The transition matrix. Recruits and spawning stay if it has as many categories as before."""
    block = _only(find_blocks(upload.sheets))
    matrix, notes = block.read(TRANSITION, upload.usual)
    stock, size = scenario.stock(), len(matrix)
    changes: dict[str, Any] = {"transition": matrix, "structure": None, "categories": block.labels}
    if size == len(stock.split):
        changes |= {"recruit_split": stock.split.tolist(), "spawning": stock.spawning.tolist()}
        changes["categories"] = block.labels or [name[:60] for name in scenario.names()]
    else:
        changes |= {
            "recruit_split": [1.0] + [0.0] * (size - 1),
            "spawning": [1.0] * size,
            "initial": None,
        }
        notes.append(
            "The number of categories is new, so all recruits enter the first and every fish "
            "counts 1 as a spawner. Set these beside the matrix."
        )
    return changes, [*notes, 'Columns are "from" and rows "to".']


def matrix_table(scenario: MatrixInputs) -> Columns:
    """The scenario's own table, as `read_matrix` reads it back."""
    if scenario.table:
        lists = {key: value for key, value in scenario.table if isinstance(value, list)}
        return {"age": np.arange(len(scenario.table.survival))} | lists
    names = scenario.names(scenario.cycle())
    if scenario.matrix:
        return square_table(names, scenario.matrix)
    gap: list[Any] = [None] * len(names)
    rows = [*(scenario.survival or []), gap, names, *(scenario.fecundity or [])]
    return {"Survival": [*names, None, "Fecundity", *names]} | _by_column(names, rows)


def transition_table(scenario: EquilibriumInputs) -> Columns:
    return square_table(scenario.names(), scenario.stock().transition.tolist())


def square_table(names: list[str], rows: list[list[Any]]) -> Columns:
    return {"to \\ from": names} | _by_column(names, rows)


def _by_column(names: list[str], rows: list[list[Any]]) -> dict[str, Any]:
    headings = (
        names
        if len(set(names)) == len(names)
        else [f"{name} ({i + 1})" for i, name in enumerate(names)]
    )
    return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))


def _only(blocks: list[Block]) -> Block:
    first, *others = blocks
    if rivals := [
        block for block in others if block.sheet is first.sheet or not first.sheet.active
    ]:
        places = " and at ".join(
            f"{each.sheet.place(each.rows[0], each.columns[0])} of {each.sheet.source}"
            for each in (first, rivals[0])
        )
        raise ScenarioError(
            f"There are numbers both at {places}. Keep one matrix, or title a pair Survival "
            "and Fecundity."
        )
    return first


def _pair(blocks: list[Block]) -> dict[str, Block]:
    """The blocks titled as survival and as fecundity, if there is one of each."""
    titled = {
        key: block
        for block in blocks[::-1]
        for key, words in _TITLES.items()
        if re.search(words, block.title.lower())
    }
    return titled if len({id(block) for block in titled.values()}) == 2 else {}


def _has_pair(sheets: list[Sheet]) -> bool:
    try:
        return bool(_pair(find_blocks(sheets)))
    except ScenarioError:
        return False


def _has_table_headings(scenario: MatrixInputs, sheets: list[Sheet]) -> bool:
    """A table by age that has lost a heading may be square, and is still not a matrix."""
    try:
        margins = find_blocks(sheets)[0].margins
    except ScenarioError:
        return False
    columns = _JENSEN if scenario.jensen else _LIFE_TABLE
    return any(len(named_among(cells, columns)) > 1 for cells in margins)
