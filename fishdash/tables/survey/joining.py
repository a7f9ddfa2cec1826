"""Joining a survey's other tables to its catch: the aged fish, and the nets with their effort."""

import re
from collections import defaultdict

import numpy as np

from fishdash.model.numerics import Floats, Ints
from fishdash.scenario.errors import ScenarioError, quote
from fishdash.scenario.survey.rows import Coded, FishRows
from fishdash.scenario.survey.sets import numbered, tells_sets_apart
from fishdash.scenario.units import SIZES
from fishdash.tables.survey.table import (
    SHEET,
    Table,
    blank,
    end_to_end,
    of_numbers,
    one_after_another,
    short_name,
    taken,
)
from fishdash.tables.survey.values import coded

_MOST_UNMATCHED = 0.2
"""If a larger share of the aged fish is not found in the catch, they were not picked from it."""


def _shared_groups(one: Table, other: Table) -> dict[str, str]:
    """The other's headings of the groups that both have, with the first table's for each."""
    own = {heading.casefold(): heading for heading in one.groups}
    return {key: own[key.casefold()] for key in other.groups if key.casefold() in own}


def where_and_when(one: Table, other: Table) -> list[tuple[Coded, Coded]]:
    return [
        (one.groups[own], other.groups[heading])
        for heading, own in _shared_groups(one, other).items()
        # Fish and nets in several files each have their own files' names.
        if own in one.when_and_where and own != SHEET
        if one.groups[own].values and other.groups[heading].values
    ]


def numbered_alike(pairs: list[tuple[Coded, Coded]]) -> tuple[Ints, Ints]:
    """A number for each row of two tables, which is the same where these columns are."""
    numbers, first = numbered([end_to_end(pair) for pair in pairs]), len(pairs[0][0].codes)
    return numbers[:first], numbers[first:]


def step_of(lengths: Floats) -> float:
    """The usual gap between one recorded length and the next."""
    gaps = np.diff(np.unique(lengths[lengths > 0]))
    return float(np.quantile(gaps, 0.5, method="lower")) if gaps.size else 0


def classes_of(lengths: Floats, recorded: Floats) -> Floats:
    """The recorded length whose class each length is in, or NaN. Half steps are mid-points."""
    edges, step = np.unique(recorded[recorded > 0]), step_of(recorded)
    shift = step / 2 if step and np.allclose(edges % step, step / 2) else 0
    below = edges[np.maximum(np.searchsorted(edges, lengths + shift + 1e-6) - 1, 0)]
    return np.where(np.abs(lengths + shift - below) < max(step, 1e-3), below, np.nan)


def _in_units_of(catch: Table, aged: Table, role: str) -> Floats:
    sizes = SIZES["length" if role == "length" else "mass"]
    if role not in aged.units:
        return aged.column(role).numbers()
    unit = catch.units.setdefault(role, aged.units[role])
    return aged.column(role).numbers(sizes[aged.units[role]] / sizes[unit])


def _match_numbers(catch: Table, aged: Table, is_key: bool) -> tuple[Ints, Ints]:
    """Rows that may be the same fish get the same number."""
    pairs = where_and_when(catch, aged)
    for role in ("species", "set"):
        if role in catch.headings and role in aged.headings:
            pairs.append((catch.column(role), aged.column(role)))
    if catch.ids and aged.ids:
        return numbered_alike([*pairs, (catch.ids, aged.ids)])
    if "length" not in aged.headings or "length" not in catch.headings:
        raise ScenarioError(
            f"To be joined, {aged.part.name} and {catch.part.name} both need a column of lengths, "
            "or both a column with the role fish_id."
        )
    for one, other in ((catch, aged), (aged, catch)):
        if len(one.column("species").values) > 1 and "species" not in other.headings:
            raise ScenarioError(
                f"{one.part.name} has several species, so {other.part.name} needs a column that "
                "says which species its fish are."
            )
    caught, own = catch.column("length").numbers(), _in_units_of(catch, aged, "length")
    recorded = own if is_key and step_of(own) > step_of(caught) else caught
    classes = of_numbers(classes_of(caught, recorded)), of_numbers(classes_of(own, recorded))
    return numbered_alike([*pairs, classes])


def _check_ids(catch: Table, aged: Table, in_catch: Ints, in_aged: Ints) -> None:
    """An age must not go to the wrong fish. Rows with -1 `in_catch` have no numbered fish."""
    fish = np.unique(np.column_stack([in_catch, catch.column("length").codes]), axis=0)[:, 0]
    unsure = np.isin(in_aged, fish[1:][np.diff(fish) == 0])[aged.column("age").codes > 0]
    message = (
        f"{unsure.sum():,} aged fish of {aged.part.name} have a number that fish of different "
        f"lengths share in {catch.part.name}."
    )
    if unsure.sum() > _MOST_UNMATCHED * len(unsure) and not catch.are_tags:
        raise ScenarioError(
            f"{message} Give both tables, under the same headings, the columns that tell those "
            "fish apart, such as the net and the mesh."
        )
    if unsure.any():
        catch.notes.append(f"Check: {message} Each age goes to the first of them.")


def join_aged(catch: Table, aged: Table, is_key: bool) -> None:
    """Each aged fish takes the place of one of its length in the catch, so none counts twice."""
    in_catch, in_aged = _match_numbers(catch, aged, is_key)
    left, wanted = catch.counts, aged.counts
    is_fish = (catch.column("length").numbers() > 0) & (left > 0)
    if catch.ids and aged.ids:
        _check_ids(catch, aged, np.where(is_fish & (catch.ids.codes > 0), in_catch, -1), in_aged)
    # A key does not say which fish of a bin were aged. A file may be sorted, so any may have been.
    order = (
        np.random.default_rng(0).permutation(len(left)) if is_key else np.arange(len(left))[::-1]
    )
    waiting = defaultdict(list)
    for row in order[is_fish[order]].tolist():
        waiting[in_catch[row]].append(row)
    pieces, unmatched = [], []
    for row in np.flatnonzero((aged.column("age").codes > 0) & (wanted > 0)).tolist():
        rows, needed = waiting[in_aged[row]], wanted[row]
        while rows and needed > 1e-9:
            fish = min(needed, left[rows[-1]])
            pieces.append((row, rows[-1], fish))
            needed, left[rows[-1]] = needed - fish, left[rows[-1]] - fish
            if left[rows[-1]] <= 1e-9:
                rows.pop()
        if needed > 1e-9:
            unmatched.append((row, -1, needed))
    found, missed = (sum(piece[2] for piece in each) for each in (pieces, unmatched))
    if not found + missed:
        raise ScenarioError(f"There are no ages in {aged.part.name}.")
    if missed > _MOST_UNMATCHED * (found + missed):
        raise ScenarioError(
            f"Only {found:,g} of the {found + missed:,g} aged fish of {aged.part.name} match "
            f"a fish of {catch.part.name}. Check their units. If they are other fish, put them "
            "all in one table."
        )
    catch.notes += [f"{note} ({aged.part.name})" for note in aged.notes]
    catch.notes.append(f"Joined: {found:,g} aged fish of {aged.part.name}, each counted once.")
    if unmatched:
        catch.notes.append(
            f"Check: {missed:,g} aged fish match none of {catch.part.name}, and are left out. The "
            f"first is in {aged.rows.place(aged.rows.first_row + unmatched[0][0]).lower()}."
        )
    _add_aged_rows(catch, aged, pieces, left, is_key)


def _add_aged_rows(
    catch: Table, aged: Table, pieces: list[tuple[int, int, float]], left: Floats, is_key: bool
) -> None:
    """Each piece is a row of `aged`, a row of `catch`, and a count. `left` is what stays unaged."""
    of_aged, of_catch, counts = map(np.array, zip(*pieces, strict=True))
    own: dict[str, Coded] = {
        role: aged.column(role) for role in ("age", "maturity") if role in aged.headings
    }
    if "weight" in aged.headings:
        own["weight"] = of_numbers(_in_units_of(catch, aged, "weight"))
    lengths, tallied = _in_units_of(catch, aged, "length"), catch.column("length").numbers()
    if not is_key and (np.abs(lengths[of_aged] - tallied[of_catch]) > 1e-3).any():
        own["aged_length"] = of_numbers(lengths)
    if len((species := aged.column("species")).values) == 1 and "species" not in catch.headings:
        catch.put("Species", Coded(species.values, np.ones(len(left), np.intp)), "species")
    for role in [role for role in own if role not in catch.headings]:
        catch.put(aged.headings.get(role, "Length when aged"), blank(len(left)), role)
    is_fish = catch.column("length").numbers() > 0
    is_gone = is_fish & (left <= 1e-9)
    catch.put(
        "Count", of_numbers(np.where(is_fish, left, catch.column("count").numbers())), "count"
    )
    added = {key: taken(column, of_catch) for key, column in catch.rows.columns.items()}
    shared = _shared_groups(catch, aged)
    given = {catch.headings[role]: column for role, column in own.items()}
    given |= {
        shared.get(key, key): column
        for key, column in aged.groups.items()
        if not tells_sets_apart(key) and key not in catch.headings.values()
    }
    places = np.arange(len(pieces))
    for heading, column in given.items():
        new, old = taken(column, of_aged), added.get(heading) or blank(len(pieces))
        either = np.where(new.codes > 0, places, places + len(pieces))
        added[heading] = taken(end_to_end([new, old]), either)
    added[catch.headings["count"]] = of_numbers(counts)
    # Each aged fish keeps its row's number. Further pieces of a row go after the last.
    rows, firsts = np.unique(of_aged, return_index=True)
    order = np.full(aged.rows.length, -1)
    order[rows] = firsts
    order = np.concatenate([order, np.setdiff1d(places, firsts)])
    catch.keep_rows(~is_gone)
    tables = [
        catch.rows,
        aged.rows._replace(columns={key: taken(each, order) for key, each in added.items()}),
    ]
    catch.rows = one_after_another(tables, [short_name(catch.part), short_name(aged.part)])


def name_sets_by_date(table: Table) -> None:
    """A net that is lifted on two dates is two sets."""
    sets = table.column("set")
    if not table.dates or "set" not in table.headings:
        return
    numbers = numbered([sets, table.dates])
    firsts = np.unique(numbers, return_index=True)[1]
    names, dates = ["", *sets.texts], ["", *table.dates.texts]
    labels = [
        f"{names[sets.codes[row]]} {dates[table.dates.codes[row]]}"[:200].strip()
        if sets.codes[row]
        else None
        for row in firsts
    ]
    if len(set(labels) - {None}) > len(sets.values):
        table.put(f"{table.headings.pop('set')} and date", coded(labels, numbers), "set")


def check_efforts(table: Table) -> None:
    """Every row of a set must give the same effort, or none."""
    if "effort" not in table.headings:
        return
    effort, sets = table.column("effort"), table.column("set")
    rows = np.flatnonzero((effort.codes > 0) & (sets.codes > 0))
    numbers = table.numbered_by(sets)[rows]
    firsts, which = np.unique(numbers, return_index=True, return_inverse=True)[1:]
    if (differing := rows[effort.codes[rows] != effort.codes[rows[firsts]][which]]).size:
        row = int(differing[0])
        raise ScenarioError(
            f"{table.rows.place(table.rows.first_row + row)} gives the set "
            f"{quote(sets.texts[sets.codes[row] - 1])} a second effort. Give each set its own name."
        )


def _bare_name(name: str) -> str:
    """GN-01, gn 1 and GN1 are all "gn 1"."""
    words = re.findall(r"\d+|[^\W\d_]+", name.casefold())
    return " ".join(word.lstrip("0") or "0" for word in words)


def spell_sets_alike(catch: Table, nets: Table) -> None:
    """The list of nets takes the fish's spellings, where no two nets could be confused by that."""
    own, listed = catch.column("set"), nets.column("set")
    if {each.casefold() for each in own.texts} <= {each.casefold() for each in listed.texts}:
        return
    keys = [list(map(_bare_name, column.texts)) for column in (own, listed)]
    letters = [{re.sub(r"[\d ]", "", key) for key in each} for each in keys]
    if {""} in letters and len(letters[0]) == len(letters[1]) == 1:
        # One table has 1 and 2, and the other has "Net 1" and "Net 2".
        keys = [[" ".join(re.findall(r"\d+", key)) for key in each] for each in keys]
    if any(len(set(each)) < len(each) for each in keys):
        return
    spellings = dict(zip(keys[0], own.texts, strict=True))
    names = list(map(spellings.get, keys[1], listed.texts))
    if changed := [pair for pair in zip(listed.texts, names, strict=True) if pair[0] != pair[1]]:
        nets.put("Set", Coded(names, listed.codes), "set")
        catch.notes.append(
            f"Check: {len(changed):,} sets are spelt in two ways. For example, "
            f"{quote(changed[0][0])} is taken to be {quote(changed[0][1])}."
        )


def _first_of_each_set(nets: Table, in_nets: Ints, listed: Ints) -> Ints:
    """For a table with a row for each set and species. Groups that differ within a set are lost."""
    firsts, which = np.unique(in_nets[listed], return_index=True, return_inverse=True)[1:]
    first, effort = listed[firsts][which], nets.column("effort").codes
    if (differing := listed[(effort[listed] != effort[first]) & (effort[listed] > 0)]).size:
        raise ScenarioError(
            f"{_set_in(nets, differing[0])}, with a second effort. Give each set its own name."
        )
    columns = {
        heading: column
        for heading, column in nets.rows.columns.items()
        if heading not in nets.groups or (column.codes[listed] == column.codes[first]).all()
    }
    nets.rows = nets.rows._replace(columns=columns)
    return listed[firsts]


def join_effort(catch: Table, nets: Table, by_species: bool = False) -> None:
    """Each fish gets its set's effort and groups. A set that caught nothing gets its own row.

    If the nets are listed `by_species`, a set may have several rows.
    """
    pairs = [(catch.column("set"), nets.column("set")), *where_and_when(catch, nets)]
    listed = np.flatnonzero(nets.column("set").codes > 0)
    in_catch, in_nets = numbered_alike(pairs)
    if len(set(in_nets[listed])) < len(listed) and catch.dates and nets.dates:
        in_catch, in_nets = numbered_alike([*pairs, (catch.dates, nets.dates)])
    if by_species:
        listed = _first_of_each_set(nets, in_nets, listed)
    row_of = np.full(len(in_catch) + len(in_nets), -1)
    row_of[in_nets[listed]] = listed
    if (twice := listed[row_of[in_nets[listed]] != listed]).size:
        raise ScenarioError(
            f"{_set_in(nets, twice[0])}, which is there twice. If it takes several columns to name "
            "a set, give each of them the role set, in both tables."
        )
    places = row_of[in_catch]
    if (unknown := np.flatnonzero((places < 0) & (catch.column("set").codes > 0))).size:
        raise ScenarioError(f"{_set_in(catch, unknown[0])}, which is not in {nets.part.name}.")
    empty = np.where(
        np.isin(np.arange(len(in_nets)), np.setdiff1d(listed, places)), np.arange(len(in_nets)), -1
    )
    shared = _shared_groups(catch, nets)
    added = {catch.headings["set"]: nets.column("set")}
    if "effort" in nets.headings:
        catch.put(nets.headings["effort"], taken(nets.column("effort"), places), "effort")
        added[catch.headings["effort"]] = nets.column("effort")
    for heading, column in nets.groups.items():
        if heading not in shared and heading not in catch.rows.columns and heading != SHEET:
            catch.put(heading, taken(column, places))
        if shared.get(heading, heading) in catch.groups:
            added[shared.get(heading, heading)] = column
    # What the nets' table does not give cannot be known of an empty net.
    lacking = [key for key in catch.when_and_where if key not in added]
    for heading in lacking:
        if len((column := catch.groups[heading]).values) == 1:
            added[heading] = Coded(column.values, np.ones(len(empty), np.intp))
        elif (empty >= 0).any():
            catch.notes.append(
                f"Check: {nets.part.name} has no {quote(heading)}, so its empty sets are left out "
                "when you pick by that."
            )
    rest = FishRows({key: taken(each, empty) for key, each in added.items()}, nets.rows.first_row)
    catch.rows = one_after_another(
        [catch.rows, rest], [short_name(catch.part), short_name(nets.part)]
    )
    catch.ids = catch.ids and end_to_end([catch.ids, blank(len(empty))])
    catch.dates = nets.dates and end_to_end([taken(nets.dates, places), taken(nets.dates, empty)])
    catch.notes += [f"{note} ({nets.part.name})" for note in nets.notes]
    nothing = f", of which {(empty >= 0).sum():,} caught nothing" if (empty >= 0).any() else ""
    catch.notes.append(f"Joined: {len(listed):,} sets of {nets.part.name}{nothing}.")


def _set_in(table: Table, row: int) -> str:
    sets, place = table.column("set"), table.rows.place(table.rows.first_row + int(row))
    return f"In {table.part.name}: {place} has the set {quote(sets.texts[sets.codes[row] - 1])}"
