"""A length scenario's rules, and the forms that build its classes."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import Problem
from fishdash.scenario.fields import Quantity
from fishdash.scenario.length.inputs import MOST_CLASSES, LengthInputs
from fishdash.scenario.management.inputs import ManagedInputs, Uncertainty
from fishdash.scenario.management.rule import Rule
from fishdash.scenario.thinning.calibration import Biology, Calibration

REMOVAL = Quantity("Removal", 0, 1, "A further share of a class taken out in a year.", each="class")
STOCKING = Quantity("Stocking", 0, 1e15, "Fish added to a class in a year.", "fish", each="class")
SURVIVAL_CV = Quantity(
    "Doubt in survival",
    0,
    1,
    "The coefficient of variation of each class's mortality rate, and of the newborn's survival. "
    "Each run draws them once.",
)

_MOST_RUN_YEARS = 10_000_000
_MOST_CLASS_YEARS = 200_000_000
_PerClass = Field(max_length=MOST_CLASSES)


class ClassRule(Rule):
    removal: Annotated[list[Annotated[float, REMOVAL]], _PerClass] | None = None
    stocking: Annotated[list[Annotated[float, STOCKING]], _PerClass] | None = None

    @property
    def stocked_fish(self) -> float:
        return sum(self.stocking or [])


class ClassUncertainty(Uncertainty):
    survival_cv: Annotated[float, SURVIVAL_CV] = 0.1


class ThinningInputs(ManagedInputs[ClassRule], LengthInputs):
    model: Literal["length"]
    present: Literal["equilibrium", "initial"] | None = None
    uncertainty: ClassUncertainty | None = None
    biology: Biology | None = None
    calibration: Calibration | None = None

    @property
    def present_state(self) -> str:
        return self.present or ("initial" if self.initial else "equilibrium")

    def no_rule(self) -> ClassRule:
        return ClassRule()

    def with_rules(self, rules: list[ClassRule], chosen: int) -> dict[str, Any]:
        """Each has both lists by class, for the page's table."""
        zeros = [0.0] * len(self.survival)
        lists = [{"removal": r.removal or zeros, "stocking": r.stocking or zeros} for r in rules]
        listed = [rule.model_copy(update=each) for rule, each in zip(rules, lists, strict=True)]
        return super().with_rules(listed, chosen)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        classes = len(self.survival)
        for path, rule in self.rules_by_path():
            for key in ("removal", "stocking"):
                if (values := getattr(rule, key)) is not None and len(values) != classes:
                    found = f'"{key}" has {len(values)} entries'
                    yield Problem((*path, key), f"{found}, but the lake has {classes} classes.")
        most = min(_MOST_RUN_YEARS, _MOST_CLASS_YEARS // classes) // self.longest_run()
        if self.uncertainty and self.uncertainty.runs > most:
            yield Problem(
                ("uncertainty", "runs"),
                f"Runs is {self.uncertainty.runs:,}, but {self.longest_run():,} years of "
                f"{classes} classes allow at most {most:,}.",
            )

    def to_dict(self) -> dict[str, Any]:
        filled = {"initial": self.start().tolist(), "present": self.present_state}
        return Scenario.to_dict(self.model_copy(update=filled))
