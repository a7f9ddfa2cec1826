"""Doing each costly calculation only once.

The server keeps nothing between requests, so a test that opens six tabs fits one survey six times.
With the `no_repeated_work` fixture, the costliest calculations remember their results. One is
reused only if every value that goes into it is the same, so each distinct calculation is done.

A test that a run repeats itself, reports progress or frees its memory must not use the fixture.
"""

from copy import deepcopy
from dataclasses import fields, is_dataclass
from functools import cached_property

import numpy as np

from fishdash.lessons import walk
from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.outlook import Outlook
from fishdash.model.survey.fit import Fit
from fishdash.model.survey.priors import Priors
from fishdash.scenario.fishery.comparison import FisheryComparison
from fishdash.scenario.management.comparison import Comparison


def contents(value):
    """A key that is equal just when the values are. An unknown type is an error, not a guess."""
    match value:
        case np.ndarray() | np.generic():
            return value.dtype.str, value.shape, value.tobytes()
        case None | int() | float() | str():
            return repr(value)
        case tuple() | list():
            return type(value), *map(contents, value)
        case dict():
            return contents(list(value.items()))
        case Fishery():
            return contents([value.entered, value.resolution, value.baseline, value.events])
        case Outlook():
            return contents([value.fishery, value.rules, value.years])
        case Priors():
            return contents(vars(value))
        case _ if is_dataclass(value):
            return type(value), *(contents(getattr(value, each.name)) for each in fields(value))
    raise TypeError(f"Cannot compare the contents of {type(value)}.")


def remembering(function, key=lambda *given, **named: contents([given, named])):
    results = {}

    def remembered(*given, **named):
        if (inputs := key(*given, **named)) not in results:
            results[inputs] = function(*given, **named)
        return results[inputs]

    return remembered


def as_property(name, function):
    made = cached_property(function)
    made.__set_name__(None, name)
    return made


# These results are small, so they are kept for the whole run.
_random_runs = remembering(
    Comparison._random_runs,
    lambda self, count, _: (type(self), self.scenario.model_dump_json(exclude={"view"}), count),
)
_years = remembering(
    FisheryComparison.years.func,
    lambda self: contents([self.model, self.arrays, self.scenario.horizon]),
)
_facts_of = remembering(walk.facts_of, lambda scenario: scenario.model_dump_json())


def remember_costly_results(monkeypatch):
    monkeypatch.setattr(Comparison, "_random_runs", lambda *given: deepcopy(_random_runs(*given)))
    monkeypatch.setattr(FisheryComparison, "years", as_property("years", _years))
    monkeypatch.setattr(walk, "facts_of", _facts_of)
    # These are large, so they are kept only until the test ends.
    monkeypatch.setattr(Fit, "maximised", remembering(Fit.maximised))
    monkeypatch.setattr(Fishery, "long_run", remembering(Fishery.long_run))
    by_year = remembering(Outlook.by_year.func)
    monkeypatch.setattr(Outlook, "by_year", as_property("by_year", by_year))
