"""Changes to survival on a fishery's lake: named events, and a survival for each size class."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import groupby
from typing import Annotated

import numpy as np
from pydantic import ConfigDict, Field

from fishdash.model.fishery.events import NO_EVENTS, Events, cut_to_every_survival
from fishdash.scenario.base import Part
from fishdash.scenario.errors import Path, Problem
from fishdash.scenario.fields import Quantity, length_quantity
from fishdash.scenario.management.rule import EVERY, LONGEST_HORIZON
from fishdash.scenario.units import Units

MOST_EVENTS = 20
SIZE_CLASSES = 5
"""Under stock length, and then from stock, quality, preferred and memorable length."""

DIE_OFF = Quantity(
    "Die-off", 0, 1, "The share of the fish that die at once, at the start of the year."
)
SURVIVAL = Quantity(
    "Survival factor",
    0,
    100,
    "Yearly survival is multiplied by this: 0.8 turns a survival of 70% into 56%. Above 1, it "
    "rises at most to where no fish dies naturally.",
    factor=True,
)
YOUNG = Quantity(
    "Factor on the young",
    0,
    100,
    "The wild young that live to be counted are multiplied by this: 0.1 is a failed spawn. Stocked "
    "fish escape it.",
    factor=True,
)
FROM = length_quantity("Fish from", "The shortest fish that the die-off and the survival reach.")
TO = length_quantity("Fish up to", "Leave it empty for no upper limit.", optional=True)
FIRST_YEAR = Quantity("First year", 0, LONGEST_HORIZON, "Year 0 is the coming year.", whole=True)
YEARS = Quantity(
    "Years it lasts",
    1,
    LONGEST_HORIZON,
    "Leave it empty for a change that stays for ever.",
    whole=True,
    optional=True,
)
CLASS_SURVIVAL = Quantity(
    "Yearly survival",
    0,
    1,
    "The share of the fish of each size that live through a year, leaving fishing aside. The tick "
    "on each slider is today's. The young are too small to be counted, so theirs is a multiple of "
    "today's.",
    each="size class",
    first=1,
    optional=True,
)
ALPHA = Quantity(
    "Cut to every survival, α",
    -1,
    1,
    "A further share taken off every yearly survival for ever, the young's included: 0.1 turns a "
    "survival of 70% into 63%.",
)


class Timed(Part):
    first_year: Annotated[int, FIRST_YEAR] = 0
    years: Annotated[int | None, YEARS] = None
    every: Annotated[int, EVERY] = 1


class Event(Timed):
    """`model/fishery/events.py` says what each value does."""

    model_config = ConfigDict(serialize_by_alias=True)

    name: str = Field(default="", max_length=100)
    die_off: Annotated[float, DIE_OFF] = 0.0
    survival: Annotated[float, SURVIVAL] = 1.0
    young: Annotated[float, YOUNG] = 1.0
    shortest: Annotated[float, FROM] = Field(default=0.0, alias="from")
    longest: Annotated[float | None, TO] = Field(default=None, alias="to")

    @property
    def acts_by_length(self) -> bool:
        return self.die_off > 0 or self.survival != 1

    @property
    def acts(self) -> bool:
        return self.acts_by_length or self.young != 1

    def conflicts(self, path: Path, units: Units) -> Iterator[Problem]:
        if self.longest is not None and self.longest < self.shortest:
            low, high = (f"{end / units.mm:.6g}" for end in (self.shortest, self.longest))
            found = f'Its lengths run "from" {low} "to" {high} {units.length}'
            yield Problem((*path, "to"), f"{found}, but cannot end before they start.")


class SurvivalChange(Timed):
    """What the page's sliders set. An empty entry of `by_size` is as it is today."""

    young: Annotated[float, YOUNG] = 1.0
    by_size: Annotated[
        list[Annotated[float | None, CLASS_SURVIVAL]],
        Field(min_length=SIZE_CLASSES, max_length=SIZE_CLASSES),
    ] = Field(default_factory=lambda: list[float | None]([None] * SIZE_CLASSES))
    alpha: Annotated[float, ALPHA] = 0.0

    @property
    def is_set(self) -> bool:
        return (self.young, self.alpha) != (1, 0) or self.by_size != [None] * SIZE_CLASSES

    def by_class(self, edges: Sequence[float], natural_mortality: float) -> list[Event]:
        """The events that the sliders by class stand for. Neighbours that are alike share one.

        Class k runs from `edges[k]` to `edges[k + 1]`, in mm.
        """
        events = [self._event(young=self.young)]
        for survival, run in groupby(range(SIZE_CLASSES), self.by_size.__getitem__):
            classes = list(run)
            low, high = edges[classes[0]], edges[classes[-1] + 1]
            if survival is not None and low < high:
                factor = survival * math.exp(natural_mortality)
                events.append(self._event(survival=factor, shortest=low, longest=high))
        return events

    def cut(self, recruit_age: int) -> Event:
        """The event that `alpha` stands for. It has no schedule, as in the α-sweep."""
        survival, young = cut_to_every_survival(np.array(self.alpha), recruit_age)
        return _NEUTRAL.model_copy(update={"survival": float(survival), "young": float(young)})

    def _event(self, **values: float) -> Event:
        return _NEUTRAL.model_copy(update=self.model_dump(include=set(Timed.model_fields)) | values)


_NEUTRAL = Event()


def as_arrays(events: Sequence[Event]) -> Events:
    """The events as the model takes them. One that changes nothing is left out."""
    if not (acting := [event for event in events if event.acts]):
        return NO_EVENTS
    values = {each.name: [getattr(event, each.name) for event in acting] for each in fields(Events)}
    return Events(
        **{
            key: np.array([math.inf if each is None else each for each in column], dtype=float)
            for key, column in values.items()
        }
    )
