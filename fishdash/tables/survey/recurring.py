"""Net names that recur. "Net 1" in another year is another net, but not so on a sheet of counts."""

import numpy as np

from fishdash.scenario.errors import quote
from fishdash.scenario.survey.pooling import kind_of
from fishdash.scenario.survey.rows import Coded
from fishdash.scenario.survey.sets import numbered, tells_sets_apart
from fishdash.tables.survey.table import SHEET, Table

_SHEET_OF_THE_SAME_NETS = "Sheet of the record"
"""`tells_sets_apart` knows that such a column describes records, and not sets."""


def settle_recurring_names(table: Table) -> None:
    """Say so if a column that is not plainly a year, place or gear makes more sets of the names."""
    if "set" not in table.headings:
        return
    sets = table.column("set")
    apart = {key: column for key, column in table.groups.items() if tells_sets_apart(key)}

    def count(without: str = "") -> int:
        others = [column for key, column in apart.items() if key != without]
        return len(np.unique(numbered([sets, *others])[sets.codes > 0]))

    for heading in [each for each in apart if not kind_of(each)]:
        if (split := count()) == (whole := count(without=heading)):
            continue
        if heading == SHEET and _only_some_have_counts(apart[SHEET], table.column("count")):
            columns = table.rows.columns.items()
            renamed = {_SHEET_OF_THE_SAME_NETS if k == SHEET else k: v for k, v in columns}
            table.rows = table.rows._replace(columns=renamed)
            del apart[SHEET]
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
