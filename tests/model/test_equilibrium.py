import json

import numpy as np
import pytest

import fishdash
from tests.support import DATA, assert_holds, refusal, result_of, run_command

CASES = json.loads((DATA / "equilibrium_cases.json").read_text())
CURVE = {"form": "beverton_holt", "max_recruits": 1000, "half_saturation": 5}


def typed(transition, **more):
    count = len(transition)
    lists = {"recruit_split": [1] + [0] * (count - 1), "spawning": [1] * count}
    return (
        {"format": 1, "model": "equilibrium", "transition": transition, "recruitment": CURVE}
        | lists
        | more
    )


def built(classes=3, **structure):
    lists = {"mortality": [0.2] * classes, "weight": [1] * classes, "maturity": [1] * classes}
    return {
        "format": 1,
        "model": "equilibrium",
        "recruitment": CURVE,
        "structure": lists | structure,
    }


@pytest.mark.parametrize("name", CASES)
def test_reference_case(name, tmp_path, capsys):
    assert_holds(
        run_command(CASES[name]["scenario"], tmp_path, capsys), CASES[name]["expected"], rel=1e-9
    )


def test_the_plus_group_closed_form_is_the_general_solution():
    assert fishdash.run(built())["per_recruit"][2] == pytest.approx(3.698, abs=5e-4)
    assert fishdash.run(built(oldest="dies"))["per_recruit"][2] == pytest.approx(0.670, abs=5e-4)
    for mortality in np.random.default_rng(0).uniform(0.01, 2, (20, 8)):
        survival = np.exp(-mortality)
        closed = np.cumprod([1, *survival[:-1]])
        closed[-1] /= 1 - survival[-1]
        np.testing.assert_allclose(
            fishdash.run(built(8, mortality=mortality))["per_recruit"], closed
        )


def test_a_category_that_never_dies_leaves_no_equilibrium():
    result = fishdash.run(typed([[0, 0], [0.5, 1]]))
    assert (result["population"], result["recruits"], result["outcome"]) == (
        None,
        None,
        "no_equilibrium",
    )
    assert result["notes"] == [
        "population: there is no finite equilibrium, since category 2 never dies."
    ]


def test_a_column_above_1_is_refused_unless_it_is_rounding():
    assert refusal(typed([[0, 0], [0.5, 1.1]])).startswith(
        "transition[1][1]: Column 2 of transition sums to 1.1"
    )
    assert fishdash.run(typed([[0, 0], [1 + 1e-12, 0.5]]))["per_recruit"] == pytest.approx([1, 2])


def test_an_unstable_equilibrium_is_not_the_outcome():
    ricker = {"form": "ricker", "recruits_per_spawner": 10, "density_dependence": 1}
    result = fishdash.run(typed([[0]], recruitment=ricker))
    assert result["population"] == pytest.approx([2.3026], abs=5e-5)
    assert (result["stable"], result["outcome"]) == (False, "cycles")
    assert result["multiplier"] == pytest.approx(np.log(10) - 1)


@pytest.mark.parametrize("name", ["plus_group", "size_classes", "two_sexes", "reserve"])
def test_a_run_ends_at_the_equilibrium_and_the_margin_is_the_edge(name):
    scenario = fishdash.preset(name) | {"steps": 500}
    result, stock = fishdash.run(scenario), result_of(scenario).stock
    np.testing.assert_allclose(result["trajectory"][-1], result["population"])
    for change, outcome in ((-1e-6, "settles"), (1e-6, "collapse")):
        cut = stock.transition * (1 - result["survival_margin"] - change)
        lists = {
            "recruit_split": stock.split,
            "spawning": stock.spawning,
            "recruitment": scenario["recruitment"],
        }
        assert fishdash.run(typed(cut, **lists))["outcome"] == outcome


def test_a_built_matrix_follows_one_fish_through_death_growth_and_movement():
    regions = {"fishing": [0, 0.5], "movement": [[0, 0.3], [0.1, 0]], "shares": [1, 3]}
    growth = [[0, 0, 0], [0.5, 0, 0], [0.25, 0.4, 0]]
    result = result_of(
        built(
            growth=growth,
            regions=regions,
            sexes=2,
            male_mortality=2,
            selectivity=[0.5, 1, 1],
            female_share=0.4,
        )
    )
    column = dict(
        zip(
            result.names,
            result.stock.transition[:, result.names.index("Size 1, Region 2, male")],
            strict=True,
        )
    )
    alive = np.exp(-0.4 - 0.25)
    assert column["Size 3, Region 1, male"] == pytest.approx(alive * 0.25 * 0.3)
    assert column["Size 1, Region 2, male"] == pytest.approx(alive * 0.25 * 0.7)
    assert sum(column.values()) == pytest.approx(alive)
    assert result.stock.split[result.names.index("Size 1, Region 2, male")] == pytest.approx(
        0.75 * 0.6
    )
    assert [bool(each) for each in result.stock.spawning] == [
        "female" in name for name in result.names
    ]


def test_the_reserve_is_what_saves_the_stock():
    scenario = fishdash.preset("reserve")
    scenario["structure"]["regions"]["fishing"] = [1.2, 1.2]
    assert fishdash.run(scenario)["outcome"] == "collapse"


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (
            typed([[0]], recruitment={"form": "ricker"}),
            'recruitment.recruits_per_spawner: "recruits_per_spawner" is missing.',
        ),
        (
            typed([[0]], spawning=[1, 1]),
            'spawning: "spawning" has 2 entries, but needs one for each of the 1 categories.',
        ),
        (typed([[0]], recruit_split=[0]), "recruit_split[0]: The recruits' shares are all 0"),
        (
            built(2, growth=[[0.5, 0], [0.2, 1]]),
            "structure.growth[0][0]: Column 1 of growth sums to 0.7, but must sum to 1",
        ),
        (
            built(300, sexes=2),
            "structure: 300 classes × 2 sexes × 1 regions is over 500 categories.",
        ),
    ],
)
def test_messages(scenario, message):
    assert refusal(scenario).startswith(message)
