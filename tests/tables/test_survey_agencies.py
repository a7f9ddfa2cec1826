"""Layouts like those of agencies' databases are read rightly, or asked about."""

import pytest

import fishdash
from fishdash import ScenarioError
from tests.tables.test_survey_shapes import BLANK, read

LENGTHS = [250 + 37 * k * k % 301 for k in range(120)]
SMALL = [150 + 7 * k % 60 for k in range(40)]


def csv(headings, rows):
    return "\n".join([headings, *(",".join(map(str, row)) for row in rows)]) + "\n"


def notes_of(chosen):
    return " ".join(fishdash.run(BLANK | chosen.scenario.to_dict())["notes"])


def netting(aged_headings="SAM,EFF,FISH,AGEA"):
    """Fish are numbered within each net and mesh. The fourth net caught nothing."""
    keys = [(k // 40 + 1, 38 + k // 10 % 4, k % 10 + 1) for k in range(120)]
    fish = [(*key, length) for key, length in zip(keys, LENGTHS, strict=True)]
    return {
        "nets.csv": csv("SAM,EFFDUR", [(net, 20) for net in (1, 2, 3, 4)]),
        "fish.csv": csv("SAM,EFF,FISH,TLEN (mm)", [(n, f"0{m}", k, x) for n, m, k, x in fish]),
        "ages.csv": csv(aged_headings, [(*row[:3], row[3] // 100) for row in fish[::3]]),
    }


def test_nets_and_ages_are_both_joined_by_a_key_of_several_columns():
    chosen, _ = read(netting(), {"fish.csv": "fish", "ages.csv": "aged"})
    aged = chosen.sample.having("age")
    assert (chosen.sample.fish, aged.fish) == (120, 40)
    assert (aged.age == aged.length // 100).all()
    assert chosen.sets.caught.tolist() == [40, 40, 40, 0]


def test_ages_are_refused_if_they_could_go_to_the_wrong_fish():
    with pytest.raises(ScenarioError, match="fish of different lengths share"):
        read(netting("SAM,PANEL,FISH,AGEA"), {"fish.csv": "fish", "ages.csv": "aged"})


def test_numbers_that_start_again_lose_no_fish():
    text = csv("Fish,TL (mm)", [(k % 10 + 1, x) for k, x in enumerate([*LENGTHS, LENGTHS[0]])])
    assert read(text, {"Fish": "fish_id"})[0].sample.fish == 121


def test_tables_whose_values_match_the_catch_are_asked_about():
    files = netting("SAM,EFF,FISH,XYZ")
    files["nets.csv"] = files["nets.csv"].replace("EFFDUR", "XYZ")
    with pytest.raises(ScenarioError, match=r"(?s)nets\.csv list the nets.*ages\.csv is about"):
        read(files, {"fish.csv": "fish"})


@pytest.mark.parametrize("codes", [("QA", "QB"), (334, 331), ("WLYE", "YWPH")])
def test_species_under_an_unknown_heading_are_not_pooled_in_silence(codes):
    rows = [*((codes[0], x) for x in LENGTHS), *((codes[1], x) for x in SMALL)]
    chosen, _ = read(csv("kind,TL (mm)", rows + rows[::-1]), species="Walleye")
    assert chosen.sample.fish == 240 or "Several species may be pooled" in notes_of(chosen)


@pytest.mark.parametrize("times", [1, 50])
def test_a_second_lake_at_the_end_of_a_file_is_found(times):
    rows = [*(("TR", x) for x in LENGTHS * times), *(("SP", x) for x in SMALL * times)]
    assert "The pooled lakes differ" in notes_of(read(csv("lakeid,TL (mm)", rows))[0])


def test_a_gear_is_not_crowded_out_by_constant_columns():
    same = ",".join(f"Survey {letter}" for letter in "ABCDEFGH")
    rows = [(*"x" * 8, "fyke" if x > 240 else "boom", x) for x in LENGTHS + SMALL]
    assert "The pooled gears differ" in notes_of(read(csv(f"{same},Gear,TL (mm)", rows))[0])


def test_of_two_columns_of_species_the_one_with_names_is_used():
    rows = [*(("X22", "WALLEYE", x) for x in LENGTHS), ("X15", "YELLOW PERCH", 150)]
    chosen, _ = read(csv("Species Code,Species,TL (mm)", rows), filter={"Species": "WALLEYE"})
    assert (chosen.scenario.species, chosen.sample.fish) == ("Walleye", 120)


def test_a_total_repeated_down_a_haul_is_not_the_count():
    hauls = [[1, 2, 4, 1], [3, 1, 1, 1], [2, 2, 5, 1]]
    rows = [(sum(ns), 200 + 10 * k, n) for ns in hauls for k, n in enumerate(ns)]
    assert read(csv("TotalNo,TL (mm),XYZ", rows), {"a.csv": "fish"})[0].sample.fish == 24
    with pytest.raises(ScenarioError, match="stays the same down many rows"):
        read(csv("TotalNo,TL (mm)", [row[:2] for row in rows]), {"a.csv": "fish"})


def test_a_column_headed_effort_is_judged_by_its_values():
    def text(efforts):
        rows = [(k // 40 + 1, efforts[k // 40], x) for k, x in enumerate(LENGTHS)]
        return csv("Station,Effort,TL (mm)", rows)

    chosen, _ = read(text([20.5, 18, 24]))
    assert chosen.sets.effort.tolist() == [20.5, 18, 24]
    assert "Sets that caught nothing may be missing" in notes_of(chosen)
    assert read(text([1, 2, 3]))[0].roles["set"] == "Effort"
    assert read(text([900, 720, 900]))[0].sets.effort.tolist() == [900, 720, 900]
    assert read(text([101, 205, 307]))[0].sets is None


def test_tows_listed_by_species_are_joined_if_their_efforts_agree():
    fish = csv("Tow,Species,TL (mm)", [(k % 2 + 1, "WAE", x) for k, x in enumerate(LENGTHS)])
    tows = "Tow,Minutes,Species\n1,15,WAE\n1,15,YEP\n2,10,WAE\n3,12,YEP\n"
    chosen, _ = read({"fish.csv": fish, "tows.csv": tows}, {"tows.csv": "effort"})
    assert chosen.sets.effort.tolist() == [15, 10, 12]
    assert "may be missing" not in notes_of(chosen)
    files = {"fish.csv": fish, "tows.csv": tows.replace("15,YEP", "16,YEP")}
    with pytest.raises(ScenarioError, match="second effort"):
        read(files, {"tows.csv": "effort"})


def test_a_count_that_is_already_raised_is_not_offered_as_a_factor():
    rows = [(x, k % 3 + 1, (k % 3 + 1) * (1 if k < 60 else 1.5)) for k, x in enumerate(LENGTHS)]
    text = csv("TL (mm),Count,EXP_N", rows)
    with pytest.raises(ScenarioError, match="already raised"):
        read(text)
    assert read(text, {"EXP_N": "raised"})[0].sample.fish == 300
    shares = csv("TL (mm),Count,%", [(x, n, 2.5 * n) for x, n, _ in rows[:20]])
    assert read(shares)[0].sample.fish == 39


def test_tables_are_joined_by_the_column_whose_values_match():
    rows = [(f"f{k + 50}", "AB"[k % 2], x) for k, x in enumerate(LENGTHS)]
    files = {
        "fish.csv": csv("uid,eventID,fishTotalLength (mm)", rows),
        "passes.csv": "uid,eventID,efTime\np1,A,900\np2,B,600\np3,C,900\n",
    }
    assert read(files)[0].sets.caught.tolist() == [60, 60, 0]


def test_a_catch_count_above_the_fish_listed_is_asked_about():
    text = csv(
        "Net,catchcount,TL (mm)", [(k // 40, 55 + k // 40, x) for k, x in enumerate(LENGTHS)]
    )
    with pytest.raises(ScenarioError, match="is more than the fish listed"):
        read(text)
    assert read(text, {"catchcount": "total"})[0].sample.fish == 55 + 56 + 57


def test_a_cruises_number_is_no_count_in_a_tally():
    rows = [(202304, 1010 + k // 20, 200 + 10 * (k % 20), 1 + k % 3) for k in range(60)]
    files = {"lengths.csv": csv("CRUISE6,STRATUM,Length (mm),EXPNUMLEN", rows)}
    assert read(files, {"lengths.csv": "tally"})[0].sample.fish == 120


def test_trawls_are_joined_like_any_other_sets():
    files = {
        "fish.csv": csv("Trawl_id,TL (mm)", [(k // 40 + 1, x) for k, x in enumerate(LENGTHS)]),
        "hauls.csv": csv("trawl_id,minutes", [(haul, 15) for haul in (1, 2, 3, 4)]),
    }
    assert read(files)[0].sets.caught.tolist() == [40, 40, 40, 0]
