"""The unit in which a page gives catch per effort."""

import re
from typing import NamedTuple

from fishdash.scenario.survey.sets import heading_words


class EffortUnit(NamedTuple):
    """Catch is shown as fish per `name`, which is `size` units of the survey's column of effort."""

    name: str
    size: float = 1


UNNAMED = EffortUnit("unit of effort")
_BY_WORDS = {
    # An electrofisher's clock counts seconds, but its catch is always reported by the hour.
    "s|secs?|seconds?": EffortUnit("hour", 3600),
    "mins?|minutes?": EffortUnit("minute"),
    "h|hrs?|hours?": EffortUnit("hour"),
    "nights?": EffortUnit("night"),
}


def effort_unit(heading: str | None) -> EffortUnit:
    """The one unit that the heading names, if it does. With no such column, each set is a unit."""
    if heading is None:
        return EffortUnit("set")
    # The s of "Net(s)" is a plural.
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=\w)\(s\)", "", heading_words(heading)))
    named = [unit for k, unit in _BY_WORDS.items() if any(re.fullmatch(k, w) for w in words)]
    # "Hours x 100" and "100 m net nights" are multiples of a unit.
    is_plain = len(named) == 1 and not re.search(r"\d|\bper\b|/", heading)
    if not is_plain:
        return UNNAMED
    gear = next((each for each in ("net", "trap", "hook", "angler") if each in words), "")
    return named[0]._replace(name=f"{gear} {named[0].name}".strip())
