"""A tagging study: either its exploitation rate, or the tags that were released and returned."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from fishdash.model.survey import tagging
from fishdash.scenario.base import Checked
from fishdash.scenario.errors import Problem, ScenarioError
from fishdash.scenario.fields import Quantity

EXPLOITATION = Quantity(
    "Exploitation rate",
    0,
    1,
    "The share of legal fish that anglers keep in a year, already corrected for tags that were "
    "not reported or were lost, and for fish that died of tagging.",
)
EXPLOITATION_SD = Quantity(
    "Its standard error",
    0.001,
    1,
    "About a quarter of the width of its 95% interval: 0.05 for an interval from 20% to 40%.",
)
RELEASED = Quantity("Tags released", 1, 1e7, "On fish of legal size.", whole=True)
RETURNED = Quantity(
    "Tags returned", 0, 1e7, "From fish that anglers kept, within a year of release.", whole=True
)
REPORTING_RATE = Quantity(
    "Reporting rate",
    0.01,
    1,
    "Of the tagged fish that anglers keep, the share that they report. We allow for an error in "
    "it: about 0.1 either way at 0.6.",
)
TAG_LOSS = Quantity(
    "Tags lost",
    0,
    0.99,
    f"The share of tags shed before the fish can be caught. We assume {tagging.TAG_LOSS:.0%}.",
)
TAGGING_DEATHS = Quantity(
    "Died of tagging",
    0,
    0.99,
    f"The share of fish that die of being tagged. We assume {tagging.TAGGING_DEATHS:.0%}.",
)


class TaggingRate(Checked):
    exploitation: Annotated[float, EXPLOITATION]
    sd: Annotated[float, EXPLOITATION_SD]


class TagReturns(Checked):
    released: Annotated[int, RELEASED]
    returned: Annotated[int, RETURNED]
    reporting_rate: Annotated[float, REPORTING_RATE]
    tag_loss: Annotated[float, TAG_LOSS] = tagging.TAG_LOSS
    tagging_deaths: Annotated[float, TAGGING_DEATHS] = tagging.TAGGING_DEATHS

    @property
    def _corrected(self) -> tagging.Exploitation:
        return tagging.exploitation_from_tags(
            self.released, self.returned, self.reporting_rate, self.tag_loss, self.tagging_deaths
        )

    @property
    def exploitation(self) -> float:
        return self._corrected.rate

    @property
    def sd(self) -> float:
        return self._corrected.sd

    def conflicts(self) -> Iterator[Problem]:
        if self.returned > self.released:
            message = f"{self.returned:,} tags were returned, but only {self.released:,} released."
            yield Problem(("returned",), message)
        elif self.exploitation > 1:
            yield Problem(
                ("reporting_rate",),
                f"With {self.returned:,} of {self.released:,} tags returned, anglers would have "
                f"kept {self.exploitation:.0%} of the tagged fish, which is more than all of them. "
                "The reporting rate must be higher, or fewer tags were lost or fewer fish died.",
            )


Tagging = TaggingRate | TagReturns


def _filled_in(entries: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in entries.items() if value is not None and value != ""}


def _kind(given: Mapping[str, object]) -> type[Tagging]:
    return TagReturns if given.keys() & TagReturns.model_fields else TaggingRate


def missing_keys(entries: Mapping[str, object]) -> list[str]:
    """The keys that a study still needs."""
    given = _filled_in(entries)
    fields = _kind(given).model_fields
    return [key for key, field in fields.items() if field.is_required() and key not in given]


def read_tagging(entries: object) -> Tagging | None:
    """The study of either kind, or None if nothing is filled in."""
    if entries is None or isinstance(entries, Tagging):
        return entries
    either = 'Give "exploitation" and "sd", or else "released", "returned" and "reporting_rate"'
    if not isinstance(entries, Mapping):
        raise ScenarioError(f"A tagging study must be an object. {either}.")
    if not (given := _filled_in(entries)):
        return None
    kind = _kind(given)
    if kind is TagReturns and given.keys() & TaggingRate.model_fields:
        raise ScenarioError(f"The tagging study is given in two ways. {either}, but not both.")
    if (missing := missing_keys(given)) and given.keys() <= kind.model_fields.keys():
        raise ScenarioError(
            Problem((key,), f'The tagging study has no "{key}". {either}.') for key in missing
        )
    return kind.check(given)
