"""When a survey is fitted again and sent to the rules page, what the user entered there is kept."""

from operator import attrgetter

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.fishery.biology import Recruitment
from fishdash.scenario.fishery.entered import Entered, from_forms
from fishdash.scenario.fishery.plausible import ALL_ASSUMED
from fishdash.scenario.fishery.result import FisheryScenario

_NOT_FITTED = {
    *("name", "question", "management", "comparisons", "goal", "horizon", "uncertainty", "view"),
    *("crowding", "trips", "large_length", "recruit_age", "events", "survival_change"),
}
_SIZE_AND_SOURCES = {"sources", "size_from", "fish", "mass", "counted_from"}
_NOT_SURVEYED = "compensation", "crowding"
"""The unknowns of which a survey says nothing."""


def with_earlier_entries(new: FisheryScenario, old: FisheryScenario) -> FisheryScenario:
    """The `new` fit, with the entries of the `old` lake if that came from the same fish.

    An entry gives way only where the survey page now fits or is given another value.
    """
    if not (old.survey and new.survey) or _source(old) != _source(new):
        return new
    kept = {key: value for key, value in old.to_dict().items() if key in _NOT_FITTED}
    lake = FisheryScenario.check(new.to_dict() | kept)
    for place, value in (_changed_by_hand(new, old) | _not_surveyed(new, old)).items():
        lake = lake.with_value(place, value)
    own_rate = lake.baseline.capture_rate != new.baseline.capture_rate
    entered = Entered(
        **(old.entered or Entered()).model_dump(include=_SIZE_AND_SOURCES),
        fishing_from="capture_rate" if own_rate else "survey",
    )
    try:
        lake = from_forms(lake.with_value("entered", entered), entered)
        return FisheryScenario.check(lake.to_dict()).as_opened()
    except ScenarioError as error:
        raise ScenarioError(
            f"The new fit does not agree with what you entered on the rules page. {error}"
        ) from None


def _source(lake: FisheryScenario) -> tuple[str, str | None]:
    assert lake.survey
    return lake.survey.title.partition(" (")[0], lake.species


def _changed_by_hand(new: FisheryScenario, old: FisheryScenario) -> dict[str, object]:
    """The values that the user changed on the rules page, unless the new fit changes them too."""
    assert old.survey
    assert new.survey
    found: dict[str, object] = {
        f"baseline.{key}": mine
        for key, mine in old.baseline
        if mine != (carried := getattr(old.survey.rule, key)) == getattr(new.baseline, key)
    }
    for place, (carried, _) in old.survey.origins.items():
        mine, (now, origin) = attrgetter(place)(old), new.survey.origins.get(place, (0, "assumed"))
        if not old.survey.gave(place, mine) and (origin == "assumed" or now == carried):
            found[place] = mine
    if (old.entered or Entered()).fishing_from == "survey":
        found.pop("baseline.capture_rate", None)
    return found


def _not_surveyed(new: FisheryScenario, old: FisheryScenario) -> dict[str, object]:
    """The user's entries for what a survey cannot see.

    The exception is a compensation that the new fit raised, so that a lake with few spawners lasts.
    """
    theirs, mine = new.plausible or ALL_ASSUMED, old.plausible or ALL_ASSUMED
    assumed = [key for key in theirs.assumed if key not in _NOT_SURVEYED]
    assumed += [key for key in mine.assumed if key in _NOT_SURVEYED]
    ranges = {key: getattr(mine, key) for key in (*_NOT_SURVEYED, "count", "seed")}
    found: dict[str, object] = {
        "plausible": theirs.model_copy(update=ranges | {"assumed": assumed})
    }
    if new.recruitment == Recruitment():
        found["recruitment"] = old.recruitment
    if (old.entered or Entered()).size_from == "recruits":
        found["recruits"] = old.recruits
    return found
