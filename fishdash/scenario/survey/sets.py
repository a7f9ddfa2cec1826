"""The sets of a survey: each net, trap or electrofishing run, with its effort and its fish."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishdash.model.numerics import Bools, Floats, Ints
from fishdash.model.survey.sample import Sample
from fishdash.scenario.survey.rows import Coded

_WHEN_WHERE_OR_HOW = re.compile(
    r"(?<![a-z])(year|yr|yearcap|month|season|lake|water ?body|water|reservoir|river|stream|pond"
    r"|site|station|loc|location|area|basin|gear|method|survey|sheet"
    r"|replicate|cruise|trip|ship|vessel|(?<!size )stratum|quarter)(id|name|code)?(?![a-z])"
)
# "Year class" and "Total count by survey" hold such words too, but describe what was caught.
_OF_THE_CATCH = re.compile(
    r"(?<![a-z])(year ?class|yr ?class|cohort|brood|birth|hatch(ed)?|stock(ed|ing)|tag(ged|ging)?"
    r"|mark(ed|ing)?|recap[a-z]*|releas[a-z]*|age|aged|age?ing|sex|maturity|length|weight|count"
    r"|total|species|spp|fin|clip|life)(?![a-z])"
)


class Sets(NamedTuple):
    """The sets that a filter picks, including those that caught nothing.

    `effort` has each set's effort, in the unit of its column: 1 if the survey has no such column,
    and NaN where its cell is blank or not above 0. `caught` has each set's fish among those picked,
    measured or not. `by_row` has the place of each row's set in those two, or -1 if it is in none.
    """

    effort: Floats
    caught: Floats
    by_row: Ints
    first_row: int

    def of(self, fish: Sample) -> Ints:
        """The place of each fish's set, or -1 for a fish whose set is not given."""
        return self.by_row[fish.row - self.first_row]


def tells_sets_apart(heading: str) -> bool:
    """Whether a heading says when, where or how a set was made. Net names recur each year."""
    is_named = bool(_WHEN_WHERE_OR_HOW.search(heading_words(heading)))
    return is_named and not describes_the_catch(heading)


def describes_the_catch(heading: str) -> bool:
    return bool(_OF_THE_CATCH.search(heading_words(heading)))


def heading_words(heading: str) -> str:
    """In lower case, with CamelCase and underscores turned into spaces."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).lower()


def numbered(columns: Sequence[Coded]) -> Ints:
    """For each row, a number from 0 that it shares with the rows alike in these columns."""
    return together(*(column.codes for column in columns))


def together(*columns: Ints) -> Ints:
    """The same, for columns of bare codes from 0."""
    numbers = np.zeros(len(columns[0]), dtype=np.intp)
    for codes in columns:
        _, numbers = np.unique(numbers * (codes.max(initial=0) + 1) + codes, return_inverse=True)
    return numbers


def is_same_within(column: Coded, set_numbers: Ints, in_a_set: Bools) -> bool:
    """Whether a column describes whole sets, as depth does, and not single fish, as sex does."""
    numbers, codes = set_numbers[in_a_set], column.codes[in_a_set]
    one_of_each = np.zeros(len(set_numbers), dtype=np.intp)
    one_of_each[numbers] = codes
    return bool((one_of_each[numbers] == codes).all() and codes.all())
