"""Numbers with the digits that a reader wants."""

import math
import re
from collections.abc import Iterable

from fishdash.scenario.units import Units

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits: 61.3, 27,300, 0.00228, 1.5×10⁻⁹."""
    if not math.isfinite(value):
        return "undefined"
    rounded = float(f"{value:.{digits}g}")
    if rounded and not 1e-4 <= abs(rounded) < 1e9:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):g}×10{superscript(int(exponent))}"
    else:
        text = f"{rounded + 0.0:,.12g}"
    return text.replace("-", "−")


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPT)


def against_one(value: float, places: int = 3) -> str:
    """With enough decimals to show which side of 1 it is on: 1.149, but 1.00051."""
    if value >= 1000:
        return number(value, 4)
    gap = abs(value - 1)
    if gap > 1e-12:
        places = max(places, 1 - math.floor(math.log10(gap)))
    return f"{value:.{places}f}"


def years_text(years: float) -> str:
    """Such as "0.5 years" or "1 year"."""
    return f"{number(years, 2)} year{'' if number(years, 2) == '1' else 's'}"


def per_cent(share: float, digits: int = 2) -> str:
    """14%, 3.2% or 99.7%; never 0% or 100% for a share that is not."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1 - 1e-12:
        return "over 99.9%"
    return number(100 * share, 3 if share > 0.99 else digits) + "%"


def mass(grams: float, units: Units) -> str:
    return f"{number(grams / units.grams)}\u00a0{units.mass}"


def size(mm: float, units: Units) -> str:
    return f"{number(mm / units.mm)}\u00a0{units.length}"


def size_in_words(mm: float, units: Units, digits: int = 3) -> str:
    """For a sentence, where "15 in" would be misread: "15 inches", or "380 mm"."""
    return (
        f"{number(mm / units.mm, digits)}\u00a0{'inches' if units.length == 'in' else units.length}"
    )


def years(count: float) -> str:
    text = number(count, 2)
    return "1 year" if text == "1" else f"{text} years"


def with_article(name: str) -> str:
    """For a name that starts with a number: "a 10 in minimum", but "an 8 in minimum"."""
    return f"{'an' if re.match(r'8|1[18]([^0-9]|$)', name) else 'a'} {name}"


def listed(parts: Iterable[str], last: str = "and") -> str:
    *most, final = parts
    return f"{', '.join(most)} {last} {final}" if most else final
