"""A table with a row for each net or run: its columns' roles, and the whole catch that it gives."""

import re

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.scenario.errors import ScenarioError, shorten
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.scenario.survey.names import species_called
from fishdash.scenario.survey.rows import Coded, FishRows
from fishdash.scenario.survey.sets import tells_sets_apart
from fishdash.tables.column_roles import filled_columns
from fishdash.tables.headings import Header
from fishdash.tables.preview import UNUSED, Part, ask_among
from fishdash.tables.survey import effort, glance
from fishdash.tables.survey.guesses import GROUP, guess_groups
from fishdash.tables.survey.joining import numbered_alike, spell_sets_alike, where_and_when
from fishdash.tables.survey.raising import RAISERS, UNMEASURED, raise_counts
from fishdash.tables.survey.roles import OPTIONS, role_choices, roles_chosen, with_named
from fishdash.tables.survey.species import species_column
from fishdash.tables.survey.table import (
    Table,
    blank,
    end_to_end,
    of_numbers,
    one_after_another,
    short_name,
    taken,
)
from fishdash.tables.words import CATCH, COUNT, EFFORT, HOW_MANY_NETS, RAISING, SET

_OF_THE_CATCH = "factor", "total", "unmeasured"
_OF_THE_EFFORT = "effort", "lift_date", *effort.ROLES
_ROLES = "set", *_OF_THE_EFFORT, "date", "species", *_OF_THE_CATCH, GROUP, UNUSED
_NO_EFFORT = {"one_each": "Each counts as one unit of effort"}
_BY_SPECIES = {
    "whole_catch": "Raise the fish to those counts",
    "listed": "Use only the listed fish",
}
_AROUND_A_SPECIES = re.compile(r"\b(n|no|num|number|of|count|catch|caught|total)\b")
_MAY_COUNT = re.compile(r"(?!.*(weight|wt|wgt|kg|per\b))(.*catch.*|n|numbers?|total|antall?)")


def choose_roles_of_nets(
    part: Part, scenario: SurveyInputs, set_heading: str, has_effort: bool, within: list[str]
) -> tuple[Header, dict[int, str]]:
    """Among the fish, `set_heading` heads the sets, and those `within` tell them apart.

    A table of totals alone has no effort.
    """
    if not (header := glance.find_header(part, with_named(scenario))):
        raise ScenarioError(f"No headings were found in {part.name}.")
    sheet, top = part.sheet, part.top = header.sheet, header.row
    filled = filled_columns(sheet, top)
    roles = [each for each in _ROLES if has_effort or each not in _OF_THE_EFFORT]
    choices = role_choices(part, filled, {key: OPTIONS[key] for key in roles})
    words = {at: glance.words(part.heading(at)) for at in filled}
    named = glance.words(scenario.columns.effort or "")
    numeric = [at for at in filled if filled[at]]
    counts = [at for at, _ in header.found.get("count", []) if at in numeric]
    counts += [at for at in numeric if CATCH.fullmatch(words[at]) or COUNT.fullmatch(words[at])]
    counts += [at for at in numeric if _MAY_COUNT.fullmatch(words[at]) and "id" not in words[at]]
    # An electrofisher's "Frequency" is the same in every run.
    counts = [at for at in counts if words[at] != "frequency"]
    unmeasured = [at for at in numeric if UNMEASURED.search(words[at])]
    species = caught_species(part)
    split = effort.split_duration(part)
    timed = [at for at in numeric if EFFORT.fullmatch(words[at])]
    timed = (
        list(split[:1])
        if split
        else timed or [at for at in filled if effort.has_durations(part, at)]
    )
    guesses = {
        "set": [at for at in filled if set_heading and words[at] == set_heading]
        or [at for at in filled if SET.fullmatch(words[at])],
        "effort": [at for at in filled if named and words[at] == named]
        or timed
        or [
            at
            for at in numeric
            if HOW_MANY_NETS.fullmatch(words[at]) and (glance.numbers(sheet, top, at) > 1).any()
        ],
        "date": [at for at, _ in header.found.get("date", [])][:1],
        "species": [at for at, _ in header.found.get("species", [])][:1]
        or ([] if species is None else [species]),
        "total": [at for at in counts if at not in unmeasured and "measured" not in words[at]][:1],
        "factor": [at for at in numeric if RAISING.search(words[at])][:1],
        "unmeasured": unmeasured[:1],
    }
    for role, places in ((each, guesses[each]) for each in guesses if each in roles):
        chosen = [each for each in choices.values() if each.value == role]
        free = [at for at, each in choices.items() if each.value == UNUSED and not each.chosen]
        places = [at for at in places if at in free]
        if len(chosen) > 1 and role != "set":
            raise ScenarioError(f"Two columns are chosen as the {role}. Only one can be.")
        if len(places) == 1 and not chosen:
            choices[places[0]].suggest(role)
        elif not chosen and role == "set":
            question = f"Which column of {part.name} gives the set of each net or run?"
            ask_among((choices[at] for at in places or free), question, "set")
        elif not chosen and role == "effort":
            others = [at for at in free if filled[at] and not species_called(words[at])]
            _ask_for_the_effort(part, places or others, may_ask=not _is_only_a_guess(part))
    if split and choices[split[0]].value == "effort":
        choices[split[1]].suggest(split[2])
    if has_effort:
        effort.guess_number_of_nets(part)
    wanted = {glance.words(each) for each in (*scenario.filter, *within)}
    needed = [at for at in filled if words[at] in wanted]
    names = next(glance.cells(sheet, top, at) for at in filled if choices[at].value == "set")
    if len(set(names)) < len(names):
        needed += [at for at in filled if tells_sets_apart(part.heading(at))]
    guess_groups(part, needed, filled)
    return header, roles_chosen(part, choices)


def _is_only_a_guess(part: Part) -> bool:
    """Whether it is a sheet that the user has not pointed out. It then raises no question."""
    files = {each.name.partition(":")[0] for each in part.preview.parts}
    return len(files) == 1 and not part.choices[None, "role"].chosen


def caught_species(part: Part) -> int | None:
    """The column of the species that were caught, and not of those that were fished for."""
    if not part.sheet or part.top is None:
        return None
    filled = filled_columns(part.sheet, part.top)
    caught = (at for at in filled if "target" not in glance.words(part.heading(at)))
    return species_column(part.sheet, part.top, caught)


def _ask_for_the_effort(part: Part, places: list[int], may_ask: bool) -> None:
    """The answer that there is none is a unit for the column of sets."""
    roles = {each.value: at for (at, flag), each in part.choices.items() if flag == "role"}
    if not places or "lift_date" in roles:
        return
    if (choice := part.choose("unit", _NO_EFFORT, "", roles["set"])).chosen:
        return
    if not may_ask:
        choice.suggest("one_each")
        return
    question = (
        f"Which column of {part.name} gives the effort of each net or run, such as its hours? Or "
        "does each count as one unit of effort?"
    )
    for at in places:
        part.choices[at, "role"].ask("", "effort", UNUSED)
    choice.insist(question, *_NO_EFFORT)


def _set_columns(catch: Table, nets: Table) -> list[tuple[Coded, Coded]]:
    """The columns of both tables by which a fish is matched to its net."""
    spell_sets_alike(catch, nets)
    pairs = [(catch.column("set"), nets.column("set")), *where_and_when(catch, nets)]
    if catch.dates and nets.dates and set(catch.dates.texts) <= set(nets.dates.texts):
        pairs.append((catch.dates, nets.dates))
    return pairs


def columns_of_species(nets: Part, catch: Table, species: str | None) -> dict[int, int]:
    """The unused columns that are headed by a species of the catch, each with its code there.

    A catch with no column of species has the code 0, and is of the scenario's `species`, if any.
    """

    def name(text: str) -> str:
        bare = " ".join(_AROUND_A_SPECIES.sub("", glance.words(text)).split())
        return species_called(text) or species_called(bare) or bare

    names = {
        at: name(nets.heading(at))
        for (at, flag), each in nets.choices.items()
        if at is not None and flag == "role" and each.value == UNUSED and not each.chosen
    }
    if "species" in catch.headings:
        codes = {name(text): code for code, text in enumerate(catch.column("species").texts, 1)}
        return {at: codes[each] for at, each in names.items() if each and each in codes}
    known = [at for at, each in names.items() if species_called(each)]
    own = species or species_called(catch.part.name.partition(".")[0])
    if len(known) > 1 and not own:
        assert nets.sheet
        totals = (np.nansum(glance.numbers(nets.sheet, nets.top or 0, at)) for at in known)
        if catch.counts[catch.column("length").codes > 0].sum() in totals:
            return {}
        raise ScenarioError(
            f"{nets.name} counts several species, but {catch.part.name} does not say which its "
            "fish are. Give it a column of species, or leave the other species' columns unused."
        )
    return {at: 0 for at in known if not own or names[at] == name(own)}


def raise_by_species(catch: Table, nets: Table, columns: dict[int, int]) -> None:
    """Where a species' own column counts more fish than the catch lists, ask whether to raise them.

    `columns` are as `columns_of_species` gives them, and are taken out of the nets' table.
    """
    if not columns:
        return
    in_catch, in_nets = numbered_alike(_set_columns(catch, nets))
    size, species = len(in_catch) + len(in_nets), catch.column("species").codes
    is_fish = np.any([catch.column(r).codes > 0 for r in ("length", "age", "count")], axis=0)
    factor, headings, unlisted = np.ones(len(in_catch)), [], []
    for at, code in columns.items():
        nets.headings["of_a_species"] = shorten(nets.part.heading(at), 150)
        heading, column = nets.take_out("of_a_species")
        caught = np.nan_to_num([0, *map(glance.number, column.texts)])[column.codes]
        total = np.bincount(in_nets, caught, size)
        listed = np.bincount(in_catch, catch.counts * (is_fish & (species == code)), size)
        is_more = total > listed + 0.5
        rows = (species == code) & (is_more & (listed > 0))[in_catch]
        factor[rows] = total[in_catch[rows]] / listed[in_catch[rows]]
        unlisted += [
            (row, code, caught[row])
            for row in np.flatnonzero((caught > 0) & (listed[in_nets] == 0))
        ]
        headings += [heading] if is_more.any() else []
    for role in (each for each in _OF_THE_CATCH if each in nets.headings):
        if not any(each.chosen and each.value == role for each in nets.part.choices.values()):
            nets.take_out(role)
    if not headings:
        return
    choice = nets.part.choose("unit", _BY_SPECIES, "")
    choice.insist(
        f"By {', '.join(headings[:4])}, the nets of {nets.part.name} caught more fish than "
        f"{catch.part.name} lists. Are those a sample, to be raised to the whole catch?",
        *_BY_SPECIES,
    )
    if choice.value == "whole_catch":
        catch.put(nets.part.name, of_numbers(factor), "factor")
        raise_counts(catch)
        if unlisted:
            _add_counted_fish(catch, nets, *map(np.array, zip(*unlisted, strict=True)))


def _add_counted_fish(catch: Table, nets: Table, rows: Ints, species: Ints, counts: Floats) -> None:
    """For these rows of the nets, add fish with a count and no length, by their species' codes."""
    groups = {heading.casefold(): column for heading, column in nets.groups.items()}
    added = {k: taken(groups[k.casefold()], rows) for k in catch.groups if k.casefold() in groups}
    added[catch.headings["set"]] = taken(nets.column("set"), rows)
    added[catch.headings["count"]] = of_numbers(counts)
    if "species" in catch.headings:
        added[catch.headings["species"]] = Coded(catch.column("species").values, species)
    names = [short_name(catch.part), f"the fish counted in {short_name(nets.part)}"]
    catch.rows = one_after_another([catch.rows, FishRows(added, 1)], names)
    catch.ids = catch.ids and end_to_end([catch.ids, blank(len(rows))])
    dates = taken(nets.dates, rows) if nets.dates else blank(len(rows))
    catch.dates = catch.dates and end_to_end([catch.dates, dates])


def raise_to_the_catch(catch: Table, nets: Table) -> None:
    """Where the nets' table counts more fish than the catch lists, ask whether to raise those.

    The columns of counts and species are then taken out of the nets' table.
    """
    pairs = _set_columns(catch, nets)
    if "species" in nets.headings:
        heading, species = nets.take_out("species")
        pairs += [(catch.column("species"), species)] if "species" in catch.headings else []
        if "species" not in catch.headings and len(species.values) > 1:
            raise ScenarioError(
                f"{nets.part.name} has several species under {heading}, but {catch.part.name} "
                "does not say which its fish are. Export the fish with columns for their species "
                "and their net. If that column is not what was caught, leave it unused."
            )
    in_catch, in_nets = numbered_alike(pairs)
    size = len(in_catch) + len(in_nets)
    is_raised = any(each.value in RAISERS for each in catch.part.choices.values())
    for role in (each for each in _OF_THE_CATCH if each in nets.headings):
        choice = next(each for each in nets.part.choices.values() if each.value == role)
        heading, column = nets.take_out(role)
        is_fish = np.any([catch.column(r).codes > 0 for r in ("length", "age", "count")], axis=0)
        listed = np.bincount(in_catch, catch.counts * is_fish, size)
        total = np.bincount(in_nets, np.nan_to_num(column.numbers()), size).astype(float)
        if role != "total":
            total = total * listed if role == "factor" else total + listed
        is_more = (total > listed + 0.5) & (listed > 0)
        if total.any() and not listed[total > 0].any():
            catch.notes.append(f"Check: the fish under {heading} match none, and are not counted.")
        elif is_more.any() and (choice.chosen or not is_raised):
            choice.insist(
                f"By {heading}, the nets of {nets.part.name} caught more fish than "
                f"{catch.part.name} lists. Are those a sample, to be raised to the whole catch?",
                role,
                UNUSED,
            )
            factor = np.where(is_more, total / np.where(is_more, listed, 1), 1)
            catch.put(heading.strip('"'), of_numbers(factor[in_catch]), "factor")
            raise_counts(catch)
            if missed := total[listed == 0].sum():
                catch.notes.append(
                    f"Check: {missed:,.0f} fish under {heading} are not counted, since none of "
                    "their net and species was measured."
                )
            break
    for left in nets.headings.keys() & set(_OF_THE_CATCH):
        nets.take_out(left)
