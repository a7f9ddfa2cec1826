"""A dip or a peak in biomass and the return from it, in words, over the plausible lakes."""

import math

import numpy as np

from fishdash.figures.format import per_cent
from fishdash.model.management.uncertainty import QUANTILES
from fishdash.model.numerics import Floats
from fishdash.scenario.fishery.outlook import Course, PlausibleOutlook


def points(values: Floats) -> list[float]:
    """The 5%, 50% and 95% points, of values that may be inf."""
    return np.quantile(values, QUANTILES, method="nearest").tolist()


def share_of_lakes(share: float) -> str:
    return {0.0: "none", 1.0: "all"}.get(share, per_cent(share))


def span(shares: Floats) -> str:
    """Such as "12% to 40%", for shares that are not negative."""
    low, _, high = (min(round(100 * x), 99) if x < 1 else round(100 * x) for x in points(shares))
    if high - low <= 2:
        return f"about {(low + high + 1) // 2:,}%" if low != high else f"{low:,}%"
    return f"{low:,}% to {high:,}%" if low else f"up to {high:,}%"


def against_today(levels: Floats) -> str:
    """Such as "12% to 40% below today's"."""
    low, _, high = points(levels)
    if max(1 - low, high - 1) < 0.02:
        return "near today's"
    if high <= 1.005:
        return f"{span(np.maximum(1 - levels, 0))} below today's"
    if low >= 0.995:
        return f"{span(np.maximum(levels - 1, 0))} above today's"
    return f"between {1 - low:.0%} below and {high - 1:.0%} above today's"


def in_years(years: Floats) -> str:
    low, _, high = points(years)
    return f"in year {low:.0f}" if low == high else f"between years {low:.0f} and {high:.0f}"


def lasting(outlook: PlausibleOutlook, course: Course, values: Floats) -> Floats:
    """The values of the plausible lakes that do not collapse."""
    return outlook.drawn(values)[~outlook.drawn(course.collapses)]


def excursion(outlook: PlausibleOutlook, course: Course) -> str:
    """Such as "falls by 40% to 55%, and is lowest in year 2". It follows "biomass"."""
    size = span(np.maximum(course.excursion * (outlook.drawn(course.extreme) - 1), 0))
    verb, end = ("rises", "highest") if course.excursion > 0 else ("falls", "lowest")
    when = in_years(outlook.drawn(course.extreme_year))
    if when == "in year 0":
        return f"{verb} by {size} at once"
    first, _, last = points(outlook.drawn(course.extreme_year))
    return (
        f"{verb} by {size} at its {end}"
        if last - first > 10
        else f"{verb} by {size}, and is {end} {when}"
    )


def when_back(outlook: PlausibleOutlook, course: Course, row: int) -> str:
    """Such as "between years 6 and 19". It follows "is back", in the lakes that last."""
    years = lasting(outlook, course, course.back)
    if not points(years)[-1]:
        return "at once"
    # A lake that never leaves has no year in which it is back.
    _, middle, high = points(years := years[years > 0])
    if math.isfinite(high):
        return in_years(years)
    last = outlook.under(row).last_year
    if math.isinf(middle):
        return f"only after year {last}, if at all, in most lakes"
    late = per_cent(float(np.isinf(years).mean()))
    return f"around year {middle:.0f}, but not by year {last} in {late} of the lakes"


def back(outlook: PlausibleOutlook, course: Course, row: int) -> str:
    """The sentence on the return. It is empty if every lake collapses."""
    if not len(years := lasting(outlook, course, course.back)):
        return ""
    if not points(years)[-1]:
        return "That is under 5%."
    return f"It is back within 5% of today's {when_back(outlook, course, row)}."
