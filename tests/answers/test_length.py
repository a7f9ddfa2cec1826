"""What the explorer, the lab and the thinning page say, against the paper's equations stepped."""

import numpy as np
import pytest

import fishdash
from fishdash.pages.length import sentences as explorer
from fishdash.pages.thinning import sentences as thinning
from tests.answers.reading import notes, numbers, page, scenario
from tests.support import DATA, PERCH, perch, result_of
from tests.ui.client import viewed

FECUNDITY, LENGTH = (np.array(PERCH["parameters"][key]) for key in ("fecundity", "length"))
KILOGRAMS = PERCH["parameters"]["mass_coefficient"] * LENGTH**3 / 1000
CROWDING = 1000 * PERCH["parameters"]["b_growth"]
ODD_LAKES = "survives_in_case_1", "bounded_in_case_2", "two_stable_states_in_case_3"


def plain_run(survival_in, fish, years, least=0):
    """Kilograms by year, with a column for each row of perch. Under `least` fish is none."""
    biomass = []
    for year in range(years):
        biomass.append(fish @ KILOGRAMS)
        alive = fish * survival_in(year)
        grown = alive / (1 + CROWDING * biomass[-1])[:, None]
        grown[:, 0], grown[:, -1] = alive[:, 0], 0
        newborn, fish = fish @ FECUNDITY, alive - grown + np.roll(grown, 1, axis=1)
        fish[:, 0] = newborn
        fish[fish.sum(axis=1) < least] = 0
    return np.array(biomass)


def end_of(run):
    """The plain end of one run of biomass, if it has one."""
    late = run[-len(run) // 4 :]
    if late.max() < 1e-6:
        return "gone"
    if np.ptp(late) < 1e-4 * late.mean():
        return "steady"
    return "endless" if late[0] > 1e6 and late[-1] > 2 * late[0] else None


def random_lakes(rng, count):
    """Half are ordinary, and half are near lakes with two ends."""
    odd = np.array([fishdash.preset(name)["survival"] for name in ODD_LAKES])
    survival = odd[np.arange(count) % 3] * rng.uniform(0.998, 1, (count, 9))
    survival[::2] = rng.uniform(0.4, 0.95, (count // 2, 9))
    return survival, rng.random((count, 9)) * 10 ** rng.uniform(
        0, 7, (count, 1)
    ) / 4.0 ** np.arange(9)


def test_the_explorer_says_where_the_start_goes():
    survival, starts = random_lakes(np.random.default_rng(0), 36)
    survival[:8:2] *= 0.6
    survival[8:16:2, 1] = 0.9995
    survival[8:16:2, 0] = 0.99
    runs, seen = plain_run(lambda _: survival, starts, 8000).T, set()
    for rates, start, run in zip(survival, starts, runs, strict=True):
        if end := end_of(run):
            answer = explorer.answer(result_of(perch(rates.tolist(), initial=start.tolist())))
            own = answer.partition("; from others")[0]
            words = {"gone": "collapses", "steady": "settles at", "endless": "without bound"}
            assert words[end] in own, answer
            assert end != "steady" or numbers(own)[0] == pytest.approx(run[-1], rel=0.006)
            seen.add((end, own != answer))
    assert len(seen) >= 4


@pytest.mark.parametrize("name", ["case_3", "survives_in_case_1", "two_stable_states_in_case_3"])
def test_the_lab_counts_where_its_starts_go(name):
    values = viewed(fishdash.preset(name), lab_tab="starts") | {"starts": {"count": 12, "seed": 4}}
    ends = plain_run(lambda _: values["survival"], result_of(values).runs.starts, 8000)[-1]
    levels, counts = np.unique([float(f"{x:.3g}") * (x > 1e-6) for x in ends], return_counts=True)
    answer = page(values, "lab")["answer"]
    for level, count in zip(levels, counts, strict=True):
        words = f"settles at {level:,g} kg" if level else "collapses"
        assert words + f" ({count} of them)" * (len(levels) > 1) in answer


def test_the_lab_names_the_value_at_which_the_lake_collapses():
    values = viewed(perch(bifurcation={"low": 0, "high": 0.3}), lab_tab="branches")
    answer = page(values, "lab")["answer"]
    assert "the lake settles, then collapses from" in answer
    cuts = numbers(answer)[-1] + np.array([[-0.01], [0.01]])
    runs = plain_run(lambda _: values["survival"] - cuts, np.full((2, 9), 100.0), 3000)
    assert [end_of(run) for run in runs.T] == ["steady", "gone"]


def test_the_margin_without_the_eggs():
    values = scenario("egg_margin")
    result = fishdash.run(values)
    room = result["margin"]["fall_without_newborn"]
    assert (result["margin"]["fall"], room) == pytest.approx((0.0003, 0.30), rel=0.05)
    assert "comes off the survival of the eggs" in notes(result)
    assert "older fish can fall by 0.3." in page(values, "")["reason"]
    eggs, *older = values["survival"]
    for cut, case in ((0.999 * room, "3"), (1.001 * room, "1")):
        lower = [eggs, *(each - cut for each in older)]
        assert fishdash.run(values | {"survival": lower})["case"] == case
    assert "fall_without_newborn" not in fishdash.run(perch())["margin"]


@pytest.mark.parametrize(
    ("name", "outcome", "biomass", "sentence", "label"),
    [
        ("never_rebounds", "settles", 25_400, "7,720 kg: it settles at 25.4 kg.", "Stays lower"),
        ("dies_after_removal", "collapse", 0, "then its fish die out.", "Dies out afterwards"),
        ("collapse_on_the_way", "returns", 813_000, "baseline 49 years later.", "Rebounds"),
    ],
)
def test_what_follows_a_rule_that_stops(name, outcome, biomass, sentence, label):
    afterwards = fishdash.run(scenario(name))["managed"]["afterwards"]
    assert afterwards == {"outcome": outcome, "biomass": pytest.approx(biomass, rel=0.002)}
    said = page(scenario(name), "manage")
    assert said["answer"].endswith(sentence)
    assert label in said["comparison"]
    assert ("ebound" in " ".join(said.values())) == (label == "Rebounds")


def test_the_thinning_page_says_what_each_rule_does():
    rng, count = np.random.default_rng(2), 48
    survival, starts = random_lakes(rng, count)
    removed = rng.choice([0.02, 0.1, 0.5, 0.8], (count, 1)) * (np.arange(9) > 0)
    first, lasts = rng.choice([0, 0, 150], count), rng.choice([3, 10, 10, np.inf], count)

    def managed(year):
        return survival * (1 - removed * ((first <= year) & (year < first + lasts))[:, None])

    runs = plain_run(managed, starts, 6000, least=1).T
    usual, seen = plain_run(lambda _: survival, starts, 6000, least=1)[-1], set()
    for k, run in enumerate(runs):
        if not (end := end_of(run)) or starts[k].sum() < 1:
            continue
        years = None if np.isinf(lasts[k]) else int(lasts[k])
        rule = {"name": "It", "removal": removed[k].tolist(), "first_year": int(first[k])}
        values = {"initial": starts[k].tolist(), "management": rule | {"years": years}}
        result = result_of(perch(survival[k].tolist(), **values))
        answer, label = thinning.answer(result, 1), thinning.outcome(result, 1)
        returns = end == "steady" and years and abs(run[-1] / max(usual[k], 1e-9) - 1) < 0.01
        assert (label in ("Rebounds", "Falls back", "Stays near the baseline")) == bool(returns)
        if returns:
            away = np.flatnonzero(np.abs(run[first[k] + years :] / run[-1] - 1) > 0.05)
            wait = away[-1] + 1 if away.size else 0
            if 0 < wait <= 1000:
                assert numbers(answer)[-1] == pytest.approx(wait, rel=0.05), answer
        elif end == "steady":
            level = numbers(answer.partition("settles at")[2])[0]
            assert level == pytest.approx(run[-1], rel=0.006), answer
        elif end == "gone":
            assert "collapses" in answer or "die out" in answer, answer
        else:
            assert "without bound" in answer, answer
        seen.add(label)
    assert {"Rebounds", "Settles", "Collapses", "Dies out afterwards", "Stays lower"} <= seen


def test_a_stocked_baseline_brings_back_a_lake_that_a_rule_emptied():
    stocking = {"stocking": [0, 0, 500] + [0] * 6}
    rule = {"removal_rate": 1, "newborn_kill": 1, "years": 5}
    managed = fishdash.run(perch(baseline=stocking, management=rule))["managed"]
    assert not any(managed["trajectory"][5])
    assert (managed["outcome"], managed["afterwards"]["outcome"]) == ("temporary", "returns")


def test_a_collapse_on_the_way_is_counted():
    values = scenario("collapse_on_the_way")
    chances = fishdash.run(values)["uncertainty"][1]
    assert chances["chance_of_collapse"] < 0.01
    assert chances["chance_of_collapse_on_the_way"] > 0.99
    table = page(viewed(values, manager_tab="odds"), "manage")["chances"]
    assert "Chance of collapse at any time by year 50 | Collapsed in year 50" in table


def test_the_fishery_counts_a_collapse_on_the_way_too():
    values = fishdash.load(DATA / "format_1" / "fishery.json") | {
        "management": {"removal_rate": 0.95, "years": 4},
        "comparisons": [],
        "horizon": 30,
        "plausible": {"count": 5},
        "uncertainty": {"runs": 20},
    }
    chances = fishdash.run(values)["uncertainty"][1]
    assert (chances["chance_of_collapse_on_the_way"], chances["chance_of_collapse"]) == (1, 0)


@pytest.mark.parametrize(("years", "pulse", "span"), [(11, 10, 5), (15, 10, 5), (3, 0, 3)])
def test_fishing_now_and_then_yields_its_mean_over_the_last_cycle(years, pulse, span):
    values = scenario("pulsed_yield")
    values["management"]["years"] = years
    taken = result_of(values).managed.by_year("yield")[1]
    found = fishdash.run(values)["managed"]["long_run"]["yield"]
    assert found == pytest.approx(taken[pulse] / span)
    assert years != 11 or found == pytest.approx(20_800, rel=0.002)


def test_fish_kept_in_a_slot_average_a_length_inside_it():
    values, rng = scenario("slot_mean_length"), np.random.default_rng(0)
    managed = fishdash.run(values)["managed"]
    lengths = [each["mean_length"] for each in (managed["long_run"], *managed["equilibria"])]
    assert lengths == pytest.approx([217.5, 217.5])
    edges = [*(LENGTH[1:] + LENGTH[:-1]) / 2, 1.5 * LENGTH[-1] - 0.5 * LENGTH[-2]]
    fish = np.linspace(edges[0], edges[-1], 100_001)[:-1]
    classes = np.searchsorted(edges, fish, "right")
    for low, high in np.sort(rng.uniform(120, 318, (10, 2))).tolist():
        values["management"]["keep"] = [[low, high]]
        managed = result_of(values).managed
        density = managed.model.present[classes] / np.diff(edges)[classes - 1]
        expected = np.average(fish, weights=density * (low <= fish) * (fish <= high))
        assert managed.by_year("mean_length")[1, 0] == pytest.approx(expected, abs=0.35)
        assert low < managed.measures["mean_length"][1] < high


def test_the_spr_at_which_the_lake_collapses_is_shown():
    values = scenario("collapse_spr")
    fails = fishdash.run(values)["managed"]["long_run"]["spr_fails"]
    assert fails == pytest.approx(0.584, abs=5e-4)
    assert "below 0.584 this lake can collapse" in page(values, "manage")["reason"]
    for rate, outcome in ((0.3, "settles"), (0.68, "settles"), (0.69, "collapse")):
        values["management"]["capture_rate"] = rate
        managed = result_of(values).managed
        assert managed.long_run.outcome[1] == outcome
        assert managed.measures["spr_fails"][1] == pytest.approx(fails)
        assert (managed.measures["spr"][1] < fails) == (outcome == "collapse")
