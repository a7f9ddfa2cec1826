"""The years, sites, gears and sexes that a survey pools, and whether they differ."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fishdash.model.numerics import Bools, Ints
from fishdash.model.survey import differences
from fishdash.model.survey.differences import FEWEST_IN_A_GROUP, Difference
from fishdash.model.survey.estimate import CannotEstimateError
from fishdash.model.survey.maturity import Maturity, fit_female_maturity
from fishdash.model.survey.sample import Sample
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.cautions import Caution, size_text
from fishdash.scenario.survey.choosing import Chosen
from fishdash.scenario.survey.findings import Findings

_HEADINGS = {
    "sexes": r"(fish)?(sex|gender)(code|id)?",
    "years": r"(survey|sample|sampling|capture|catch)?(year|yr)(cap|caught|sampled)?",
    "months": r"(survey|sample|sampling|capture|catch)?month",
    "seasons": r"(survey|sample|sampling|capture|catch)?season",
    "lakes": r"(lake|waterbody|water|reservoir|pond|river|stream)(name|code|id|no)?",
    "sites": r"(sample)?(site|station|loc|location|area|basin|reach|zone)(name|code|id|no)?",
    "gears": r"(sampling|capture)?(gear|method)(type|name|code|id)?|nettype",
}
"""For each kind of group, its column's heading, in lower case and with only its letters."""
_FEMALE, _MALE = {"f", "female", "females", "fem", "♀"}, {"m", "male", "males", "♂"}

_P, _GROWTH_MATTERS, _SIZES_MATTER = 0.001, 0.1, 0.25
"""A difference matters if its p is below the first, and its effect reaches its own threshold."""
_MOST_GROUPS = 30
_SAME_MATURITY = 0.03
"""Two lengths at 50% maturity that differ by less than this share are taken as the same."""

_ADVICE = "Pick one with the filter, or set two side by side under Compare."
_WHY_IT_MATTERS = {
    "sexes": "The lake has one growth curve for both, so it cannot show that a limit protects one "
    "sex more than the other.",
    "years": "Pooling years evens out the year classes, but hides a change in the lake.",
    "months": "The fit takes all the fish as caught at one time of year.",
    "seasons": "The fit takes all the fish as caught at one time of year.",
    "lakes": "The fit takes them as one population.",
    "sites": "The fit takes them as one population, sampled evenly.",
    "gears": "The fit takes them as one gear, so the mix of gears can pass for mortality.",
}


class Pooled:
    """The groups among some `fish` of those `chosen`. `headings` has each kind's column."""

    def __init__(self, chosen: Chosen, fish: Sample) -> None:
        self.chosen, self.fish = chosen, fish
        self.headings: dict[str, str] = {}
        for heading in chosen.groups:
            letters = re.sub(r"[\W\d_]", "", heading.casefold())
            for kind, pattern in _HEADINGS.items():
                if re.fullmatch(pattern, letters):
                    self.headings.setdefault(kind, heading)

    def _codes(self, heading: str) -> Ints:
        rows = self.chosen.rows
        return rows.columns[heading].codes[self.fish.row - rows.first_row]

    @cached_property
    def sexes(self) -> tuple[Bools, Bools]:
        """Which rows are female, and which are male. Codes such as 1 and 2 are neither."""
        if not (heading := self.headings.get("sexes")):
            return np.zeros(len(self.fish), dtype=bool), np.zeros(len(self.fish), dtype=bool)
        texts = ["", *(text.strip().casefold() for text in self.chosen.rows.columns[heading].texts)]
        female, male = (np.array([text in words for text in texts]) for words in (_FEMALE, _MALE))
        return female[self._codes(heading)], male[self._codes(heading)]

    def _groups(self, kind: str) -> tuple[int, dict[str, Sample]]:
        """How many groups there are, and the fish of the largest, by name."""
        heading = self.headings[kind]
        if kind == "sexes" and any(each.any() for each in self.sexes):
            sexes = zip(("females", "males"), self.sexes, strict=True)
            found = {name: self.fish[rows] for name, rows in sexes if rows.any()}
            return len(found), found
        codes, texts = self._codes(heading), self.chosen.rows.columns[heading].texts
        counts = np.bincount(codes, self.fish.count)[1:]
        largest = [at for at in np.argsort(-counts, kind="stable")[:_MOST_GROUPS] if counts[at]]
        of_kind = f"the fish of {'sex' if kind == 'sexes' else kind.removesuffix('s')}"
        found = {f"{of_kind} {quote(texts[at])}": self.fish[codes == at + 1] for at in largest}
        return int(np.count_nonzero(counts)), found

    def cautions(self, findings: Findings) -> Iterator[Caution]:
        """One for each kind whose groups differ, and one for the other kinds that are pooled."""
        alike, untested = [], []
        for kind, heading in self.headings.items():
            count, groups = self._groups(kind)
            if count < 2:
                continue
            pooled = f"{count:,} {kind} (the column {quote(heading)})"
            growth, sizes = differences.in_length_at_age(groups), differences.in_lengths(groups)
            if not sizes:
                untested.append(pooled)
            elif caution := _differing(kind, pooled, groups, growth, sizes, findings):
                yield caution
            else:
                alike.append(pooled)
        found = []
        if alike:
            found.append(f"No large, clear difference was found among {' or '.join(alike)}.")
        if untested:
            few = f"since no two of them have {FEWEST_IN_A_GROUP} fish each"
            found.append(f"The {' and '.join(untested)} were not compared, {few}.")
        if found:
            yield Caution("Some groups are pooled", " ".join(found), _ADVICE)

    @cached_property
    def _female_maturity(self) -> Maturity | str:
        """Or else why there is none."""
        staged, (female, male) = ~np.isnan(self.fish.mature), self.sexes
        if self.fish.count[staged & female].sum() < FEWEST_IN_A_GROUP:
            return f"fewer than {FEWEST_IN_A_GROUP} are marked as mature or immature"
        try:
            found = fit_female_maturity(self.fish[staged], female[staged], male[staged])
        except CannotEstimateError as error:
            return str(error)
        is_sound = 0 < found.l50.value < 0.999 * found.l95.value < 2 * self.fish.length.max()
        return found if is_sound else "maturity hardly rises with their length"

    def spawning_maturity(self, of_all: Maturity | None) -> Maturity | None:
        """The females', unless it is unknown, or is so like that `of_all` as to add nothing."""
        if isinstance(females := self._female_maturity, str):
            return of_all
        if of_all and abs(of_all.l50.value / females.l50.value - 1) < _SAME_MATURITY:
            return of_all
        return females

    def about_spawning(self, findings: Findings) -> Iterator[Caution]:
        """Whose maturity the fitted lake has, if the survey has sexes."""
        of_all, females = findings.maturity, self._female_maturity
        if not any(each.any() for each in self.sexes):
            return
        if isinstance(females, str):
            if of_all:
                yield Caution(
                    "The females' own maturity is not known",
                    f"It cannot be fitted to them, since {females}. Spawning follows that of all "
                    "the fish picked, and is overstated if males mature smaller.",
                    "Check the maturity of more females, of every size.",
                )
        elif self.spawning_maturity(of_all) is females:
            beside = (
                f" For both sexes it is {size_text(of_all.l50.value, findings)}." if of_all else ""
            )
            yield Caution(
                "Spawning follows the females' maturity",
                f"Half of the females are mature at {size_text(females.l50.value, findings)}, and "
                f"the fitted lake uses that, since they lay the eggs.{beside}",
                "",
            )


def _differing(
    kind: str,
    pooled: str,
    groups: dict[str, Sample],
    growth: Difference | None,
    sizes: Difference,
    findings: Findings,
) -> Caution | None:
    """Sexes often differ, and sizes differ among years and sites, without misleading the fit."""
    found, serious = [], False
    if growth and growth.p < _P and growth.effect >= _GROWTH_MATTERS:
        found.append(
            f"At the same age, {growth.longer} are {growth.effect:.0%} longer than "
            f"{growth.shorter} (p < {_P})."
        )
        serious = kind != "sexes"
    what = "growth" if found else "size"
    if sizes.p < _P and sizes.effect >= _SIZES_MATTER:
        longer, shorter = (
            " to ".join(size_text(groups[name].length_quantile(q), findings) for q in (0.25, 0.75))
            for name in (sizes.longer, sizes.shorter)
        )
        found.append(
            f"The middle half of {sizes.longer} measure {longer}, and of {sizes.shorter} {shorter} "
            f"(p < {_P})."
        )
        serious |= kind in ("gears", "lakes")
    if not found:
        return None
    finding = f"The survey pools {pooled}. {' '.join(found)} {_WHY_IT_MATTERS[kind]}"
    return Caution(f"The pooled {kind} differ in {what}", finding, _ADVICE, serious)
