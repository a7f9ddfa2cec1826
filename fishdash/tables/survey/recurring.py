"""Net names that recur. "Net 1" in another week is another net, but not so on a sheet of counts."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishdash.model.numerics import Ints
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.pooling import follows_size, kind_of, settles
from fishdash.scenario.survey.rows import Coded
from fishdash.scenario.survey.sets import describes_the_catch, tells_sets_apart, together
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.guesses import GROUP
from fishdash.tables.survey.mixed import codes_of, may_be_a_group
from fishdash.tables.survey.table import SHEET, Table

_NEVER_WITHIN_A_SET = "years", "months", "seasons", "lakes"
_MOST_ADDED = 3


def parts_of_names(
    part: Part, rows: Sequence[Sequence[Cell]], roles: Mapping[int, str]
) -> dict[int, bool]:
    """For the columns in doubt, whether a net's name with another value there is another net.

    The order of the `rows` shows it. A week or a cruise changes only where the net does, whatever
    its heading. An angler's "Station" changes from fish to fish, though a station is often a place.
    """
    choices = {at: each for (at, flag), each in part.choices.items() if flag == "role"}
    found = {at: True for at, role in roles.items() if (role, choices[at].value) == (GROUP, "set")}
    free = [
        at
        for at, each in choices.items()
        if at is not None and (each.value == GROUP or (each.value == UNUSED and not each.chosen))
    ]
    places = {each.value: at for at, each in choices.items() if at is not None and at not in found}
    if not rows or not free or "set" not in places:
        return found
    in_a_set = codes_of(cells_at(rows, places["set"])) > 0
    codes = {at: codes_of(cells_at(rows, at))[in_a_set] for at in {*free, *found, *places.values()}}
    if in_a_set.sum() < 2:
        return found
    order = _Order({role: codes[at] for role, at in places.items()}, [codes[at] for at in found])
    for at in sorted(
        free, key=lambda at: (not tells_sets_apart(part.heading(at)), codes[at].max())
    ):
        heading, column = part.heading(at), codes[at]
        has_room = len(found.keys() - roles.keys()) < _MOST_ADDED
        may_be_added = has_room and _comes_in_runs(column) and may_be_a_group(heading)
        if not tells_sets_apart(heading):
            is_of_fish = follows_size(heading) or describes_the_catch(heading)
            if may_be_added and not is_of_fish and order.changes_only_with_the_net(column):
                found[at] = True
        elif order.changes_from_fish_to_fish(column, heading):
            found |= {at: False} if at in roles else {}
        elif at in roles or (may_be_added and not settles(order.names, column)):
            found[at] = True
        if found.get(at):
            order.sets = together(order.sets, column)
    return found


class _Order:
    """What the order of the rows shows. `sets` numbers them by the columns found so far."""

    def __init__(self, by_role: Mapping[str, Ints], known: Sequence[Ints]) -> None:
        self.names = by_role["set"]
        none = 0 * self.names
        self.efforts = by_role.get("effort", none)
        self.sets = together(self.names, by_role.get("date", none), *known)
        # A file may list every net once for each species, or for each kind of record.
        filled = (np.sign(by_role[k]) for k in by_role.keys() & {"length", "count", "age"})
        self.kinds = together(by_role.get("species", none), *filled)

    def _changes_within_nets(self, column: Ints) -> float:
        """As a share of the rows. It is NaN if the rows are not sorted by net."""
        same_net = np.diff(self.names) == 0
        return (np.diff(column) != 0)[same_net].mean() if same_net.mean() > 0.6 else np.nan

    def changes_only_with_the_net(self, column: Ints) -> bool:
        """And takes several values for some of the sets found so far."""
        is_steady = self._changes_within_nets(column) < 0.01
        return is_steady and not settles(together(self.sets, self.kinds), column)

    def changes_from_fish_to_fish(self, column: Ints, heading: str) -> bool:
        if column.max() > max(0.8 * len(self.names), 2 * self.names.max(), 20):
            return True
        timed = self.efforts > 0
        return (
            self._changes_within_nets(column) > 0.3
            and not _is_never_within_a_set(heading)
            and (not timed.any() or settles(self.sets[timed], self.efforts[timed]))
        )


def _comes_in_runs(column: Ints) -> bool:
    return bool(column.all() and (np.diff(column) != 0).mean() < 0.2)


def leave_sets_to_the_nets(catch: Table, nets: Table) -> None:
    """A column that the table of nets lacks cannot split a net, unless it is a year or a lake."""
    listed = {heading.casefold() for heading in nets.groups}
    for heading in catch.when_and_where:
        is_lacking = heading.casefold() not in listed and not _is_never_within_a_set(heading)
        if (
            is_lacking
            and not nets.dates
            and catch.without(heading).count_sets() < catch.count_sets()
        ):
            catch.names_sets[heading] = False


def _is_never_within_a_set(heading: str) -> bool:
    return heading == SHEET or kind_of(heading) in _NEVER_WITHIN_A_SET


def settle_recurring_names(table: Table) -> None:
    """Say so if a column that is not plainly a year, place or gear makes more sets of the names."""
    if "set" not in table.headings:
        return
    for heading in (key for key, is_part in table.names_sets.items() if not is_part):
        table.notes.append(
            f"Check: {quote(heading)} changes within a net, so it is not taken to tell nets apart. "
            "If it does, give it the role set too."
        )
    part = table.part
    told = [
        part.heading(at)
        for at, _ in part.choices
        if at is not None and part.given("role", at) == "set"
    ]
    for heading in [k for k in table.when_and_where if not kind_of(k) and k not in told]:
        joined = table.without(heading)
        if (split := table.count_sets()) == (whole := joined.count_sets()):
            continue
        if heading == SHEET and _only_some_have_counts(table.groups[SHEET], table.column("count")):
            table.rows = joined.rows
            table.notes.append("A net that is on several sheets is taken as one net.")
        else:
            table.notes.append(
                f"Check: a net's name with another {quote(heading)} is taken as another net, which "
                f"makes {split:,} sets of {whole:,}. If they are the same nets, catch per effort "
                f"is too low: {_remedy(heading)}."
            )


def _only_some_have_counts(sheet: Coded, count: Coded) -> bool:
    """As when the measured fish have one sheet, and those counted in bulk have another."""
    return 0 < len(set(sheet.codes[count.codes > 0])) < len(set(sheet.codes[sheet.codes > 0]))


def _remedy(heading: str) -> str:
    return "put their fish on one sheet" if heading == SHEET else "leave that column unused"
