"""Seeded damage to every reader's table."""

import random
import re

import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from tests.tables.samples import (
    LOWESTOFT,
    SHEET,
    TABLES,
    cells,
    joined,
    read,
    scenario_for,
    unzipped,
    xls,
    xlsx,
    zipped,
)

PIECES = [*',;\t\n\r "%#-+(x0²\0', "", "#REF!", "NA", "1e999", "2001", "Total", "age", "9" * 30]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


def outcome(kind, content):
    """Any other error fails the test, as do changes that do not make a valid scenario."""
    try:
        changes, _ = read(kind, content)
    except fishdash.ScenarioError:
        return "refused"
    parse(scenario_for(kind).to_dict() | changes)
    return "read"


def mutated(text, rng):
    tokens = re.split(r'([,\s"<>])', text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens))
        tokens[at] = rng.choice(["", tokens[at]]) + rng.choice([*PIECES, rng.choice(tokens)])
    return "".join(tokens)


@pytest.mark.parametrize(("kind", "text"), [*TABLES.items(), ("wide", LOWESTOFT)])
def test_damaged_text_is_read_or_refused(kind, text):
    rng = random.Random(0)
    assert {outcome(kind, mutated(text, rng)) for _ in range(200)} == {"read", "refused"}


@pytest.mark.parametrize("kind", ["classes", "square", "wide"])
def test_damaged_workbooks_are_read_or_refused(kind):
    rng, outcomes, parts = random.Random(0), set(), unzipped(xlsx(TABLES[kind]))
    for _ in range(100):
        name = rng.choice([SHEET, rng.choice(list(parts))])
        outcomes.add(outcome(kind, zipped(parts | {name: mutated(parts[name].decode(), rng)})))
    for clean in [zipped(parts), xls(TABLES[kind])] * 100:
        content = bytearray(clean)
        content[rng.randrange(len(content))] = rng.randrange(256)
        outcomes.add(outcome(kind, bytes(content)))
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("damage", ["#REF!", "{}x", "about {}"])
def test_one_damaged_cell_never_changes_the_numbers_without_a_note(kind, damage):
    clean, usual_notes = read(kind, TABLES[kind])
    for row, line in enumerate(cells(TABLES[kind])):
        for column, cell in enumerate(line):
            rows = cells(TABLES[kind])
            rows[row][column] = damage.format(cell)
            try:
                changes, notes = read(kind, joined(rows))
            except fishdash.ScenarioError:
                continue
            names = {key: clean[key] for key in ("stages", "categories") if key in clean}
            told = f'Not used: "{rows[row][column]}".' in set(notes) - set(usual_notes)
            assert changes | names == clean or told, (row, column)


@pytest.mark.parametrize("kind", TABLES)
def test_any_way_of_saving_gives_the_same_result(kind):
    rng, clean = random.Random(0), read(kind, TABLES[kind])[0]
    for _ in range(30):
        delimiter, form = rng.choice(",;\t|"), rng.choice(["{}", '"{}"', " {} "])
        mark = "." if delimiter == "," else rng.choice(".,")
        before, after = [""] * rng.randrange(2), [""] * rng.randrange(3)
        rows = [
            [*before, *(form.format(cell.replace(".", mark)) for cell in row), *after]
            for row in cells(TABLES[kind])
        ]
        text = rng.choice(["", "Rödsjön\n\n"]) + joined(rows, delimiter) + "\n" * rng.randrange(3)
        text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        assert read(kind, text.encode(rng.choice(ENCODINGS)))[0] == clean, text
