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
from fishdash.scenario.survey.choosing import Chosen, some_of
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.names import species_called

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

FEW_VALUES = 12
"""A column with no more different values than this is checked, whatever its heading."""
_CLEARLY_APART, _MOST_ROWS_COMPARED = 0.35, 20_000
_FOLLOWS_SIZE = re.compile(
    r"\b(age|aged|annuli|length|len|tl|fl|weight|wt)\b|^age|otolith|scale|size|class|bin\b|stage"
    r"|\bmat|gonad|\bgon\b|mesh|panel|fate|kept|harvest|release|legal|tag|mark|clip|recap|yoy|psd"
    r"|cohort|structure|categor"
)

_ADVICE = "Pick one with the filter, or set two side by side under Compare."
_SEVERAL_SPECIES = "Several species may be pooled"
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


def kind_of(heading: str) -> str:
    """The kind of group that a heading names, such as "lakes" for lakeid. Empty for any other."""
    letters = re.sub(r"[\W\d_]", "", heading.casefold())
    return next((kind for kind, pattern in _HEADINGS.items() if re.fullmatch(pattern, letters)), "")


def follows_size(heading: str) -> bool:
    """Whether a column's fish are bound to differ in size, as those of two stages or meshes are."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", heading).casefold()
    return bool(_FOLLOWS_SIZE.search(words))


def settles(one: Ints, other: Ints) -> bool:
    """Whether rows that have the same code in one column always have the same in the other."""
    return len(np.unique(one * (other.max() + 1) + other)) == len(np.unique(one))


def split_by_size(fish: Sample, codes: Ints) -> tuple[int, int] | None:
    """The codes of the longer fish and of the shorter, if they clearly differ. 0 is a blank."""
    found = differences.in_lengths(
        {str(code): fish[codes == code] for code in np.unique(codes[codes > 0])}
    )
    if not found or found.p >= _P or found.effect < _CLEARLY_APART:
        return None
    return int(found.longer), int(found.shorter)


class Pooled:
    """The groups among some `fish` of those `chosen`. `headings` has each kind's column."""

    def __init__(self, chosen: Chosen, fish: Sample) -> None:
        self.chosen, self.fish = chosen, fish
        self.headings: dict[str, str] = {}
        # Of two columns of one kind, one with a single value gives way.
        is_single = {each: len(chosen.rows.columns[each].values) < 2 for each in chosen.groups}
        for heading in chosen.groups:
            kind = kind_of(heading)
            first = self.headings.get(kind)
            if kind and (first is None or (is_single[first] and not is_single[heading])):
                self.headings[kind] = heading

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
        alike, untested, differing = [], [], []
        for kind, heading in self.headings.items():
            count, groups = self._groups(kind)
            if count < 2:
                continue
            pooled = f"{count:,} {kind} (the column {quote(heading)})"
            growth, sizes = differences.in_length_at_age(groups), differences.in_lengths(groups)
            if not sizes:
                untested.append(pooled)
            elif caution := _differing(kind, pooled, groups, growth, sizes, findings):
                differing.append(heading)
                yield caution
            else:
                alike.append(pooled)
        yield from self._of_other_columns(findings, differing)
        found = []
        if alike:
            found.append(f"No large, clear difference was found among {' or '.join(alike)}.")
        if untested:
            few = f"since no two of them have {FEWEST_IN_A_GROUP} fish each"
            found.append(f"The {' and '.join(untested)} were not compared, {few}.")
        if found:
            yield Caution("Some groups are pooled", " ".join(found), _ADVICE)

    def _of_other_columns(self, findings: Findings, told_of: list[str]) -> Iterator[Caution]:
        """The first other column that holds several species, or that splits the fish by size.

        It is serious if a species is named but no column is known to hold the species.
        """
        chosen, columns = self.chosen, self.chosen.rows.columns
        may_be_species = bool(chosen.scenario.species) and "species" not in chosen.roles
        others = [
            each
            for each in chosen.groups
            if each not in (*self.headings.values(), *chosen.roles.values(), *chosen.filter)
        ]
        as_species = "If that column holds the species, give it that role and pick one."
        for heading in others if may_be_species else ():
            texts, used = columns[heading].texts, np.flatnonzero(np.bincount(self._codes(heading)))
            named = {species_called(texts[code - 1]) or "" for code in used if code} - {""}
            if len(named) > 1 and not kind_of(heading):
                finding = f"The column {quote(heading)} names {some_of(sorted(named))}."
                yield Caution(_SEVERAL_SPECIES, finding, as_species, serious=True)
                return
        some = np.arange(len(self.fish)) % (len(self.fish) // _MOST_ROWS_COMPARED + 1) == 0
        for heading in others:
            if follows_size(heading) or len(columns[heading].values) < 2:
                continue
            fish, codes = self.fish[some], self._codes(heading)[some]
            values = np.count_nonzero(np.unique(codes))
            if not 1 < values <= FEW_VALUES or not (split := split_by_size(fish, codes)):
                continue
            # A caution on the lakes, say, has already covered a column that only follows them.
            both = np.isin(codes, split)
            if any(settles(self._codes(each)[some][both], codes[both]) for each in told_of):
                continue
            longer, shorter = (
                f"{quote(columns[heading].texts[code - 1])} "
                f"measure {_middle_half(fish[codes == code], findings)}"
                for code in split
            )
            finding = (
                f"The survey pools {values} values of the column {quote(heading)}. The middle half "
                f"of the fish with {longer}, and those with {shorter} (p < {_P})."
            )
            if may_be_species and not kind_of(heading) and not _rises_with(fish, codes):
                yield Caution(
                    _SEVERAL_SPECIES,
                    finding,
                    f"{as_species} Otherwise, pick one with the filter.",
                    serious=True,
                )
            else:
                yield Caution("Some pooled fish differ in size", finding, _ADVICE)
            return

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


def _rises_with(fish: Sample, codes: Ints) -> bool:
    """Whether four or more groups are each longer than the last, as those of meshes or ages are."""
    counts, sums = (np.bincount(codes, each)[1:] for each in (fish.count, fish.count * fish.length))
    enough = counts >= FEWEST_IN_A_GROUP
    return bool(enough.sum() > 3 and (np.diff(sums[enough] / counts[enough]) > 0).all())


def _middle_half(fish: Sample, findings: Findings) -> str:
    return " to ".join(size_text(fish.length_quantile(q), findings) for q in (0.25, 0.75))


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
            _middle_half(groups[name], findings) for name in (sizes.longer, sizes.shorter)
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
