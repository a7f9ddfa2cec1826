"""What a survey gives. Each part is computed when it is first asked for."""

from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from fishdash.model.numerics import Ints
from fishdash.model.survey.estimate import CannotEstimateError
from fishdash.model.survey.outliers import Outliers, find_outliers
from fishdash.model.survey.sample import Sample
from fishdash.scenario.base import Result, Scenario
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.fishery.entered import Offered
from fishdash.scenario.fishery.inputs import FisheryInputs
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.survey import cautions, plausibility, presets, sampling_cautions
from fishdash.scenario.survey.as_fishery import as_fishery, lake_summary
from fishdash.scenario.survey.catches import Catches
from fishdash.scenario.survey.choosing import Chosen, some_of
from fishdash.scenario.survey.findings import Findings, usual_bin_width
from fishdash.scenario.survey.fitted import FittedLake
from fishdash.scenario.survey.inputs import POOLED, SurveyInputs
from fishdash.scenario.survey.netting_example import netted_rows
from fishdash.scenario.survey.pooling import Pooled
from fishdash.scenario.survey.rows import unpack
from fishdash.scenario.survey.summary import Summary
from fishdash.scenario.units import SYSTEMS

_USUAL_CROWDING = 0.1
"""Near the middle of its plausible range, so that the lake shown is among the lakes drawn."""
_NO_FISH = (
    "This survey has no fish. A link leaves them out, so import their file on the survey page; "
    "on the command line, give it with --table; in Python, give it to fishdash.analyse."
)


class SurveyScenario(SurveyInputs):
    @property
    def is_heavy(self) -> bool:
        return len(self.rows or "") > 50_000

    def as_opened(self) -> Self:
        self.run()  # It refuses rows that are missing or damaged.
        return self

    def run(self) -> "SurveyResult":
        return SurveyResult(self)


class SurveyResult(Result):
    def __init__(self, scenario: SurveyScenario) -> None:
        if not (scenario.rows or scenario.simulated):
            raise ScenarioError([Problem(("rows",), _NO_FISH)])
        self.scenario, self.view, self.units = scenario, scenario.view, SYSTEMS[scenario.units]
        self.truth: FisheryInputs | None = None
        if scenario.rows:
            rows = unpack(scenario.rows)
        elif scenario.simulated == "nets":
            rows = netted_rows()
        else:
            rows = presets.simulated_rows(scenario.simulated)
            self.truth = presets.truth(scenario.simulated)
        self.chosen = Chosen(scenario, rows)
        self.fish = self.chosen.sample
        self.bin_width = scenario.bin_width or (
            usual_bin_width(self.fish, scenario.length_unit) if self.chosen.has_lengths else 1.0
        )
        self.no_lake = ""

    @cached_property
    def findings(self) -> Findings:
        found = Findings(self.chosen, self.fish, self.bin_width, self.chosen.sets)
        if not found.maturity and (unknown := self.chosen.unknown_stages):
            found.why_missing["maturity"] = (
                f"it is not known whether {some_of(unknown, 4)} mean mature"
            )
        return found

    @cached_property
    def outliers(self) -> Outliers:
        """The likely typing errors among the rows picked, including any that the user left out."""
        fish = self.chosen.before_leaving_out
        if not self.chosen.has_lengths:
            # With every length alike, only an age can stand out.
            fish = replace(fish, length=np.ones(len(fish)), weight=np.full(len(fish), np.nan))
        return find_outliers(fish)

    @cached_property
    def suspect_rows(self) -> Ints:
        """The row numbers of those outliers that the user has not left out."""
        return self.outliers.row[~np.isin(self.outliers.row, self.scenario.left_out)]

    @cached_property
    def fish_to_fit(self) -> Sample:
        """Without the few whose length or age is far beyond all the others'."""
        extreme = np.isin(self.outliers.kind, ["length", "age"])
        return self.fish[~np.isin(self.fish.row, self.outliers.row[extreme])]

    @property
    def longest(self) -> float:
        """The longest of them, in mm. With no lengths it is a metre, to give sliders an end."""
        return float(self.fish_to_fit.length.max()) if self.chosen.has_lengths else 1000.0

    @cached_property
    def pooled(self) -> Pooled:
        return Pooled(self.chosen, self.fish_to_fit)

    @cached_property
    def catches(self) -> Catches:
        return Catches(self.chosen, self.pooled.headings)

    @cached_property
    def lake(self) -> FittedLake | None:
        """If there is none, `no_lake` says why."""
        if why := self.findings.why_no_sizes:
            self.no_lake = why
            return None
        try:
            return FittedLake(self.findings, self.fish_to_fit)
        except CannotEstimateError as error:
            self.no_lake = str(error)
            return None

    @cached_property
    def summary(self) -> Summary:
        return lake_summary(self.lake) if self.lake else self.findings.summary

    @cached_property
    def cautions(self) -> list[cautions.Caution]:
        """The serious ones come first."""
        found = [
            *sampling_cautions.of_the_lengths(self.chosen),
            *sampling_cautions.of_the_years(self.catches),
            *sampling_cautions.of_the_sets(self.catches),
            *cautions.of_the_fish(self.findings),
        ]
        if mismatch := self.chosen.species_mismatch:
            title = "The table names another species"
            advice = "Set the right species, since its size classes and standard weight are used."
            found.insert(0, cautions.Caution(title, mismatch, advice, serious=True))
        if not self.findings.why_no_sizes:
            found += plausibility.of_the_catch(self.pooled, self.findings)
            found += self.pooled.cautions(self.findings)
        if lake := self.lake:
            found += [*plausibility.of_the_lake(lake), *cautions.of_the_lake(lake)]
            found += self.pooled.about_spawning(lake.fitted_findings)
        if kept := len(self.suspect_rows):
            rows = (
                "rows look wrong, and still count"
                if kept > 1
                else "row looks wrong, and still counts"
            )
            finding = f"{kept:,} {rows}."
            if self.lake and (ignored := len(self.fish) - len(self.fish_to_fit)):
                finding += f" The fitted lake ignores the {ignored} that are far too long or old."
            advice = "Check them against the field sheets, or leave them out."
            found.append(cautions.Caution(cautions.TYPING_ERRORS, finding, advice))
        if out := len(self.chosen.before_leaving_out) - len(self.fish):
            counted = f"{out:,} of the rows picked, by the choice of whoever checked them."
            found.append(cautions.Caution("Some rows are left out", f"They are {counted}", ""))
        return sorted(found, key=lambda each: not each.serious)

    @property
    def picked(self) -> list[str]:
        """The filter, in words."""
        return [
            f"{heading}: {'all, pooled' if value == POOLED else value}"
            for heading, value in self.chosen.filter.items()
        ]

    @cached_property
    def fishery(self) -> dict[str, Any] | None:
        if not self.lake:
            return None
        scenario = self.scenario
        source = scenario.source or ("A simulated survey" if self.truth else "A survey")
        title = f"{source} ({'; '.join(self.picked)})" if self.picked else source
        name = f"{scenario.species or 'The fish'}, from {scenario.name or 'a survey'}"[:200]
        name = scenario.name if self.truth else name
        maturity = self.pooled.spawning_maturity(self.lake.fitted_findings.maturity)
        return as_fishery(self.lake, maturity, name, title, self.cautions)

    def round_limit(self, length: float) -> float:
        """A length limit in mm, rounded to a whole inch or centimetre."""
        step = 25.4 if self.units.length == "in" else 10
        return round(step * max(round(length / step), 1), 6)

    def with_first_rule(self) -> FisheryScenario | None:
        """The fitted lake, with a round minimum to try that is above today's."""
        if not (self.lake and self.fishery):
            return None
        lake = self.lake
        today = max(self.scenario.baseline.shortest_kept or 0, lake.settings.vulnerable_length)
        limit = max(1.2 * today, 0.6 * min(lake.estimates["linf"].value, lake.longest))
        limit = min(limit, 0.9 * lake.longest)
        rule = {
            "keep": [[self.round_limit(limit), None]],
            "bag_limit": self.fishery["baseline"].get("bag_limit"),
            "stocked": self.scenario.baseline.stocked,
        }
        new = FisheryScenario.check(
            self.fishery | {"management": rule, "crowding": _USUAL_CROWDING}
        )
        offered = Offered(
            name=new.name,
            minimum=self.round_limit(limit),
            recruitment=new.recruitment,
            trips=new.trips,
        )
        return new.with_value("entered.offered", offered)

    def linked(self, scenario: Scenario) -> Scenario:
        """A user's own rows stay out of links."""
        if not self.scenario.rows:
            return scenario
        return self.with_first_rule() or scenario.model_copy(update={"rows": None, "left_out": []})

    @cached_property
    def compared(self) -> tuple[str, dict[str, Findings]]:
        """A heading, and the findings for two of its values: the view's, or the commonest."""
        options = self.comparable
        heading = self.view.compared if self.view.compared in options else next(iter(options), "")
        if not heading:
            return "", {}
        values = options[heading]
        commonest = sorted(sorted(values, key=lambda each: -values[each])[:2])
        wanted = self.view.sides if heading == self.view.compared else []
        sides = list(dict.fromkeys([*(each for each in wanted if each in values), *commonest]))[:2]
        samples = {side: self.chosen.sample_where({heading: side}) for side in sides}
        return heading, {
            side: Findings(
                self.chosen, fish, self.bin_width, self.chosen.sets_where({heading: side})
            )
            for side, fish in samples.items()
            if len(fish)
        }

    @cached_property
    def pickable(self) -> list[str]:
        """The headings that offer a choice."""
        columns, picked = self.chosen.rows.columns, self.chosen.filter
        return [
            each for each in self.chosen.groups if len(columns[each].values) > 1 or each in picked
        ]

    @cached_property
    def comparable(self) -> dict[str, dict[str, int]]:
        """The fish by value, for each column but the species that has several values."""
        chosen = self.chosen
        found = {k: chosen.values(k) for k in chosen.groups if k != chosen.roles.get("species")}
        return {heading: values for heading, values in found.items() if len(values) > 1}

    def to_dict(self) -> dict[str, Any]:
        findings, chosen = self.findings, self.chosen
        result = findings.to_dict() | self.catches.to_dict() | {"fishery": self.fishery}
        intervals = {k: [v.low, v.high] for k, v in findings.estimates.items() if "_ages" not in k}
        notes = [f"{key} is null, since {why}." for key, why in findings.why_missing.items()]
        if result["cpue"]:
            intervals["cpue"] = list(self.catches.picked.measures["cpue"][1:])
        elif "effort" in chosen.roles and not chosen.sets:
            notes.append('cpue is null, since no column has the role "set".')
        if lake := self.lake:
            intervals |= {f"lake_{key}": [v.low, v.high] for key, v in lake.estimates.items()}
            result["sampled_from"] = lake.settings.sampled_from
            origins = self.fishery["survey"]["origins"] if self.fishery else {}
            if assumed := [place for place, (_, origin) in origins.items() if origin == "assumed"]:
                notes.append(f"fishery: these are assumed, not measured: {', '.join(assumed)}.")
            if (self.scenario.oldest_age or np.inf) < lake.settings.oldest_age:
                notes.append(
                    f"oldest_age is raised to {lake.settings.oldest_age}, past the oldest fish."
                )
        else:
            notes.append(f"fishery is null, since {self.no_lake}.")
        if chosen.unmeasured:
            notes.append(
                f"fish: {chosen.unmeasured:,} rows have no length, so sizes leave them out."
            )
        if unknown := chosen.unknown_stages:
            notes.append(
                f'maturity: {some_of(unknown)} are not listed under "mature" or "immature", so '
                "those fish are left out."
            )
        return result | {
            "bin_width": self.bin_width if chosen.has_lengths else None,
            "intervals": intervals,
            "suspect_rows": self.suspect_rows,
            "notes": [*notes, *map(str, self.cautions)],
        }
