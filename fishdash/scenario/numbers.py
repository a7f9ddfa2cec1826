"""Numbers as people type them: 0.8, 0,8, 80%, 1,200,000 or 1.5e-5."""

import re
from decimal import Decimal
from typing import Literal

Mark = Literal[".", ","]

_LONGEST = 64
_SPACES = "\u00a0\u202f\u2009 "
_PARTS = re.compile(r"([+-]?)([0-9.,'’ ]*[0-9][.,]?)([eE][+-]?[0-9]{1,3})? ?(%?)")
_TIDY = str.maketrans(
    {
        "−": "-",
        **dict.fromkeys(_SPACES, " "),
        **dict(zip("０１２３４５６７８９．，％", "0123456789.,%", strict=True)),
    }
)


class NumberError(ValueError):
    """Its text completes the sentence 'The value is "…", '."""


def readings(text: str) -> dict[Mark, float]:
    """The number that `text` stands for under each decimal mark that makes sense of it."""
    if text.isdigit() and text.isascii() and len(text) <= _LONGEST:
        return {".": float(text), ",": float(text)}
    tidy = text.strip().translate(_TIDY)
    match = _PARTS.fullmatch(tidy) if len(tidy) <= _LONGEST else None
    if not match:
        return {}
    sign, digits, exponent, per_cent = match.groups("")
    found: dict[Mark, float] = {}
    marks: tuple[tuple[Mark, str], ...] = ((".", ","), (",", "."))
    for mark, other in marks:
        whole, _, fraction = digits.partition(mark)
        grouped = re.fullmatch(rf"[1-9]\d{{0,2}}([{other}'’ ])\d{{3}}(\1\d{{3}})*", whole)
        if (re.fullmatch(r"\d*", whole) or (grouped and not exponent)) and re.fullmatch(
            r"\d*", fraction
        ):
            number = Decimal(f"{sign}{re.sub(r'[^0-9]', '', whole)}.{fraction}{exponent}")
            found[mark] = float(number.scaleb(-2) if per_cent else number)
    return found


def parse_number(text: str) -> float:
    """One typed number. A lone point is a decimal point; a comma that could be either is not."""
    found = readings(text)
    if not found or re.search(r"\d \d", text):
        raise NumberError("which is not a number")
    if "," in text and len(set(found.values())) > 1:
        either = " or ".join(f"{value:.12g}" for value in found.values())
        raise NumberError(f"which could mean {either}; type one of those")
    return next(iter(found.values()))
