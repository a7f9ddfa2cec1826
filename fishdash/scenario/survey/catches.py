"""Catch per effort, PSD and relative weight, for each gear, species and year of a survey."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fishdash.model.numerics import Bools
from fishdash.model.survey import sizes
from fishdash.model.survey.estimate import CannotEstimateError, Estimate
from fishdash.model.survey.nets import CatchPerEffort, catch_per_effort, mean_over_sets
from fishdash.model.survey.sample import Sample
from fishdash.model.survey.trend import has_trend
from fishdash.scenario.species import CLASSES
from fishdash.scenario.survey.choosing import Chosen
from fishdash.scenario.survey.effort_units import effort_unit
from fishdash.scenario.survey.findings import size_classes, standard_weight
from fishdash.scenario.survey.inputs import POOLED, SurveyInputs
from fishdash.scenario.survey.sets import Sets

MEASURES = {"cpue": "Catch per effort", "psd": "PSD", "relative_weight": "Relative weight"}
MOST_GROUPS = 100
"""Of more species, only the commonest are listed. Of more years, only the latest."""

_LEAST_CHANGE = {"cpue": math.log(2), "psd": 20, "relative_weight": 8}
"""A trend matters if the catch doubles or halves, or if an index moves by this many points."""
_FEWEST_FISH = 10
"""A year with fewer fish has no say in a trend of PSD or relative weight."""


class Catch:
    """Some fish, and the `used` ones of the `sets`: those that could have caught them."""

    def __init__(
        self,
        chosen: Chosen,
        scenario: SurveyInputs,
        fish: Sample,
        sets: Sets | None,
        used: Bools | None = None,
    ) -> None:
        self.chosen, self.scenario, self.fish, self.sets = chosen, scenario, fish, sets
        self.used = np.ones(len(sets.effort) if sets else 0, dtype=bool) if used is None else used
        self.size_classes = size_classes(scenario, chosen.whole_inches)

    def split(self, heading: str) -> dict[str, "Catch"]:
        """By a column that describes whole sets, such as the year. A blank is under ""."""
        rows = self.chosen.rows
        column = rows.columns[heading]
        of_fish = column.codes[self.fish.row - rows.first_row]
        of_sets = np.zeros(len(self.used), dtype=np.intp)
        if sets := self.sets:
            given = (sets.by_row >= 0) & (column.codes > 0)
            of_sets[sets.by_row[given]] = column.codes[given]
        texts = ["", *column.texts]
        codes = np.flatnonzero(np.bincount(np.concatenate([of_fish, of_sets[self.used]])))
        return {
            texts[code]: Catch(
                self.chosen,
                self.scenario,
                self.fish if len(codes) == 1 else self.fish[of_fish == code],
                sets,
                self.used & (of_sets == code),
            )
            for code in sorted(codes, key=lambda code: texts[code])[-MOST_GROUPS:]
        }

    @cached_property
    def cpue(self) -> dict[str, CatchPerEffort]:
        """Of "all" the fish, and of those from each size class up. Empty if it cannot be told."""
        if not (sets := self.sets) or self.chosen.aged_only:
            return {}
        if not (used := self.used & (sets.effort > 0)).any():
            return {}
        caught, fish, places = {"all": sets.caught}, self.fish, sets.of(self.fish)
        for key, length in self.size_classes.items() if self.chosen.has_lengths else ():
            counted = (fish.length >= length) & (places >= 0)
            found = np.bincount(places[counted], fish.count[counted], len(used))
            caught[key] = found.astype(float)
        return {key: catch_per_effort(n[used], sets.effort[used]) for key, n in caught.items()}

    @cached_property
    def measures(self) -> dict[str, Estimate]:
        """Those of MEASURES that can be estimated."""
        found = {"cpue": self.cpue["all"].estimate} if self.cpue else {}
        fish, sets, classes = self.fish, self.sets, self.size_classes
        has_classes = {"stock", "quality"} <= set(classes) and not self.chosen.aged_only
        if has_classes and fish.fish_from(classes["stock"]):
            places = sets.of(fish) if sets else None
            found["psd"] = sizes.psd(fish, classes["stock"], classes["quality"], places)
        try:
            fish, wr = sizes.relative_weights(fish.having("weight"), standard_weight(self.scenario))
        except CannotEstimateError:
            return found
        places = sets.of(fish) if sets else None
        return found | {"relative_weight": mean_over_sets(wr, fish.count, places)}

    @cached_property
    def shown(self) -> dict[str, Estimate]:
        """The `measures`, with catch per effort in the unit that a page gives."""
        size = effort_unit(self.chosen.roles.get("effort")).size
        return {
            key: Estimate(*(size * end for end in each)) if key == "cpue" else each
            for key, each in self.measures.items()
        }

    def cpue_to_dict(self) -> dict[str, Any] | None:
        if not (cpue := self.cpue):
            return None
        return cpue["all"]._asdict() | {
            f"{key}{suffix}": getattr(cpue[key], part) if key in cpue else None
            for suffix, part in (("", "mean"), ("_se", "se"))
            for key in CLASSES
        }

    def to_dict(self) -> dict[str, Any]:
        found = self.measures
        return {
            "fish": self.fish.fish,
            "cpue": self.cpue_to_dict(),
            **{key: found[key].value if key in found else None for key in list(MEASURES)[1:]},
            "intervals": {key: [each.low, each.high] for key, each in found.items()},
        }


class Trend(NamedTuple):
    """A clear change in one of MEASURES, with its value in the first year and in the last."""

    measure: str
    gear: str
    first: tuple[float, float]
    last: tuple[float, float]
    unit: str
    """Such as "fish per hour". An index has none."""


class Catches:
    """Each part is by gear, since gears are never pooled. A lone gear's name is empty.

    `headings` has the column for each kind of group, as `Pooled` finds them.
    """

    def __init__(self, chosen: Chosen, headings: Mapping[str, str]) -> None:
        self.chosen, self.headings = chosen, headings
        self.unit = effort_unit(chosen.roles.get("effort"))
        named = (each for each in chosen.groups if "gear" in each.casefold())
        self.gear_heading = headings.get("gears") or next(named, None)
        if self.gear_heading and chosen.sets and not chosen.describes_sets(self.gear_heading):
            # Kinds of hook that were fished together share one effort.
            self.gear_heading = None
        self.picked = Catch(chosen, chosen.scenario, chosen.sample, chosen.sets)

    def _where(self, instead: Mapping[str, str], scenario: SurveyInputs) -> Catch:
        chosen = self.chosen
        return Catch(chosen, scenario, chosen.sample_where(instead), chosen.sets_where(instead))

    def _by_gear(self, catch: Catch) -> dict[str, Catch]:
        gears = catch.split(self.gear_heading) if self.gear_heading else {}
        if len(gears.keys() - {""}) < 2:
            return {"": catch}
        return {name or "Gear not given": each for name, each in gears.items()}

    @cached_property
    def by_gear(self) -> dict[str, Catch]:
        return self._by_gear(self.picked)

    @cached_property
    def by_species(self) -> dict[str, dict[str, Catch]]:
        """The commonest first, each by its own standards. It is empty with only one species."""
        chosen, scenario = self.chosen, self.chosen.scenario
        heading = chosen.roles.get("species")
        if not heading or len(chosen.values(heading, alone=True)) < 2:
            return {}
        fish, found = chosen.values(heading), {}
        no_classes = dict.fromkeys(f"{key}_length" for key in CLASSES)
        for value in sorted(fish, key=lambda each: -fish[each])[:MOST_GROUPS]:
            own = scenario.model_copy(
                update=no_classes | {"species": scenario.species_called(value)}
            )
            catch = self._where({heading: value}, scenario if self.is_open(value) else own)
            found[value] = self._by_gear(catch)
        return found

    def is_open(self, species: str) -> bool:
        """Whether this is the species that the filter picks."""
        picked = self.chosen.filter.get(self.chosen.roles["species"], "")
        return picked.casefold() == species.casefold()

    @cached_property
    def by_year(self) -> dict[str, dict[float, Catch]]:
        """For each gear, every year in order, whichever is picked. It is empty with only one."""
        if not (heading := self.headings.get("years")):
            return {}
        catch = self.picked
        if heading in self.chosen.filter:
            catch = self._where({heading: POOLED}, catch.scenario)
        found = {}
        for gear, of_gear in self._by_gear(catch).items():
            years = {float(y): each for y, each in of_gear.split(heading).items() if y.isdecimal()}
            found[gear] = dict(sorted(years.items()))
        return found if len({year for years in found.values() for year in years}) > 1 else {}

    @property
    def pools_lakes(self) -> bool:
        """If it does, a change over the years may be only a change in which were surveyed."""
        heading = self.headings.get("lakes")
        if not heading or self.chosen.filter.get(heading, POOLED) != POOLED:
            return False
        return len(self.chosen.rows.columns[heading].values) > 1

    @cached_property
    def trends(self) -> list[Trend]:
        found = []
        for gear, years in () if self.pools_lakes else self.by_year.items():
            for key, least in _LEAST_CHANGE.items():
                seen = {
                    year: each.shown[key]
                    for year, each in years.items()
                    if key in each.measures and (key == "cpue" or each.fish.fish >= _FEWEST_FISH)
                }
                if has_trend(np.array(list(seen)), list(seen.values()), least, log=key == "cpue"):
                    first, last = ((year, seen[year].value) for year in (min(seen), max(seen)))
                    unit = f"fish per {self.unit.name}" if key == "cpue" else ""
                    found.append(Trend(key, gear, first, last, unit))
        return found

    def to_dict(self) -> dict[str, Any]:
        gears = self.by_gear if self.chosen.sets else {}
        return {
            "cpue": gears[""].cpue_to_dict() if "" in gears else None,
            "cpue_by_gear": {gear: each.cpue_to_dict() for gear, each in gears.items() if gear},
            "by_species": [
                {"species": species, "gear": gear or None, **each.to_dict()}
                for species, of_species in self.by_species.items()
                for gear, each in of_species.items()
            ],
            "by_year": [
                {"year": int(year), "gear": gear or None, **each.to_dict()}
                for gear, years in self.by_year.items()
                for year, each in years.items()
            ],
        }
