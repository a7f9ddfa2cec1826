"""What the matrix page says, against life tables stepped as a biologist would."""

import re

import numpy as np
import pytest

import fishdash
from fishdash.pages.matrix import sentences
from tests.answers.reading import notes, numbers, page, scenario
from tests.support import result_of
from tests.ui.client import shown, viewed


def table(survival, births, census="after", initial=None, **more):
    life = {"survival": list(survival), "births": list(births), "census": census}
    life |= {} if initial is None else {"initial": list(initial)}
    return {"format": 1, "model": "matrix", "life_table": life, **more}


def random_table(rng):
    ages = rng.integers(3, 7)
    survival = np.append(rng.uniform(0.05, 0.4), rng.uniform(0.3, 0.9, ages - 1))
    survival[-1] *= rng.random() < 0.5
    return survival, np.append(0, rng.uniform(0, 14, ages - 1))


def aged(survivors):
    older = np.roll(survivors, 1, axis=-1)
    older[..., -1] += survivors[..., -1]
    older[..., 0] = 0
    return older


def test_founders_counted_after_breeding_must_survive_to_spawn():
    founders = scenario("founders")
    assert fishdash.run(founders)["branching"]["extinction"] == pytest.approx(0.27725, abs=1e-5)
    assert "is 27.7%" in page(viewed(founders, tab="founders"), "matrix")["founders-answer"]
    trout = fishdash.run(fishdash.preset("brook_trout"))["branching"]
    assert trout["extinction"] == pytest.approx(0.906, abs=5e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_chance_of_dying_out_is_that_of_whole_fish(seed):
    rng = np.random.default_rng(seed)
    survival, births = random_table(rng)
    fish, gone = np.tile(2 * (np.arange(len(births)) == 1), (20_000, 1)), [0.0]
    for _ in range(8):
        fish = aged(rng.binomial(fish, survival))
        fish[:, 0] = rng.poisson(fish @ births)
        gone.append((fish.sum(axis=1) == 0).mean())

    def run(seed, steps=8):
        asked = {"founders": 2, "stage": 2, "paths": 200, "seed": seed}
        return fishdash.run(table(survival, births, steps=steps, branching=asked))["branching"]

    np.testing.assert_allclose(run(0)["extinction_by_step"], gone, atol=0.015)
    paths = np.vstack([run(each)["paths"] for each in range(10)])
    np.testing.assert_allclose((paths == 0).mean(axis=0), gone, atol=0.04)
    assert paths[:, 2].mean() == pytest.approx(
        sum(
            fishdash.run(table(survival, births, initial=2.0 * (np.arange(len(births)) == 1)))[
                "trajectory"
            ][2]
        ),
        rel=0.1,
    )

    # A fish counted before breeding is one counted after it, together with its brood.
    after = np.array(run(0)["extinction_by_stage"])
    before = fishdash.run(table(survival, births, "before"))["branching"]["extinction_by_stage"]
    np.testing.assert_allclose(before, after[1:] * np.exp(-births[1:] * (1 - after[0])), atol=1e-9)


def test_adults_that_die_in_a_bad_year_do_not_spawn():
    assert fishdash.run(scenario("bad_year"))["trajectory"][1] == [0, 50, 0, 0, 0]


@pytest.mark.parametrize("seed", range(8))
def test_good_and_bad_years_and_competing_eggs_are_the_same_in_either_census(seed):
    rng = np.random.default_rng(seed)
    survival, births = random_table(rng)
    early, later = rng.choice([0.2, 1, 3, 30], 3), rng.uniform(0.2, 2, 3)
    k = 1e-3 * (seed % 2)
    fish = np.append(0, rng.uniform(10, 100, len(births) - 1))
    fish[0] = fish @ births
    rows = [fish]
    for year in range(12):
        lives = np.minimum(survival * later[year % 3], 1)
        lives[0] = min(survival[0] * early[year % 3], 1) / (1 + k * fish[0])
        fish = aged(fish * lives)
        fish[0] = fish @ births
        rows.append(fish)
    more = {
        "variation": {"early": list(early), "later": list(later)},
        "density": {"early": "beverton_holt", "k": k},
        "steps": 12,
    }
    after, before = (
        fishdash.run(table(survival, births, census, rows[0], **more))
        for census in ("after", "before")
    )
    np.testing.assert_allclose(after["trajectory"], rows)
    np.testing.assert_allclose(before["trajectory"], np.array(rows)[:, 1:])
    assert after["varying_lambda"] == pytest.approx(before["varying_lambda"])


def test_leaving_the_life_table_warns_that_the_order_of_events_is_lost():
    reply = shown(scenario("founders"), page="matrix", action={"act": "form", "value": "parts"})
    assert "Fish now spawn before they risk death" in str(reply["notice"])


def test_spawners_below_the_recruit_age_are_not_dropped_in_silence():
    young = scenario("young_spawners")
    assert "The egg form counts them, and gives 1.084." in notes(fishdash.run(young))
    said = page(young, "matrix")
    assert said["answer"].endswith("That leaves out the eggs of fish under age 4.")
    assert "λ is 1.084, and the population increases" in said["reason"]
    assert "egg form" not in notes(fishdash.run(fishdash.preset("jensen_recruited")))


def test_the_headline_is_what_the_starting_fish_do():
    rng, seen = np.random.default_rng(0), set()
    for _ in range(150):
        size = rng.integers(2, 6)
        survival = rng.uniform(0, 1 / size, (size, size)) * (rng.random((size, size)) < 0.3)
        young = rng.uniform(0, 2.5, (size, size)) * (rng.random((size, size)) < 0.2)
        fish = 100.0 * (rng.random(size) < 0.5)
        values = {"survival": survival, "fecundity": young, "initial": fish}
        lists = {key: each.tolist() for key, each in values.items()}
        answer = sentences.answer(result_of({"format": 1, "model": "matrix", **lists}))
        first, logs = answer.split(". ")[0], []
        while len(logs) < 360 and fish.any():
            fish = (survival + young) @ (fish / fish.sum())
            logs.append(np.log(fish.sum() + 1e-300))
        if not fish.any():
            assert any(words in first for words in ("dies out", "no fish", "is gone")), answer
        else:
            change = 100 * np.expm1(np.mean(logs[120:]))
            assert ("increases" if change > 0 else "shrinks") in first, answer
            assert numbers(first)[0] == pytest.approx(abs(change), rel=0.06, abs=0.1), answer
        seen.add((first.startswith("Your start"), fish.any()))
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("survival", "births", "named"),
    [
        ([0.5, 0.1, 0], [0, 6, 1], "the young born to fish in Age 0"),
        ([0.1, 0.5, 0], [0, 0, 30], "the young born to fish in Age 1|survival from Age 0 to Age 1"),
        ([0.1, 0.5, 0.95], [0, 0, 2], "surviving and staying in Age 2"),
    ],
)
def test_births_are_not_called_staying(survival, births, named):
    assert re.search(named, sentences.reason(result_of(table(survival, births))))
