"""Doing each costly calculation only once in a test.

The server keeps nothing between requests, so a test that opens six tabs fits one survey six times.
Here the costliest calculations remember their results until the test ends. A result is reused only
if every value that goes into it is the same, so each distinct calculation is still done.

A test that two runs agree, or that a result is freed, must not use this.
"""

from dataclasses import fields, is_dataclass
from functools import cached_property

import numpy as np

from fishdash.model.fishery.managed import Fishery
from fishdash.model.fishery.outlook import Outlook
from fishdash.model.survey.fit import Fit
from fishdash.model.survey.priors import Priors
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


def inputs_of_random_runs(comparison, count, progress):
    return type(comparison), comparison.scenario.model_dump_json(exclude={"view"}), count


def remember_costly_results(monkeypatch):
    monkeypatch.setattr(Fit, "maximised", remembering(Fit.maximised))
    monkeypatch.setattr(Fishery, "long_run", remembering(Fishery.long_run))
    random_runs = remembering(Comparison._random_runs, inputs_of_random_runs)
    monkeypatch.setattr(Comparison, "_random_runs", random_runs)
    by_year = cached_property(remembering(Outlook.by_year.func))
    by_year.__set_name__(Outlook, "by_year")
    monkeypatch.setattr(Outlook, "by_year", by_year)
