"""Which rows are of one net, and tables that list nets in other ways than a row for each fish."""

from collections import Counter

import numpy as np
import openpyxl
import pytest

import fishdash
from fishdash import ScenarioError
from fishdash.scenario.catalogue import parse
from tests.tables.test_survey_agencies import csv
from tests.tables.test_survey_databases import BLANK, FISH, answered, read

TWO_TRIPS = [(trip, net, x) for trip in (1, 2) for net, x in FISH[trip - 1 :: 2]]


@pytest.mark.parametrize("heading", ["week", "MISSION", "Q"])
def test_a_column_that_changes_only_with_the_net_tells_nets_apart(heading):
    text = csv(f"{heading},Net,TL (mm)", TWO_TRIPS)
    chosen, notes = read(text)
    assert (chosen.sets.caught.tolist(), "makes 6 sets of 3" in notes) == ([20] * 6, True)
    assert read(text, filter={heading: "2"})[0].sets.caught.tolist() == [20] * 3
    assert read(text, {heading: "unused"})[0].sets.caught.tolist() == [40] * 3
    assert parse(chosen.scenario.to_dict()).run().to_dict()["cpue"]["sets"] == 6


def test_nets_that_are_listed_again_for_each_species_are_the_same_nets():
    rows = [(name, guild, *row) for name, guild in (("WAE", 1), ("YEP", 2)) for row in FISH]
    chosen = read(csv("Species,Guild,Net,TL (mm)", rows), species="Walleye")[0]
    assert chosen.sets.caught.tolist() == [40] * 3


def test_several_columns_may_together_name_a_net():
    rows = [TWO_TRIPS[k] for k in np.random.default_rng(0).permutation(len(TWO_TRIPS))]
    nets = [(trip, net, trip) for trip in (1, 2) for net in (1, 2, 3, 4)]
    files = {"fish.csv": csv("Q,Net,TL (mm)", rows), "nets.csv": csv("Q,Net,Hours", nets)}
    sets = answered(files, "several columns to name a set", {"Q": "set", "Net": "set"}).sets
    found = sorted(zip(sets.effort.tolist(), sets.caught.tolist(), strict=True))
    assert found == [(hours, fish) for hours in (1, 2) for fish in (0, 20, 20, 20)]


def test_an_angler_s_station_and_lure_do_not_split_a_drift():
    rows = [(n, k % 7, ("fly", "jig")[k % 2], x) for k, (n, x) in enumerate(FISH)]
    files = {
        "fish.csv": csv("Drift ID,Station,Gear,TL (mm)", rows),
        "drifts.csv": csv("Drift ID,Time (hrs)", [(n, 2) for n in (1, 2, 3, 4)]),
    }
    roles = {"drifts.csv": "effort", "Time (hrs)": "effort"}
    chosen = answered(files, "list the nets or runs", roles)
    assert chosen.scenario.run().to_dict()["cpue"]["mean"] == 15
    flies = read(files, roles, filter={"Gear": "fly"})[0]
    assert flies.sets.caught.tolist() == [20, 20, 20, 0]


def test_keeping_one_kind_of_length_keeps_every_net():
    rows = [(net, x, "FL" if net == 3 or k % 2 else "TL") for k, (net, x) in enumerate(FISH)]
    files = {
        "fish.csv": csv("Net,Length (mm),Kind", rows),
        "nets.csv": csv("Net,Hours", [(net, 1) for net in (1, 2, 3, 4)]),
    }
    assert read(files, {"Kind": "only:TL"})[0].sets.caught.tolist() == [20, 20, 0, 0]


def test_species_that_are_only_in_another_table_are_not_pooled_in_silence():
    files = {
        "fish.csv": csv("CatchID,TL (mm)", FISH),
        "catch.csv": csv("CatchID,Species,Count", [(1, "WAE", 40), (2, "YEP", 40), (3, "WAE", 40)]),
    }
    with pytest.raises(ScenarioError, match="has the species, and fish"):
        read(files)
    with pytest.raises(ScenarioError, match="does not say which its fish are"):
        read(files, {"catch.csv": "effort"}, {"catch.csv:CatchID": "one_each"})


def test_latin_names_are_species_under_any_heading():
    rows = [(("Chlorurus spilurus", "Naso lituratus")[k % 2], x) for k, (_, x) in enumerate(FISH)]
    with pytest.raises(ScenarioError, match="has 2 species"):
        read(csv("Beast,TL (mm)", rows))


def test_a_tally_may_have_a_row_for_each_net_and_species():
    tally, classes = Counter((net, x // 50 * 50) for net, x in FISH), range(200, 650, 50)
    rows = [(n, 2, "WAE", *(tally[n, x] or "" for x in classes), 40 * n) for n in (1, 2, 3)]
    rows += [(2, 2, "YEP", 5, *[0] * 8, 5), (4, 2, "", *[""] * 10)]
    text = "Lengths (mm)\n" + csv(f"Net,Hours,Species,{','.join(map(str, classes))},Total", rows)
    with pytest.raises(ScenarioError, match="Are they a sample"):
        read(text, {"a.csv": "tally"})
    chosen = read(text, {"a.csv": "tally", "Total": "unused"}, species="Walleye")[0]
    assert chosen.sets.caught.tolist() == [40, 40, 40, 0]
    assert chosen.sample.count @ chosen.sample.length == sum(x // 50 * 50 for _, x in FISH)
    raised = read(text, {"a.csv": "tally", "Total": "total"}, species="Walleye")[0]
    assert raised.sets.caught == pytest.approx([40, 80, 120, 0])


def test_a_column_that_is_1_for_every_weighed_fish_may_count_the_others():
    rows = [
        (x, "", k % 3 + 1) if k % 8 == 0 else (x, x**3 // 1e5, 1) for k, (_, x) in enumerate(FISH)
    ]
    text = csv("TL (mm),Weight (g),CLEN", rows)
    assert answered(text, "count of fish", {"CLEN": "count"}).sample.fish == 135


def test_pounds_are_not_taken_for_the_kilograms_of_very_plump_fish():
    rows = [(2 * x, round(1.4e-8 * (2 * x) ** 3 / 0.4536, 2)) for _, x in FISH]
    with pytest.raises(ScenarioError, match="What is their unit"):
        read(csv("TL (mm),Weight", rows))


def test_a_heading_on_two_lines_can_be_named_on_one():
    text = csv('"Total\nlängd (mm)",Net', [(x, net) for net, x in FISH])
    assert read(text, {"Total längd (mm)": "length"})[0].sample.fish == 120


def test_a_heading_may_be_just_its_unit():
    rows = [(x, round(0.7e-8 * x**3 / 0.4536, 2)) for _, x in FISH]
    assert read(csv("TL,Pounds", rows), {"Pounds": "weight"})[0].scenario.weight_unit == "lb"


def test_each_year_may_have_its_own_files_of_fish_and_of_nets():
    files, roles = {}, {"nets1.csv": "effort"}
    for k in (1, 2):
        files[f"fish{k}.csv"] = csv("Year,Net,TL (mm)", [(2020 + k, *row) for row in FISH])
        files[f"nets{k}.csv"] = csv("Year,Net,Hours", [(2020 + k, n, k) for n in (1, 2, 3, 4)])
    sets = read(files, roles)[0].sets
    assert (len(sets.caught), sets.caught @ (1 / sets.effort)) == (8, 180)


def test_totals_by_species_may_be_labelled_only_once():
    rows = [("Upper", "WAE", 3), ("", "YEP", 4), ("Lower", "WAE", 5), ("", "YEP", 6)]
    rows += [("Total", "WAE", 8), ("", "YEP", 10)]
    text = csv("Area,Species,3,4,5,6,7", [(*row, 1, 1, 1, 1) for row in rows])
    unit = {"Area": "fill_down", "a.csv": "in"}
    assert read(text, {"a.csv": "tally"}, unit, species="Yellow Perch")[0].sample.fish == 18


def test_a_row_s_own_key_does_not_make_a_set_of_each_fish():
    rows = [(9000 + k, net, x, k % 2) for k, (net, x) in enumerate(FISH)]
    files = {"fish.csv": csv("Survey Data ID,Survey Event ID,TL (mm),Run", rows)}
    assert len(read(files)[0].sets.caught) == 6
    files["events.csv"] = csv("Survey Event ID,Width", [(net, 9) for net in (1, 2, 3, 4)])
    with pytest.raises(ScenarioError, match="list the nets"):
        read(files)
    chosen = read(files, {"events.csv": "effort"}, {"events.csv:Survey Event ID": "one_each"})[0]
    assert chosen.sets.caught.tolist() == [40, 40, 40, 0]


def test_a_sheet_of_nets_with_no_effort_is_joined_without_a_question(tmp_path):
    book = openpyxl.Workbook()
    tables = {"Fish": [("Net #", "TL (mm)"), *FISH], "Sites": [("Net", "Depth")]}
    tables["Sites"] += [(net, 3 * net) for net in (1, 2, 3, 4)]
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(UserWarning, match="has an effort"):
        result = fishdash.analyse(BLANK, table=tmp_path / "a.xlsx").result
    assert (result["cpue"]["sets"], result["cpue"]["mean"]) == (4, 30)


def test_ages_with_a_plus_are_asked_about_under_a_loose_heading():
    text = csv("TL (mm),Age guess", [(x, f"{x // 100}+") for _, x in FISH])
    assert answered(text, "the age of each", {"Age guess": "age"}).sample.having("age").fish == 120


def test_joining_ages_keeps_an_empty_net_that_is_written_with_zeros():
    files = {
        "fish.csv": csv("Net,TL (mm),Count", [*((*row, 1) for row in FISH), (4, 0, 0)]),
        "aged.csv": csv("TL (mm),Age", [(x, x // 100) for _, x in FISH[::3]]),
    }
    assert read(files, {"aged.csv": "aged"})[0].sets.caught.tolist() == [40, 40, 40, 0]


def test_ages_do_not_go_to_fish_that_are_left_out():
    rows = [(kind, x + k) for k, kind in enumerate("BA") for _, x in FISH] + [("B", FISH[0][1] + 1)]
    files = {
        "fish.csv": csv("Kind,TL (mm)", rows[-1:] + rows[:-1]),
        "aged.csv": csv("TL (mm),Age", [(x + 1, x // 100) for _, x in FISH[::3]]),
    }
    assert read(files, {"aged.csv": "aged", "Kind": "only:A"})[0].sample.having("age").fish == 40


def test_common_names_are_species_under_a_loose_heading_or_above_a_tally_s_own():
    rows = [(("BROOK TROUT", "BROWN TROUT")[k % 2], x) for k, (_, x) in enumerate(FISH)]
    with pytest.raises(ScenarioError, match="has 2 species"):
        read(csv("COMMON,TL (mm)", rows))
    assert read(csv("Prey,TL (mm)", rows))[0].sample.fish == 120
    rows = [(x, x % 7, 1, 2, x % 3) for x in range(50, 150, 10)]
    text = ",Salmon,,Trout,\n" + csv("Length (mm),Run 1,Run 2,Run 1,Run 2", rows)
    assert read(text, {"a.csv": "tally"}, filter={"Species": "Trout"})[0].sample.fish == 31


def test_size_classes_with_no_unit_may_be_only_numbers():
    with pytest.raises(ScenarioError, match="only numbered"):
        read(csv("Size class,Weight (g)", [(x // 30, x**3 // 1e5) for _, x in FISH]))


def test_a_count_may_be_given_only_for_the_batches():
    rows = [*((*row, "") for row in FISH), (1, 0, 25), (3, 0, 25)]
    chosen = answered(
        csv("Net,TL (mm),Batch count", rows), "count of fish", {"Batch count": "count"}
    )
    assert chosen.sets.caught.tolist() == [65, 40, 65]


@pytest.mark.parametrize("heading", ["Bout", "Pass", "Wdh"])
def test_a_site_with_numbered_parts_is_not_guessed_to_be_one_set(heading):
    rows = [(site, net, 5, x) for site in "AB" for net, x in FISH]
    text = csv(f"Site,{heading},Minutes,TL (mm)", rows)
    chosen, notes = read(text)
    if heading != "Bout":
        assert chosen.sets is None
        assert "give the role set to the column" in notes
        chosen = read(text, {heading: "set"})[0]
    assert chosen.scenario.run().to_dict()["cpue"]["mean"] == 8


@pytest.mark.parametrize("form", ["3/16/{}", "16.3.{}", "16-Mar-{}", "16MAR{}", "3/16/{} 9:30"])
def test_a_year_of_two_digits_is_read_and_said_to_be(form):
    rows = [(form.format(("98", "07", "17")[net - 1]), x) for net, x in FISH]
    chosen, notes = read(csv("Date,TL (mm)", rows))
    assert chosen.rows.columns["Year"].texts == ["1998", "2007", "2017"]
    assert "is taken to be in" in notes
    assert read(csv("Date,TL (mm)", rows), filter={"Year": "2007"})[0].sample.fish == 40
    with pytest.raises(ScenarioError, match="Year"):
        read(csv("Net,TL (mm)", FISH), filter={"Year": "2007"})


def test_dates_with_no_plain_year_are_told_of_and_still_join_their_nets():
    files = {
        "fish.csv": csv("Date,Net,TL (mm)", [("17-03-16", *row) for row in FISH]),
        "nets.csv": csv("year,Date,Net,Hours", [(2017, "17-03-16", n, 2) for n in (1, 2, 3, 4)]),
    }
    chosen, notes = read(files)
    assert 'no year is found in a date such as "17-03-16"' in notes
    assert chosen.sets.caught.tolist() == [40, 40, 40, 0]


def test_imputed_lengths_and_a_short_heading_for_a_plus_count_are_asked_about():
    text = csv("TL (mm),len_imp", [(x, int(net == 3)) for net, x in FISH])
    assert answered(text, "filled in, and not measured", {"len_imp": "without:1"}).sample.fish == 80
    text = csv("Net,TL (mm),Plus_ct", [(n, x, 7 * (k == 39)) for k, (n, x) in enumerate(FISH)])
    chosen = answered(text, "caught but not measured", {"Plus_ct": "unmeasured"})
    assert chosen.sets.caught.tolist() == [47, 40, 40]


def test_headings_in_a_second_language_are_not_an_empty_net():
    rows = [("Filet", "Durée (heures)", "Longueur (mm)"), *((net, 4, x) for net, x in FISH)]
    chosen, notes = read(csv("Net number,Fishing duration (hours),TL (mm)", rows))
    assert (chosen.sets.caught / chosen.sets.effort).tolist() == [10] * 3
    assert "row 2" in notes


def test_a_run_that_is_always_the_first_does_not_make_the_survey_one_set():
    chosen, notes = read(csv("Run_Num,TL (mm)", [(1, x) for _, x in FISH]))
    assert chosen.sets is None
    assert "same in every row" in notes


def test_a_file_with_a_row_for_each_visit_is_asked_about_under_any_headings():
    files = {
        "fish.csv": csv("synis,TL (mm)", FISH),
        "visits.csv": csv("synis,togtimi", [(n, 2) for n in (1, 2, 3, 4)]),
    }
    roles = {"visits.csv": "effort", "togtimi": "effort"}
    assert answered(files, "list the nets or runs", roles).sets.caught.tolist() == [40, 40, 40, 0]
    names = {
        "fish.csv": csv("Species,TL (mm)", [(("WAE", "YEP")[n % 2], x) for n, x in FISH]),
        "codes.csv": csv("Species,Family", [("WAE", "Percidae"), ("YEP", "Percidae")]),
    }
    assert read(names, species="Walleye")[0].sample.fish == 40


def test_a_weight_of_the_species_is_not_the_species_and_a_per_cent_sampled_is_asked_about():
    text = csv("SPECIES_WGT,TL (mm),percent_samp", [(n + 0.5, x, 100 // n) for n, x in FISH[:80]])
    chosen = answered(text, "share of the catch", {"percent_samp": "fraction"})
    assert (chosen.sample.fish, "species" in chosen.roles) == (120, False)


def test_sets_that_are_named_by_their_site_and_date_are_joined():
    visits = [(site, f"2021-06-0{day}") for site, day in zip("ABAB", "1234", strict=True)]
    files = {
        "fish.csv": csv("Site,Date,TL (mm)", [(*visits[net - 1], x) for net, x in FISH]),
        "visits.csv": csv("Site,Date,Hours", [(*visit, 2) for visit in visits]),
    }
    assert sorted(read(files)[0].sets.caught.tolist()) == [0, 40, 40, 40]


def test_two_nets_with_one_total_are_not_run_together():
    text = csv("Garn,TL (mm),Total count", [(net, x, (50, 50, 60)[net - 1]) for net, x in FISH])
    with pytest.raises(ScenarioError, match=r"more fish than their total.*names each net"):
        read(text, {"Total count": "total"})
    chosen = read(text, {"Total count": "total", "Garn": "set"})[0]
    assert chosen.sets.caught == pytest.approx([50, 50, 60])
    chosen, notes = read(text.replace(",60", ",39"), {"Total count": "total", "Garn": "set"})
    assert chosen.sets.caught == pytest.approx([50, 50, 40])
    assert "counted as they are listed" in notes


def test_a_no_among_the_nets_is_asked_about_under_any_heading():
    nets = csv("Net,Hours,Eff", [(n, 2, "YYNY"[n - 1]) for n in (1, 2, 3, 4)])
    files = {"fish.csv": csv("Net,TL (mm)", FISH), "nets.csv": nets}
    chosen = answered(files, "Did they fail", {"Eff": "without:N"})
    assert chosen.sets.caught.tolist() == [40, 40, 0]
    files["nets.csv"] = nets.replace("Eff", "Fish present")
    assert len(read(files)[0].sets.caught) == 4


def test_the_replicates_at_a_site_are_sets_of_their_own():
    rows = [(site, net, x) for site in "AB" for net, x in FISH]
    chosen, notes = read(csv("Site,replicate,TL (mm)", rows), {"Site": "set"})
    assert (chosen.sets.caught.tolist(), "makes 6 sets of 2" in notes) == ([40] * 6, True)
    notes = read(csv("Site,Q,TL (mm)", rows), {"Site": "set", "Q": "set"})[1]
    assert ("Sets: 6" in notes, "too low" in notes) == (True, False)


def test_a_heading_in_the_scenario_that_no_file_has_is_refused():
    files = {"a.csv": csv("Net,TL (mm)", FISH[:60]), "b.csv": csv("Net,TL (mm)", FISH[60:])}
    with pytest.raises(ScenarioError, match='There is no column "Haul"'):
        read(files, columns={"set": "Haul"})


@pytest.mark.parametrize("heading", ["COMMON", "Espécie"])
def test_a_heading_gives_the_species_though_none_is_known(heading):
    text = csv(f"{heading},TL (mm)", [(("scup", "summer flounder")[x % 2], x) for _, x in FISH])
    with pytest.raises(ScenarioError, match="2 species"):
        read(text)
    assert "give it the role species" in read(text.replace(heading, "種名"))[1]


def test_a_class_from_0_is_named_as_the_reason_that_fish_have_no_length():
    chosen, notes = read(csv("Length (cm),Count", [("0-5", 7), ("5-10", 20), ("10-15", 9)]))
    assert (chosen.sample.fish, "7 of those have a length of 0" in notes) == (29, True)


def test_a_shortest_and_a_longest_need_no_other_length():
    text = csv("From (mm),To (mm),Count", [(100, 200, 11), (250, 350, 5), (210, 210, 1)])
    fish = read(text, {"From (mm)": "shortest", "To (mm)": "longest"})[0].sample
    assert (fish.fish, fish.length.min(), fish.length.max()) == (17, 100, 350)
