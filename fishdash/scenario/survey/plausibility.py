"""A biologist's checks of a catch and its fitted lake. docs/survey-checks.md describes them."""

from collections.abc import Iterator

import numpy as np

from fishdash.model.survey.plausibility import fast_grower, largest_fall
from fishdash.scenario.survey.cautions import Caution, size_text
from fishdash.scenario.survey.findings import Findings
from fishdash.scenario.survey.fitted import FittedLake
from fishdash.scenario.survey.pooling import Pooled

_FEWEST = 30
"""The fish that are needed for a share to count as a sign."""
_NEARLY_ALL_MATURE, _MOSTLY_ONE_SEX, _ONE_YEAR_CLASS = 0.9, 0.75, 0.8
_NO_SMALL_FISH = 0.55
"""There are no small fish if 95% are over this share of the length that 1% exceed."""
_YOUNG, _NO_YOUNG_FISH = 3, 0.05
"""There are no young fish if under 5% are younger than 3."""
_LINF_BEYOND, _FAST_GROWER_BEYOND = 1.2, 1.5
"""As multiples of the longest fish."""
_LARGE_CV = 0.18
_FALL_SEEN, _FALL_FITTED = 0.1, 0.05


def of_the_catch(pooled: Pooled, findings: Findings) -> Iterator[Caution]:
    """Signs that the catch is not a sample of the whole population."""
    yield from _spawning_run(pooled, findings)
    if (key := findings.key) and findings.aged.fish >= _FEWEST:
        # The young of the year may rightly outnumber all the rest.
        numbers = np.where(key.ages > 0, key.numbers, 0)
        if numbers.sum() >= _FEWEST and (share := numbers.max() / numbers.sum()) >= _ONE_YEAR_CLASS:
            yield Caution(
                "The catch is nearly all one year class",
                f"Of the fish aged 1 or more, {share:.0%} are aged "
                f"{key.ages[numbers.argmax()]:.0f}. Mortality is read from how numbers fall with "
                "age, so one strong year class, or one stocking, passes for heavy fishing.",
                "Pool the surveys of several years.",
                serious=True,
            )


def _spawning_run(pooled: Pooled, findings: Findings) -> Iterator[Caution]:
    """It takes two signs, since an ordinary survey often shows one."""
    fish, key, signs = pooled.fish, findings.key, []
    staged, mature = pooled.chosen.with_a_stage(fish), fish.count[fish.mature == 1].sum()
    if staged >= _FEWEST and mature >= _NEARLY_ALL_MATURE * staged:
        signs.append(f"{mature / staged:.0%} of the fish checked are mature")
    females, males = (fish.count[rows].sum() for rows in pooled.sexes)
    is_picked = pooled.headings.get("sexes") in pooled.chosen.filter
    share = max(females, males) / max(females + males, 1)
    if females + males >= _FEWEST and share >= _MOSTLY_ONE_SEX and not is_picked:
        signs.append(f"{share:.0%} of those sexed are {'female' if females > males else 'male'}")
    small, large = fish.length_quantile(0.05), fish.length_quantile(0.99)
    if fish.fish >= _FEWEST and small >= _NO_SMALL_FISH * large:
        signs.append(f"hardly any fish is under {size_text(small, findings)}")
        # Old fish alone are no sign, since a slow-growing species is old before any gear takes it.
        if key and key.numbers[key.ages < _YOUNG].sum() < _NO_YOUNG_FISH * key.numbers.sum():
            signs.append(f"hardly any is younger than {_YOUNG}")
    if len(signs) > 1:
        found = f"{', '.join(signs[:-1])}, and {signs[-1]}"
        yield Caution(
            "The catch looks like a spawning run, or adults only",
            f"{found[0].upper()}{found[1:]}. Fish join a run as they mature, so its sizes and ages "
            "are not the population's, and its PSD, growth and mortality may all mislead.",
            "Survey outside the spawning season, with a gear that takes young fish too.",
            serious=True,
        )


def of_the_lake(lake: FittedLake) -> Iterator[Caution]:
    """Signs that the fitted growth is not that of real fish."""
    linf, k, t0, cv = (lake.estimates[key].value for key in ("linf", "k", "t0", "cv"))
    largest = fast_grower(lake.settings.oldest_age, linf, k, t0, cv)
    longest = f"The longest fish is {size_text(lake.longest, lake.findings)}"
    advice = "Do not trust what a rule is said to do for larger fish than you have seen."
    if linf > _LINF_BEYOND * lake.longest:
        found = f"{longest}, and the fitted L∞ is {size_text(linf, lake.findings)}."
        yield Caution("The fitted L∞ is far above the longest fish", found, advice, serious=True)
    elif largest > _FAST_GROWER_BEYOND * lake.longest:
        found = f"{longest}, but its fast growers reach {size_text(largest, lake.findings)}."
        title = "The fitted lake has fish far longer than any seen"
        yield Caution(title, found, advice, serious=True)
    if cv > _LARGE_CV:
        yield Caution(
            "Fish of one age differ too much in length",
            f"The fitted spread of length (cv) is {cv:.2f}, where about 0.1 is usual. The model "
            "keeps that spread for life, which exaggerates both the giants and the stunted fish.",
            "Check the ages, and try one site, season or sex at a time.",
            serious=True,
        )
    aged, series = lake.fish.having("age"), lake.series["lake_growth"]
    fitted = dict(zip(series.x, series.column("fitted").tolist(), strict=True))
    for where, fall, matters in (
        ("fitted lake", largest_fall(aged, fitted), _FALL_FITTED),
        ("survey", largest_fall(aged), _FALL_SEEN),
    ):
        if fall and fall.share > matters:
            younger, older = (size_text(length, lake.findings) for length in fall[2:])
            yield Caution(
                "Mean length falls with age",
                f"In the {where}, fish average {younger} at age {fall.younger:.0f}, but {older} at "
                f"age {fall.older:.0f}. Fish do not shrink, and the model can explain it only by "
                "anglers taking the fast growers.",
                "Check the ages, and whether growth has changed or differs among sites.",
                serious=True,
            )
            break
