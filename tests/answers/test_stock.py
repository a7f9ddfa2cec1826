"""What the stock and equilibrium pages say, against plain year-by-year runs."""

import numpy as np
import pytest

import fishdash
from fishdash.pages import PAGES
from fishdash.pages.equilibrium import updates as equilibrium
from fishdash.pages.stock import updates as stock
from tests.answers.reading import notes, numbers, page, scenario
from tests.support import refusal, result_of
from tests.ui.client import shown, tabs_of, viewed


def plain_run(values, fs, years):
    """Catch and spawners by year, from unfished, with a column for each F of the one fleet."""
    m, weight = np.array(values["natural_mortality"]), np.array(values["weight"])
    eggs, h, r0 = weight * values["maturity"], values["steepness"], values["r0"]
    f = np.outer(fs, values["fleets"][0]["selectivity"])
    fish = np.tile(r0 * np.exp(m - m.cumsum()), (len(fs), 1))
    unfished = fish @ eggs
    spawners, catch = [unfished] * values["first_age"], []
    for _ in range(years):
        spawners.append(fish @ eggs)
        left = fish * np.exp(-m - f)
        catch.append((fish - left) * f / (m + f) @ weight)
        x = spawners[-values["first_age"]] / unfished
        if values["recruitment"] == "ricker":
            young = r0 * x * (5 * h) ** (1.25 * (1 - x))
        else:
            young = r0 * 4 * h * x / (1 - h + (5 * h - 1) * x)
        fish = np.column_stack([young, left[:, :-1]])
    return np.array(catch), np.array(spawners)


def random_stock(rng, form, steepness, f):
    ages = np.arange(rng.integers(4, 9))
    return {
        "format": 1,
        "model": "age",
        "first_age": int(rng.integers(1, 4)),
        "natural_mortality": [rng.uniform(0.2, 0.9)] * len(ages),
        "weight": (0.2 * (ages + 1) ** 1.5).tolist(),
        "maturity": (1.0 * (ages >= 2)).tolist(),
        "plus_group": False,
        "recruitment": form,
        "steepness": steepness,
        "r0": 1000,
        "fleets": [{"f": f, "selectivity": np.minimum(0.2 + 0.4 * ages, 1).tolist()}],
    }


def test_close_to_msy_on_either_side_is_fully_fished():
    values = scenario("status")
    fmsy = fishdash.run(values)["reference_points"]["fmsy"]
    for f in (values["fleets"][0]["f"], 0.98 * fmsy):
        values["fleets"][0]["f"] = f
        result = fishdash.run(values)
        assert (result["status"], result["overfishing"]) == ("fully_fished", False)
        assert page(values, "stock")["answer"].startswith("The stock is fully fished: ")


def test_overfished_is_about_biomass_and_overfishing_about_f():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(40):
        values = random_stock(rng, "beverton_holt", rng.uniform(0.35, 0.8), rng.uniform(0.02, 0.6))
        fs = np.append(np.geomspace(0.02, 2, 240), values["fleets"][0]["f"])
        catch, spawners = (each[-1] for each in plain_run(values, fs, 500))
        best = catch[:-1].argmax()
        f, biomass = fs[-1] / fs[best], spawners[-1] / spawners[best]
        if min(abs(biomass - 0.8), abs(f - 1.05)) < 0.03 or 1e-4 < biomass < 0.15:
            continue
        answer = stock.answer(result_of(values))
        if "collapses" in answer:
            assert biomass < 1e-4
        else:
            assert ("overfished" in answer) == (biomass < 0.8), answer
            assert ("overfishing" in answer) == (f > 1.05), answer
            assert ("lightly" in answer) <= (f < 0.52), answer
            assert ("fully" in answer) >= (0.82 < f < 1), answer
            assert numbers(answer)[0] == pytest.approx(catch[-1], rel=0.01), answer
        seen.add(fishdash.run(values)["status"])
    assert {"lightly_fished", "moderately_fished", "fully_fished", "overfished"} <= seen


def test_an_unstable_equilibrium_is_not_given_as_the_yield():
    result = fishdash.run(scenario("ricker_age"))
    assert result["stable"] is False
    assert "unstable" in notes(result)
    answer = page(scenario("ricker_age"), "stock")["answer"]
    assert "equilibrium is unstable" in answer
    assert numbers(answer) == pytest.approx([10, 60, 34], rel=0.01)


def test_a_ricker_stock_is_said_to_swing_when_it_does():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(30):
        values = random_stock(rng, "ricker", rng.uniform(1, 4), rng.uniform(0.02, 0.3))
        catch = plain_run(values, [values["fleets"][0]["f"]], 2000)[0][-500:]
        if 1e-4 < (swing := np.ptp(catch) / catch.mean()) < 0.1:
            continue
        answer = stock.answer(result_of(values))
        assert ("swings" in answer) == (swing > 0.1), answer
        wanted = [catch.min(), catch.max()] if swing > 0.1 else [catch.mean()]
        assert numbers(answer)[: len(wanted)] == pytest.approx(wanted, abs=0.05 * catch.max())
        seen.add(swing > 0.1)
    assert len(seen) == 2


def test_a_fleet_that_lands_nothing_adds_to_z():
    values = scenario("discard_fleet")
    landing, discarding = values["fleets"]
    result = fishdash.run(values)
    assert result["catch"][1] == 0
    assert result["numbers"][1] / result["numbers"][0] == pytest.approx(np.exp(-0.2 - 0.04 - 0.1))
    weighed = fishdash.run(values | {"fleets": [landing, discarding | {"catch_weight": None}]})
    assert (result["numbers"], result["catch"][0]) == (weighed["numbers"], weighed["catch"][0])
    by_catch = discarding | {"f": None, "equilibrium_catch": 5}
    assert "a catch cannot set its F" in refusal(values | {"fleets": [landing, by_catch]})


@pytest.mark.parametrize("first", [0, 1])
def test_every_tab_draws_with_a_fleet_that_lands_nothing(first):
    values = scenario("discard_fleet")
    values["fleets"] = values["fleets"][first:]
    for tab in tabs_of(next(each for each in PAGES if each.name == "stock"))[1]:
        assert shown(viewed(values, tab=tab), page="stock")["problems"] == []
    assert ("nothing is landed" in page(values, "stock")["answer"]) == bool(first)
    assert (fishdash.run(values)["reference_points"]["msy"] is None) == bool(first)


def test_a_start_that_swings_around_a_stable_equilibrium_is_not_said_to_settle():
    result = fishdash.run(scenario("ricker_swings"))
    assert (result["stable"], result["outcome"]) == (True, "depends_on_start")
    assert result["end_of_start"]["fish_range"] == pytest.approx([3200, 8370], rel=1e-3)
    assert page(scenario("ricker_swings"), "equilibrium")["answer"].startswith(
        "Your start keeps swinging between 3,200 and 8,370 fish."
    )


def test_the_equilibrium_page_says_where_the_start_goes():
    rng, seen = np.random.default_rng(0), set()
    for trial in range(60):
        size, ricker = rng.integers(2, 6), trial % 2
        survival = np.diag(rng.uniform(0.3, 0.95, size - 1), -1)
        spawning = rng.random(size) * (rng.random(size) < 0.5)
        slope, fish = 10 ** rng.uniform(0, 1.7), 500.0 * (rng.random(size) < 0.5)
        curve = {"form": "ricker", "recruits_per_spawner": slope, "density_dependence": 1e-3}
        if not ricker:
            curve = {"form": "beverton_holt", "max_recruits": 1e3 * slope, "half_saturation": 1e3}
        values = {
            "format": 1,
            "model": "equilibrium",
            "transition": survival.tolist(),
            "recruit_split": [1] + [0] * (size - 1),
            "spawning": spawning.tolist(),
            "recruitment": curve,
            "initial": fish.tolist(),
        }
        totals = []
        for _ in range(2000):
            parents, fish = spawning @ fish, survival @ fish
            crowd = 1e-3 * parents
            fish[0] = slope * parents * (np.exp(-crowd) if ricker else 1 / (1 + crowd))
            totals.append(fish.sum())
        late, answer = np.array(totals[-500:]), equilibrium.answer(result_of(values))
        if late.max() < 1e-3:
            assert any(each in answer for each in ("collapses", "dies out", "no fish")), answer
            seen.add("gone" if "collapses" in answer else "barren")
        elif np.ptp(late) < 1e-4 * late.mean():
            assert answer.startswith("The stock settles"), answer
            assert numbers(answer)[0] == pytest.approx(late.mean(), rel=0.006)
            seen.add("settles")
        elif np.ptp(late) > 0.1 * late.mean():
            swing = numbers(answer.partition("keeps swinging")[2])[:2]
            assert swing == pytest.approx([late.min(), late.max()], abs=0.06 * late.max()), answer
            seen.add("unstable" if "unstable" in answer else "swings")
    assert seen == {"gone", "barren", "settles", "unstable", "swings"}
