"""Records that do not mean what they seem to: repeated fish, codes, ranges and split efforts."""

from collections import Counter

import numpy as np
import pytest

from fishdash import ScenarioError
from tests.tables.test_survey_agencies import csv
from tests.tables.test_survey_databases import CATCH, FISH, MEAN, answered, read, with_nets

ONCE = {"a.csv": "once"}


def test_aged_fish_that_are_listed_again_count_once():
    lengths = [("L", *row, "") for row in FISH]
    text = csv("Kind,Net,TL (mm),Age", [*lengths, *(("A", n, x, x // 100) for n, x in FISH[::3])])
    chosen = answered(text, "aged fish seem to be listed again", unit=ONCE)
    assert (chosen.sets.caught.tolist(), chosen.sample.having("age").fish) == ([40] * 3, 40)
    others = [("A", net, x + 1, x // 100) for net, x in FISH[::3]]
    assert read(csv("Kind,Net,TL (mm),Age", [*lengths, *others]))[0].sample.fish == 160


def test_crowded_lengths_match_by_chance_unless_they_are_two_types_of_record():
    rows = [("LF", x // 50, "") for _, x in FISH] + [
        ("BIO", x // 50, x // 99) for _, x in FISH[::6]
    ]
    assert read(csv("Kind,TL (cm),Age", rows))[0].sample.fish == 140
    assert answered(csv("Record type,TL (cm),Age", rows), "again", unit=ONCE).sample.fish == 120


def test_aged_fish_may_be_measured_more_finely_than_the_tally_that_holds_them():
    tally = [("LF", x, fish, "") for x, fish in Counter(x // 10 * 10 for _, x in FISH).items()]
    aged = [("BIO", x, 1, x // 100) for _, x in FISH[::3]]
    text = csv("Record type,TL (mm),Count,Age", tally + aged)
    assert answered(text, "listed again", unit=ONCE).sample.fish == 120


def test_a_table_that_was_pasted_twice_counts_once():
    assert answered(CATCH + "\n" + CATCH, "pasted twice", unit=ONCE).sample.fish == 120
    tally = sorted(Counter(x // 20 * 20 for _, x in FISH).items())
    assert answered(csv("TL (mm),Count", tally * 2), "pasted twice", unit=ONCE).sample.fish == 120


def test_recaptures_are_asked_about_if_they_are_this_survey_s_fish():
    rows = [(k, x, "N") for k, (_, x) in enumerate(FISH, 500)]
    again = [(tag, x + 2, "Y") for tag, x, _ in rows[::8]]
    for headings, start in (("Tag,TL (mm),Recap", 0), ("TL (mm),Recap", 1)):
        text = csv(headings, [row[start:] for row in (*rows, *again)])
        assert answered(text, "caught earlier", {"Recap": "without:Y"}).sample.fish == 120
    of_last_year = [(tag - 400, x, mark) for tag, x, mark in again]
    assert read(csv("Tag,TL (mm),Recap", rows + of_last_year))[0].sample.fish == 135
    crowded = [(x // 50, "N" if k % 9 else "Y") for k, (_, x) in enumerate(FISH)]
    assert read(csv("TL (cm),Recap", crowded))[0].sample.fish == 120


def test_a_nets_table_may_have_a_column_for_each_species():
    fish = csv("Net,Species,TL (mm)", [(n, s, x) for n, x in FISH for s in ("WAE", "YEP")])
    nets = [(n, 2, 40 * n, 40, 40 * n + 40) for n in (1, 2, 3, 4)]
    files = {"fish.csv": fish, "nets.csv": csv("Net,Hours,Walleye,Yellow perch,Total", nets)}
    with pytest.raises(ScenarioError, match=r'"Walleye".* caught more fish'):
        read(files, species="Walleye")
    chosen, _ = read(files, unit={"nets.csv": "whole_catch"}, species="Walleye")
    assert (chosen.sets.caught.tolist(), chosen.sample.fish) == ([40, 80, 120, 160], 240)
    files = with_nets("Hours,Walleye,Cisco", [(net, 2, 40, 90) for net in (1, 2, 3)])
    assert read(files, species="Walleye")[0].sample.fish == read(files)[0].sample.fish == 120


def test_a_count_of_0_may_be_one_measured_fish():
    text = csv(
        "Net,TL (mm),Count", [*((*row, 0 if row[1] % 9 else 1) for row in FISH), (3, "", 25)]
    )
    chosen = answered(text, "each of them one fish", unit={"Count": "one_fish"})
    assert chosen.sets.caught.tolist() == [40, 40, 65]
    tally = [(year, x, x % 30) for year in (2022, 2023) for x in range(200, 500, 10)]
    assert read(csv("Year,TL (mm),Count", tally))[0].sample.fish == 600


def test_an_age_of_88_is_a_code_only_among_young_fish():
    chosen, notes = read(csv("TL (mm),Age", [(x, 88 if n > 2 else x // 100) for n, x in FISH]))
    assert (chosen.sample.having("age").fish, '"88"' in notes) == (80, True)
    old = csv("TL (mm),Age", [(x, 88 if n > 2 else x // 9) for n, x in FISH])
    assert read(old)[0].sample.having("age").fish == 120


@pytest.mark.parametrize("point", [".", ""])
def test_a_salmon_s_european_age_is_the_sum_of_its_winters_plus_one(point):
    rows = [(x + 200, f"{1 + x % 2}{point}{x // 150}") for _, x in FISH]
    fish = answered(csv("TL (mm),Age", rows), "fresh water", unit={"Age": "european"}).sample
    assert fish.age.tolist() == [2 + x % 2 + x // 150 for _, x in FISH]


def test_ages_with_parts_of_a_year_are_not_european():
    rows = [(x, x // 100 + x % 100 // 20 / 10) for _, x in FISH]
    assert read(csv("TL (mm),Age", rows))[0].sample.age == pytest.approx([age for _, age in rows])


@pytest.mark.parametrize(
    ("headings", "cells", "efforts"),
    [
        ("Duration", ["1:30", "0:45", "12:00"], [1.5, 0.75, 12]),
        ("Haul time", ["08:30", "10:45", "12:00"], [1, 1, 1]),
        ("Hours,Minutes", ["1,30", "0,45", "2,"], [1.5, 0.75, 2]),
        ("Soak hr,Soak min", ["1,30", "0,45", "2,0"], [1.5, 0.75, 2]),
        ("Minutes,Seconds", ["10,30", "9,45", "12,0"], [10.5, 9.75, 12]),
        ("No of nets", ["2", "4", "3"], [2, 4, 3]),
        ("Nights,No of nets", ["2,2", "1,4", "2,3"], [4, 4, 6]),
        ("Net nights,No of nets", ["4,2", "4,4", "6,3"], [4, 4, 6]),
        ("Hours,No of nets", ["24,2", "48,4", "36,3"], [24, 48, 36]),
    ],
)
def test_an_effort_may_be_a_time_or_be_spread_over_two_columns(headings, cells, efforts):
    among_fish = csv(f"Net,TL (mm),{headings}", [(*row, cells[row[0] - 1]) for row in FISH])
    for files in (among_fish, with_nets(headings, list(enumerate(cells, 1)))):
        assert read(files)[0].sets.effort.tolist() == efforts


def test_the_number_of_nets_in_the_survey_is_no_net_s_effort():
    text = csv("Net,TL (mm),No of nets", [(*row, 3) for row in FISH])
    assert read(text)[0].sets.effort.tolist() == [1] * 3


def test_released_fish_are_more_fish_if_a_total_adds_them():
    rows = [(x, 3 + x % 7, x % 3, 3 + x % 7 + x % 3) for x in range(200, 400, 10)]
    text = csv("TL (mm),Count,Released,Sum", rows)
    roles = {"a.csv": "fish", "Released": "more"}
    with pytest.raises(ScenarioError, match="count more fish"):
        read(text, {"a.csv": "fish"})
    assert read(text, roles)[0].sample.fish == sum(row[3] for row in rows)
    text = csv("TL (mm),Count,Released", [row[:3] for row in rows])
    assert read(text)[0].sample.fish == sum(row[1] for row in rows)


def test_groups_are_spread_between_their_shortest_and_longest_fish():
    groups = [(1, 100, 140, 5), (2, 120, 200, 45)]
    rows = [*((*row, "", "", 1) for row in FISH), *((net, "", *rest) for net, *rest in groups)]
    text = csv("Net,TL (mm),Min length,Max length,Count", rows)
    chosen = answered(text, "spread evenly", {"Min length": "shortest", "Max length": "longest"})
    assert chosen.sets.caught.tolist() == [45, 85, 40]
    mean = np.average(chosen.sample.length, weights=chosen.sample.count)
    assert mean == pytest.approx((120 * MEAN + 5 * 120 + 45 * 160) / 170, abs=0.2)
    text = csv("Net,Min TL (mm),Max TL (mm),Count", groups)
    fish = answered(
        text, "spread evenly", {"Min TL (mm)": "length", "Max TL (mm)": "longest"}
    ).sample
    assert (fish.fish, fish.length[:5].tolist()) == (50, [100, 110, 120, 130, 140])


@pytest.mark.parametrize("heading", ["Spec no", "Spec #", "SPEC_ID"])
def test_a_specimen_s_number_is_not_its_species(heading):
    rows = [(k % 40 + 1, *row) for k, row in enumerate(FISH)]
    assert read(csv(f"{heading},Net,TL (mm)", rows))[0].sample.fish == 120
    with pytest.raises(ScenarioError, match="has 3 species"):
        read(csv(f"{heading},TL (mm)", FISH))


@pytest.mark.parametrize(
    "heading", ["YEAR_CLASS", "Brood year", "Total Count of Species by SurveyID", "Tag site"]
)
def test_a_column_about_the_fish_does_not_make_more_nets(heading):
    rows = [(net, x, 2020 - x // 100) for net, x in FISH]
    chosen = read(csv(f"Net,TL (mm),{heading}", rows), role={heading: "group"})[0]
    assert chosen.sets.caught.tolist() == [40] * 3


def test_an_unfamiliar_column_that_makes_more_nets_is_named():
    rows = [(net, x, trip) for trip in "AB" for net, x in FISH[ord(trip) % 2 :: 2]]
    chosen, notes = read(csv("Net,TL (mm),Trip code", rows), role={"Trip code": "group"})
    assert (len(chosen.sets.caught), "makes 6 sets of 3" in notes) == (6, True)


def test_a_net_is_one_net_on_sheets_of_species_or_of_bulk_counts():
    fish = csv("Net,TL (mm)", FISH)
    chosen = read({"Walleye.csv": fish, "Sauger.csv": fish}, filter={"Sheet": "Walleye.csv"})[0]
    assert chosen.sets.caught.tolist() == [40] * 3
    files = {"a.csv": fish, "b.csv": csv("Net,TL (mm),Count", [(1, 100, 7), (3, 110, 9)])}
    chosen = read(files, role=dict.fromkeys(files, "fish"))[0]
    assert chosen.sets.caught.tolist() == [47, 40, 49]


def test_a_total_under_a_long_heading_raises_its_fish_and_counts_those_never_measured():
    heading = "Total Count of Species by SurveyID"
    rows = [(net, "BLTR", 40 + 10 * net, x, 2) for net, x in FISH] + [(2, "LNDC", 7, "", 2)]
    text = csv(f"Net,Species,{heading},TL (mm),Hours", rows)
    with pytest.raises(ScenarioError, match="Are they a sample"):
        read(text, filter={"Species": "*"})
    chosen = read(text, role={heading: "total"}, filter={"Species": "*"})[0]
    assert chosen.sets.caught.tolist() == pytest.approx([50, 67, 70], abs=1e-3)


def test_counts_under_a_foreign_heading_are_asked_about_in_any_order():
    rng = np.random.default_rng(1)
    rows = list(zip(rng.integers(5, 30, 90).tolist(), rng.geometric(0.4, 90).tolist(), strict=True))
    chosen = answered(csv("TL (cm),Lukumäärä", rows), "count of fish", {"Lukumäärä": "count"})
    assert chosen.sample.fish == sum(count for _, count in rows)


def test_an_empty_total_length_gives_way_to_fork_length_and_a_gonads_weight_is_no_stage():
    rows = [(x / 10, "NA", x / 7) for _, x in FISH]
    chosen = read(csv("Fork Length (cm),Total Length (mm),Gonad", rows))[0]
    assert (chosen.sample.length.mean(), chosen.fork_lengths) == (pytest.approx(MEAN), True)
    assert "maturity" not in chosen.roles


@pytest.mark.parametrize("heading", ["Subsamplefactor", "Coefficient d'élévation"])
def test_a_whole_factor_is_asked_about_under_a_joined_or_foreign_heading(heading):
    rows = [(net, x, 1 + x % 3, 2 if net == 2 else 1) for net, x in FISH]
    chosen = answered(csv(f"Net,TL (mm),Count,{heading}", rows), "raising", {heading: "factor"})
    assert chosen.sample.fish == sum(count * factor for *_, count, factor in rows)


def test_weights_in_the_column_of_lengths_are_not_fish():
    rows = [row for _, x in FISH for row in ((x, "mm"), (x**3 // 10**5, "g"))]
    text, role = csv("Value,MeasureUnitCode", rows), {"Value": "length"}
    with pytest.raises(ScenarioError, match="seem to hold weights"):
        read(text, role)
    chosen = read(text, role | {"MeasureUnitCode": "only:mm"}, {"Value": "mm"})[0]
    assert (chosen.sample.fish, chosen.sample.length.mean()) == (120, pytest.approx(MEAN))


def test_a_seines_length_is_not_taken_for_that_of_its_fish():
    text = csv("Length,Width,ForkLength", [(10 + 5 * net, 4, x) for net, x in FISH])
    chosen = answered(text, "could be the length", {"ForkLength": "length"})
    assert chosen.sample.length.mean() == pytest.approx(MEAN)


def test_names_beside_unknown_codes_give_the_species():
    rows = [(*kind, x) for _, x in FISH for kind in ((334, "Walleye"), (331, "Yellow Perch"))]
    text = csv("Species,Name,TL (mm)", rows)
    by_name = read(text, filter={"Name": "Walleye"})[0]
    assert (by_name.scenario.species, by_name.sample.fish) == ("Walleye", 120)
    assert read(text, filter={"Species": "331"})[0].roles["species"] == "Species"


def test_names_are_used_even_if_most_are_of_species_with_no_standards():
    kinds = (6, "Gizzard Shad"), (7, "Mimic Shiner"), (126, "Largemouth Bass")
    text = csv("Species Code,Species,TL (mm)", [(*kind, x) for _, x in FISH for kind in kinds])
    assert read(text, species="Largemouth Bass")[0].sample.fish == 120


def test_species_codes_are_known_under_any_heading():
    rows = [(c, x + k) for _, x in FISH for k, c in enumerate(("BKS", "CHC", "WAE"))]
    assert read(csv("Animal,TL (mm)", rows), species="Walleye")[0].sample.fish == 120
    assert read(csv("Lake,TL (mm)", rows), species="Walleye")[0].sample.fish == 360


@pytest.mark.parametrize("heading", ["EffortCatch", "Code 2", "Pass total", "X"])
def test_a_tally_s_count_is_asked_about_under_any_heading(heading):
    tally = Counter((net / 2, x // 25 * 25) for net, x in FISH)
    text = csv(f"Mile,TL (mm),{heading}", [(*key, fish) for key, fish in sorted(tally.items())])
    assert answered(text, "count of fish", {heading: "count"}).sample.fish == 120
    scores = np.random.default_rng(0).integers(1, 4, len(FISH))
    single = [(net / 2, x // 25 * 25, k) for (net, x), k in zip(FISH, scores, strict=True)]
    assert read(csv(f"Mile,TL (mm),{heading}", single))[0].sample.fish == 120


def test_marked_fish_may_be_counted_apart_from_the_unmarked():
    rows = [(x, 2, k % 4) for k, (_, x) in enumerate(FISH)]
    text = csv("TL (mm),NumberUnmarked,NumberMarked", rows)
    with pytest.raises(ScenarioError, match="count more fish"):
        read(text, {"NumberUnmarked": "count"})
    assert read(text, {"NumberUnmarked": "count", "NumberMarked": "more"})[0].sample.fish == 420


def test_totals_and_efforts_may_be_in_tables_of_their_own():
    files = {
        "fish.csv": csv("EventID,Species,TL (mm)", [(n, "WAE", x) for n, x in FISH]),
        "catch.csv": csv("EventID,Species,Count", [(n, "WAE", 40 * n) for n in (1, 2, 3)]),
        "effort.csv": csv("EventID,Hours", [(n, 2 * n) for n in (1, 2, 3, 4)]),
    }
    roles = {"catch.csv": "effort", "effort.csv": "effort", "Count": "total"}
    sets = answered(files, "each net's whole catch", roles).sets
    assert (sets.caught.tolist(), sets.effort.tolist()) == ([40, 80, 120, 0], [2, 4, 6, 8])


def test_a_survey_s_number_is_not_taken_for_each_fish_s():
    files = {
        "fish.csv": csv("SurveyId,TL (mm)", [(7, x) for _, x in FISH]),
        "aged.csv": csv("SurveyId,LengthInCm,Age", [(7, x / 10, x // 99) for _, x in FISH[::3]]),
    }
    sample = read(files, {"aged.csv": "aged", "LengthInCm": "length"})[0].sample
    assert (sample.fish, sample.having("age").fish) == (120, 40)


def test_a_fish_with_a_row_for_each_ring_and_no_number_counts_once():
    rows = [(x, x // 100, ring) for _, x in FISH for ring in range(1, x // 100 + 1)]
    assert answered(csv("TL (mm),Age,Ring", rows), "Ring", unit=ONCE).sample.fish == 120
    numbered = [(x, age, k % 50) for k, (x, age, _) in enumerate(rows)]
    assert read(csv("TL (mm),Age,Envelope", numbered))[0].sample.fish == len(rows)


def test_an_answer_on_repeats_changes_nothing_where_every_fish_is_aged_once():
    text = csv("TL (mm),Age", [(x, x // 100) for _, x in FISH])
    assert read(text, unit=ONCE)[0].sample.fish == 120


def test_old_fish_with_small_lengths_and_no_weights_may_be_in_centimetres():
    text = csv("FL,Age", [(x // 3, x // 30) for _, x in FISH])
    assert answered(text, "centimetres or millimetres", unit={"FL": "cm"}).sample.length.min() > 600


def test_headings_may_have_spaces_above_rows_with_tabs():
    text = "# Aged fish\nsex tl age\n" + "".join(f"F\t{x}\t{x // 100}\n" for _, x in FISH)
    assert read(text)[0].sample.having("age").fish == 120


def test_back_calculated_lengths_are_not_fish():
    rows = [(x // k, "TRUE" if k > 1 else "FALSE") for _, x in FISH for k in (1, 2)]
    text = csv("TL (mm),backCalculated", rows)
    assert answered(text, "earlier lengths", {"backCalculated": "without:TRUE"}).sample.fish == 120


def test_a_tally_by_mesh_is_not_turned():
    rows = [(x, 1, 4, 1) for x in range(29, 60, 2)]
    sample = read(csv("mid,7,9,11", rows), {"a.csv": "tally"}, length_unit="cm")[0].sample
    assert (sample.fish, sample.length.max()) == (96, 590)


def test_a_tally_as_r_writes_a_named_vector():
    text = csv('"","x"', [(x, x % 4 + 1) for x in range(9, 21)])
    with pytest.raises(ScenarioError, match="looks like a tally"):
        read(text)
    assert read(text, {"a.csv": "tally"}, length_unit="cm")[0].sample.fish == 30
    key = csv('"",0,1,2', [(x, int(x < 15), int(x >= 15), 0) for x in range(9, 21)])
    files = {"a.csv": text, "key.csv": key}
    with pytest.raises(ScenarioError, match="also among the fish"):
        read(files)
    sample = read(files, {"a.csv": "tally", "key.csv": "key"}, length_unit="cm")[0].sample
    assert (sample.fish, sample.having("age").fish) == (30, 12)


def test_ages_under_an_unknown_heading_are_pointed_out():
    rows = [(x // 20, x // 100 + k % 2) for k, (_, x) in enumerate(FISH)]
    assert '"K" rises with length' in read(csv("TL (cm),K", rows), {"K": "group"})[1]


def test_only_the_rows_with_a_blank_may_be_kept():
    rows = [(x, k if k % 10 == 0 else "-") for k, (_, x) in enumerate(FISH)]
    assert read(csv("TL (mm),Seen before", rows), {"Seen before": "only:-"})[0].sample.fish == 108


def test_a_row_for_each_measurement_of_a_fish_is_asked_about():
    parts = {"TTL": 1, "Head": 5}
    rows = [(k, part, x // n) for k, (_, x) in enumerate(FISH, 1) for part, n in parts.items()]
    text, roles = csv("SpecimenID,Part,Length (mm)", rows), {"Part": "only:TTL"}
    assert answered(text, "several rows", roles | {"SpecimenID": "unused"}).sample.fish == 120


def test_fish_that_were_picked_by_hand_are_asked_about_beside_an_empty_length():
    rows = [("mm", "mm", ""), *(("NaN", x, "YYN"[net - 1]) for net, x in FISH)]
    text = csv("total_length,fork_length,is_random_sample", rows)
    chosen = answered(text, "not to be a random sample", {"is_random_sample": "without:N"})
    assert chosen.sample.length.tolist() == [x for _, x in FISH[:80]]


@pytest.mark.parametrize(
    ("cells", "ages"),
    [(["II+", "IV", "IX", "XI+"], [2, 4, 9, 11]), (["2", "4", "9", "X"], [2, 4, 9])],
)
def test_ages_may_be_in_roman_numerals_but_a_lone_x_is_no_age(cells, ages):
    text = csv("TL (mm),Age", zip((210, 305, 480, 533), cells, strict=True))
    assert read(text)[0].sample.having("age").age.tolist() == ages


def test_codes_beside_a_mark_for_no_fish_are_the_species():
    rows = [*((net, ("PCLA", "SPUL")[x % 2], x) for net, x in FISH), (4, "NO_ORG", "")]
    text = csv("transect,classcode,fish_tl (mm)", rows)
    with pytest.raises(ScenarioError, match="2 species"):
        read(text)
    sets = read(text, filter={"classcode": "PCLA"})[0].sets
    assert (len(sets.caught), sets.caught.sum()) == (4, sum(x % 2 == 0 for _, x in FISH))


def test_ages_under_a_heading_of_their_own_making_are_asked_about():
    aged = csv("TL (mm),Concert Age", [(x, x // 100) for _, x in FISH[::3]])
    files = {"fish.csv": csv("Net,TL (mm)", FISH), "ages.csv": aged}
    chosen = answered(files, "also among the fish", {"ages.csv": "aged", "Concert Age": "age"})
    assert (chosen.sample.fish, chosen.sample.having("age").fish) == (120, 40)


def test_latin_names_are_the_species_beside_a_mark_for_no_fish_too():
    names = "Prochilodus lineatus", "Leporinus obtusidens"
    rows = [*((net, names[x % 2], x) for net, x in FISH), (4, "No fish", "")]
    with pytest.raises(ScenarioError, match="2 species"):
        read(csv("Net,Peixe,TL (mm)", rows))
