"""The main tables of the matrix and equilibrium models."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishdash.scenario.equilibrium.inputs import TRANSITION, EquilibriumInputs
from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.matrix.inputs import MatrixInputs
from fishdash.tables.life_table import FORMS, read_life_table
from fishdash.tables.matrix_roles import SQUARES, Found, matrix_roles, transition_role
from fishdash.tables.preview import Understood
from fishdash.tables.upload import Reading, Upload
from fishdash.tables.write import Columns, Values

_FORM_KEYS = "survival", "fecundity", "matrix", "life_table", "jensen", "stages", "initial"
_DIRECTION = 'Columns are "from" and rows "to".'


def without_form(scenario: MatrixInputs) -> dict[str, Any]:
    """The keys to change to clear the rates, before they are given in another form."""
    branching = scenario.branching.model_dump() | {"stage": None}
    return dict.fromkeys(_FORM_KEYS) | {"branching": branching}


def as_whole_matrix(scenario: MatrixInputs) -> dict[str, Any]:
    """The keys to change for a matrix that is given whole, whose survival cannot vary."""
    return {"variation": {}, "density": scenario.density.model_dump() | {"early": "none"}}


def read_matrix(scenario: MatrixInputs, upload: Upload) -> Reading:
    """A table by age, one whole matrix, or its parts."""
    used = matrix_roles(scenario, upload)
    if forms := used.keys() & FORMS:
        (form,) = forms
        changes, notes = read_life_table(scenario, used[form].part, form, upload.usual)
        sentence = f"A table of survival and births for {len(changes[form]['survival'])} ages."
    else:
        changes, notes = _read_squares(scenario, used)
        size = len(changes.get("matrix") or changes["survival"])
        what = "A whole projection matrix" if "matrix" in used else " and ".join(used).capitalize()
        sentence = f"{what} for {size} stages."
    upload.preview.understood = Understood(sentence)
    return without_form(scenario) | changes, notes


def _read_squares(scenario: MatrixInputs, used: dict[str, Found]) -> Reading:
    changes: dict[str, Any] = {}
    notes: list[str] = []
    labels = None
    for key, found in used.items():
        changes[key], read = found.read(SQUARES[key])
        notes, labels = notes + read, found.labels or labels
    sizes = {len(matrix) for matrix in changes.values()}
    if len(sizes) > 1:
        raise ScenarioError(f"The matrices differ in size. {' '.join(notes)}")
    (size,) = sizes
    if clonal := changes.pop("clonal", None):
        changes["fecundity"] = np.add(changes.get("fecundity", 0), clonal).tolist()
        notes.append("The clonal young are added to the fecundity.")
    fits = not scenario.table and size == len(scenario.cycle().eggs)
    if "matrix" in changes:
        notes.append(
            "It is taken whole. For R0 and the rest, choose survival and fecundity as its form."
        )
        changes |= as_whole_matrix(scenario)
    else:
        for key in {"survival", "fecundity"} - set(changes):
            changes[key] = (fits and getattr(scenario, key)) or np.zeros((size, size)).tolist()
    changes["stages"] = labels or (scenario.stages if fits else None)
    changes["initial"] = scenario.initial if fits else None
    return changes, [*notes, _DIRECTION]


def read_transition(scenario: EquilibriumInputs, upload: Upload) -> Reading:
    """The transition matrix. Recruits and spawning stay if it has as many categories as before."""
    block = transition_role(upload)
    matrix, notes = block.read(TRANSITION)
    stock, size = scenario.stock(), len(matrix)
    upload.preview.understood = Understood(f"A transition matrix for {size} categories.")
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
    return changes, [*notes, _DIRECTION]


def matrix_table(scenario: MatrixInputs) -> Columns:
    """The scenario's own table, as `read_matrix` reads it back."""
    if scenario.table:
        lists = {key: value for key, value in scenario.table if isinstance(value, list)}
        return {"age": np.arange(len(scenario.table.survival))} | lists
    names = scenario.names(scenario.cycle())
    if scenario.matrix:
        return square_table(names, scenario.matrix)
    gap = [None] * len(names)
    rows: list[Values] = [*(scenario.survival or []), gap, names, *(scenario.fecundity or [])]
    return {"Survival": [*names, None, "Fecundity", *names]} | _by_column(names, rows)


def transition_table(scenario: EquilibriumInputs) -> Columns:
    return square_table(scenario.names(), scenario.stock().transition.tolist())


def square_table(names: list[str], rows: Sequence[Values]) -> Columns:
    return {"to \\ from": names} | _by_column(names, rows)


def _by_column(names: list[str], rows: Sequence[Values]) -> dict[str, Values]:
    if len(set(names)) < len(names):
        names = [f"{name} ({i + 1})" for i, name in enumerate(names)]
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))
