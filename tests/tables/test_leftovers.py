"""What is already on the page is never used for new data without a word."""

import pytest

import fishdash
from fishdash.scenario.catalogue import parse
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.upload import Upload

CATCH = "year,1,2,3\n2010,820,1430,510\n2011,760,1290,580\n2012,910,1180,470\n"
FISH = "TL (mm),Otolith age\n289,3\n220,2\n138,1\n343,4\n225,2\n"


def imported(scenario, text, part="", name="catch.csv"):
    upload = Upload([(name, text.encode())], part)
    changes, notes = MAIN_TABLES[scenario["model"]].read(parse(scenario), upload)
    return scenario | changes, " ".join(note for note in notes if note.startswith("Check"))


def test_the_examples_plus_group_and_an_earlier_stocks_biology_are_named():
    first, checks = imported(fishdash.preset("simulated_stock"), CATCH)
    assert first["plus_group"]
    assert "It is taken as a plus group" in checks
    _, checks = imported(first | {"stock_weight": [1, 2, 3], "maturity": [0, 1, 1]}, CATCH)
    assert "another stock: maturity, stock weight" in checks


def test_aged_fish_get_classes_of_their_own_and_are_refused_by_counts_that_miss_them():
    stock, checks = imported(fishdash.preset("simulated_stock"), FISH, "aged", "fish.csv")
    assert "new ones are made" in checks
    assert fishdash.run(stock)["key"]["catch"] == [1, 2, 1, 1]
    stock, _ = imported(
        stock, "Length class (mm),Number\n50-99,20\n100–149,300\n150+,7\n", "counts", "lf.csv"
    )
    assert (stock["key"]["lengths"], stock["key"]["counts"]) == ([50, 100, 150], [20, 300, 7])
    with pytest.raises(fishdash.ScenarioError, match="Most aged fish are not from 50 to 200"):
        imported(stock, FISH, "aged", "fish.csv")


@pytest.mark.parametrize("none", ["", "-"])
def test_births_left_out_before_maturity_are_0_but_not_later(none):
    matrix = {"format": 1, "model": "matrix", "matrix": [[1]]}
    table = f"Age,Survivors,Daughters per female\n0,1000,{none}\n1,200,{none}\n2,100,5\n3,50,12\n"
    lake, checks = imported(matrix, table, name="life.csv")
    assert lake["life_table"]["births"] == [0, 0, 5, 12]
    assert "before age 2" in checks
    with pytest.raises(fishdash.ScenarioError, match="C5"):
        imported(matrix, table.replace(",12", f",{none}"), name="life.csv")
