"""What the user has entered on the rules page, and a newly fitted lake with those entries in it.

Nothing here judges whether two surveys are of one lake. Only the user knows, so the page asks.
"""

from operator import attrgetter

from fishdash.scenario.fishery.entered import Entered, from_forms
from fishdash.scenario.fishery.events import SurvivalChange
from fishdash.scenario.fishery.inputs import FisheryGoal, YearClasses
from fishdash.scenario.fishery.plausible import ALL_ASSUMED, Plausible
from fishdash.scenario.fishery.result import FisheryScenario
from fishdash.scenario.fishery.rule import ASSUMED_TRIPS, AnglingRule, TodaysRule

Entries = dict[str, object]
"""Values by their place in a fishery, such as "baseline.stocked"."""

_NOT_FITTED = {
    "name": "",
    "question": "",
    "events": [],
    "survival_change": SurvivalChange(),
    "goal": FisheryGoal(),
    "horizon": None,
    "uncertainty": YearClasses(),
    "recruitment": None,
    "crowding": 0,
    "trips": ASSUMED_TRIPS,
    "large_length": None,
    "recruit_age": 0,
}
"""The keys of which a survey says nothing, each with what it means when it is empty."""
_NOT_SURVEYED = "compensation", "crowding"
"""The unknowns of which it says nothing."""


def earlier_entries(
    new: FisheryScenario, old: FisheryScenario, example: FisheryScenario | None
) -> Entries:
    """The user's entries in the `old` lake that would change the `new` one.

    An entry is what differs from the lake as it first came, from a survey or as an `example`. It
    gives way where the survey page now fits or is given another value.
    """
    first = _as_carried(new, old) if old.survey else example or new
    found: Entries = {}
    for key, empty in _NOT_FITTED.items():
        mine, *others = (getattr(lake, key) or empty for lake in (old, first, new))
        if mine not in others:
            found[key] = getattr(old, key)
    if _rules(old) not in (_rules(first), _rules(new), []):
        found |= {"management": old.management, "comparisons": old.comparisons}
    ranges = _with_own_ranges(new, old)
    if ranges not in (_with_own_ranges(new, first), _with_own_ranges(new, new)):
        found["plausible"] = ranges
    return found | _changed_by_hand(new, old, first) | _size_and_sources(old, first)


def with_entries(new: FisheryScenario, entries: Entries) -> FisheryScenario:
    """It raises ScenarioError if they do not agree with the new lake."""
    lake = new.with_value("entered", new.entered or Entered())
    for place, value in entries.items():
        lake = lake.with_value(place, value)
    if "management" not in entries:
        # The rule that is offered differs from today's only in its length limit.
        for key in ("bag_limit", "stocked"):
            lake = lake.with_value(f"management.{key}", getattr(lake.baseline, key))
    if "baseline.capture_rate" in entries:
        lake = lake.with_value("entered.fishing_from", "capture_rate")
    lake = from_forms(lake, lake.entered or Entered())
    return FisheryScenario.check(lake.to_dict()).as_opened()


def _as_carried(new: FisheryScenario, old: FisheryScenario) -> FisheryScenario:
    """The `old` lake, unchecked, as its survey gave it. What no survey sets is as in the `new`."""
    assert old.survey
    lake = new.with_value("baseline", old.survey.rule)
    for place, (value, _) in old.survey.origins.items():
        lake = lake.with_value(place, value)
    if offered := (old.entered or Entered()).offered:
        keep = {"keep": [[offered.minimum, None]]}
        same = lake.baseline.model_dump(include={"bag_limit", "stocked"})
        lake = lake.with_value("management", AnglingRule.model_validate(keep | same))
        for key in ("name", "recruitment", "trips", "uncertainty"):
            lake = lake.with_value(key, getattr(offered, key))
    return lake


def _rules(lake: FisheryScenario) -> list[dict[str, object]]:
    """Each rule to try, as what it changes of today's, and with its length limit."""
    today, *rules = (lake.in_full(rule) for rule in lake.rules().values())
    changes = [{k: v for k, v in rule if k != "name" and v != getattr(today, k)} for rule in rules]
    return [
        changed | {"name": rule.name, "keep": rule.keep}
        for changed, rule in zip(changes, rules, strict=True)
    ]


def _with_own_ranges(new: FisheryScenario, old: FisheryScenario) -> Plausible:
    """The `new` lake's ranges for what a survey sees, and the `old` lake's for the rest."""
    theirs, mine = new.plausible or ALL_ASSUMED, old.plausible or ALL_ASSUMED
    assumed = [key for key in theirs.assumed if key not in _NOT_SURVEYED]
    assumed += [key for key in _NOT_SURVEYED if key in mine.assumed]
    ranges = {key: getattr(mine, key) for key in (*_NOT_SURVEYED, "count", "seed")}
    return theirs.model_copy(update=ranges | {"assumed": assumed})


def _changed_by_hand(new: FisheryScenario, old: FisheryScenario, first: FisheryScenario) -> Entries:
    """The entries among today's rule and the values that a survey fills in."""
    assert new.survey
    is_open = {
        f"baseline.{key}": value == getattr(TodaysRule(), key) for key, value in new.baseline
    } | {place: origin == "assumed" for place, (_, origin) in new.survey.origins.items()}
    found: Entries = {}
    for place, is_left_open in is_open.items():
        mine, was, now = map(attrgetter(place), (old, first, new))
        if mine not in (was, now) and (is_left_open or (old.survey and now == was)):
            found[place] = mine
    found.pop("recruits", None)
    if (old.entered or Entered()).fishing_from == "survey":
        found.pop("baseline.capture_rate", None)
    return found


def _size_and_sources(old: FisheryScenario, first: FisheryScenario) -> Entries:
    mine, was = old.entered or Entered(), first.entered or Entered()
    found: Entries = {
        f"entered.sources.{key}": note
        for key, note in mine.sources
        if note.strip() and note != getattr(was.sources, key)
    }
    return found if _size(old) == _size(first) else found | _size(old)


def _size(lake: FisheryScenario) -> Entries:
    """What gives the lake's size. It is empty if that is not known."""
    forms = lake.entered or Entered()
    places = {
        "recruits": ["recruits"],
        "harvested": ["entered.fish"],
        "fish": ["entered.fish", "entered.counted_from"],
        "yield": ["entered.mass"],
        "biomass": ["entered.mass"],
    }.get(forms.size_from or "")
    return (
        {each: attrgetter(each)(lake) for each in ("entered.size_from", *places)} if places else {}
    )
