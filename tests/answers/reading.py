"""The scenarios in tests/data/answers, and reading a page as its user does."""

import json
import re

from tests.support import DATA
from tests.ui.client import shown

_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def scenario(name):
    return json.loads((DATA / "answers" / f"{name}.json").read_bytes())


def _words(part):
    if isinstance(part, list):
        return " | ".join(map(_words, part))
    if isinstance(part, dict):
        inner = part.get("props", part)
        table = [inner["head"], inner["body"]] if "body" in inner else ""
        return _words(inner.get("children") or inner.get("data") or table)
    return str(part).replace("\u00a0", " ")


def page(values, name):
    """The text of each named part of a page."""
    props = shown(values, page=name)["props"]
    return {key: _words(each) for key, each in props if isinstance(key, str)}


def numbers(text):
    found = re.findall(r"(\d[\d,]*(?:\.\d+)?)(?:×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?", text)
    return [float(f"{x.replace(',', '')}e{power.translate(_POWERS) or 0}") for x, power in found]


def notes(result):
    return " ".join(result["notes"])
