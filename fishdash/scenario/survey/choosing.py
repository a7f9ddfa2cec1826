"""Which of a survey's rows are studied, and what their cells mean."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from fishdash.model.numerics import Bools, Floats
from fishdash.model.survey.sample import Sample
from fishdash.scenario.errors import Path, Problem, ScenarioError, quote
from fishdash.scenario.survey import names
from fishdash.scenario.survey.inputs import POOLED, Columns, SurveyInputs
from fishdash.scenario.survey.rows import Coded, FishRows, Value
from fishdash.scenario.units import SIZES

OLDEST, MOST_IN_A_ROW = 200, 1_000_000
"""A larger age is taken for a mark of a missing value, and a larger count is refused."""


def is_count(value: Value) -> bool:
    """Whether it can be the number of fish in a row."""
    return not isinstance(value, str) and 0 <= value <= MOST_IN_A_ROW and value % 1 == 0


def some_of(values: list[str], most: int = 12) -> str:
    return ", ".join(map(quote, values[:most])) + (" …" if len(values) > most else "")


def same_among(wanted: str, values: list[str]) -> list[int]:
    """The places of the value itself, or else of those that differ from it only in their case."""
    exact = [at for at, value in enumerate(values) if value == wanted]
    plain = wanted.strip().casefold()
    return exact or [at for at, value in enumerate(values) if value.casefold() == plain]


class Chosen:
    """`roles` gives the heading of each column with a meaning, and `filter` the values picked."""

    def __init__(self, scenario: SurveyInputs, rows: FishRows) -> None:
        self.scenario, self.rows = scenario, rows
        self.roles = {
            role: self._heading(heading or role, ("columns", role))
            for role, heading in scenario.columns
            if heading or role in rows.columns or role == "length"
        }
        self.filter = {
            self._heading(heading, ("filter", heading)): value
            for heading, value in scenario.filter.items()
        }
        self.everything = self._everything()
        self._refuse_pooling()
        self.before_leaving_out = self.everything[self._picked(self.filter) & self._measured]
        self.sample = self.sample_where({})
        if not len(self.sample):
            where = ("filter",) if self.filter else ("columns", "length")
            raise ScenarioError([Problem(where, "None of the fish that are picked has a length.")])

    def _heading(self, wanted: str, path: Path) -> str:
        headings = list(self.rows.columns)
        if not (found := same_among(wanted, headings)):
            message = f"There is no column {quote(wanted)}. There are {some_of(headings, 20)}."
            raise ScenarioError([Problem(path, message)])
        return headings[found[0]]

    def _column(self, role: str) -> Coded:
        blank = Coded([], np.zeros(self.rows.length, dtype=np.intp))
        return self.rows.columns[self.roles[role]] if role in self.roles else blank

    def _everything(self) -> Sample:
        scenario, stage = self.scenario, self._column("maturity")
        weight = self._column("weight").numbers(SIZES["mass"][scenario.weight_unit or "g"])
        age = self._column("age").numbers()
        mature, immature = ({each.casefold() for each in values} for values in self.stages)
        states = dict.fromkeys(mature, 1.0) | dict.fromkeys(immature, 0.0)
        by_code = [np.nan, *(states.get(text.casefold(), np.nan) for text in stage.texts)]
        return Sample(
            length=self._column("length").numbers(SIZES["length"][scenario.length_unit or "mm"]),
            weight=np.where(weight > 0, weight, np.nan),
            age=np.where((age >= 0) & (age <= OLDEST), age, np.nan),
            mature=np.array(by_code)[stage.codes],
            count=self._counts(),
            row=np.arange(self.rows.length) + self.rows.first_row,
        )

    def _counts(self) -> Floats:
        """The fish in each row. A blank is one fish."""
        column = self._column("count")
        for code, value in enumerate(column.values, start=1):
            if not is_count(value):
                place = self.rows.place(self.rows.first_row + int(np.argmax(column.codes == code)))
                message = f"{place} has {quote(value)}, which cannot be a count of fish."
                raise ScenarioError([Problem(("rows", self.roles["count"]), message)])
        return np.nan_to_num(column.numbers(), nan=1)

    @cached_property
    def _measured(self) -> Bools:
        fish = self.everything
        return (fish.length >= 1) & (fish.length <= 1e5) & (fish.count > 0)

    @cached_property
    def stages(self) -> tuple[list[str], list[str]]:
        """The values that mean mature, and immature."""
        given = self.scenario.mature, self.scenario.immature
        listed = {value.casefold() for values in given for value in values or ()}
        mature, immature = (
            [value for value in guess if value.casefold() not in listed] if own is None else own
            for own, guess in zip(given, names.stages_among(self.all_stages), strict=True)
        )
        return mature, immature

    @cached_property
    def all_stages(self) -> list[str]:
        return self._column("maturity").texts

    @property
    def unknown_stages(self) -> list[str]:
        known = {value.casefold() for values in self.stages for value in values}
        return [value for value in self.all_stages if value.casefold() not in known]

    def with_a_stage(self, fish: Sample) -> float:
        """How many of these fish have a value for maturity, whether or not its meaning is known."""
        return float(
            fish.count @ (self._column("maturity").codes[fish.row - self.rows.first_row] > 0)
        )

    def _picked(self, wanted: Mapping[str, str]) -> Bools:
        picked = np.ones(self.rows.length, dtype=bool)
        for heading, value in wanted.items():
            column = self.rows.columns[heading]
            if places := same_among(value, column.texts):
                picked &= np.isin(column.codes, np.add(places, 1))
            elif value != POOLED:
                message = f"No row has {quote(value)} under {quote(heading)}. It has "
                raise ScenarioError(
                    [Problem(("filter", heading), f"{message}{some_of(column.texts)}.")]
                )
        return picked

    def _refuse_pooling(self) -> None:
        heading = self.roles.get("species")
        if heading and heading not in self.filter and len(found := self.values(heading)) > 1:
            message = (
                f"The column {quote(heading)} has {len(found)} species: {some_of(list(found))}. "
                f'Pick one with "filter": {{{quote(heading)}: {quote(next(iter(found)))}}}, or '
                f'give "{POOLED}" to pool them.'
            )
            raise ScenarioError([Problem(("filter",), message)])

    def sample_where(self, instead: Mapping[str, str]) -> Sample:
        """The fish that the filter would pick with these values in it, less those left out."""
        kept = self._picked({**self.filter, **instead}) & self._measured
        return self.everything[kept & ~np.isin(self.everything.row, self.scenario.left_out)]

    @property
    def unmeasured(self) -> int:
        """The rows that are picked and hold something, but no length."""
        filled = np.any([each.codes > 0 for each in self.rows.columns.values()], axis=0)
        return int((self._picked(self.filter) & filled & ~self._measured).sum())

    @property
    def species_mismatch(self) -> str:
        """A sentence, if the table gives the fish picked another species than the scenario does."""
        found = self._column("species").texts
        picked = self.filter.get(self.roles.get("species", ""), found[0] if len(found) == 1 else "")
        return names.species_mismatch(picked, self.scenario.species)

    @cached_property
    def groups(self) -> list[str]:
        """The headings to pick by, with the species first."""
        measures = {self.roles.get(role) for role in Columns.model_fields if role != "species"}
        headings = [
            each for each in self.rows.columns if each not in measures or each in self.filter
        ]
        return sorted(headings, key=lambda each: each != self.roles.get("species"))

    def values(self, heading: str, alone: bool = False) -> dict[str, int]:
        """The fish with each value in a column, among those that the other filters pick."""
        others = {} if alone else {k: v for k, v in self.filter.items() if k != heading}
        column, kept = self.rows.columns[heading], self._picked(others) & self._measured
        fish = np.bincount(column.codes[kept], self.everything.count[kept], len(column.values) + 1)
        return {text: int(n) for text, n in zip(column.texts, fish[1:], strict=True) if n}
