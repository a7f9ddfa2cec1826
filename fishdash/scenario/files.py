"""Scenarios as files and links, and results as strict JSON."""

import base64
import json
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from fishdash.scenario.base import Scenario
from fishdash.scenario.catalogue import parse
from fishdash.scenario.errors import ScenarioError, quote

LARGEST_FILE = 10_000_000


def read_file(path: str | Path, largest: int = LARGEST_FILE) -> bytes:
    """A file's bytes, read no further than shows that it is too large."""
    try:
        with Path(path).open("rb") as file:
            return file.read(largest + 1)
    except OSError as error:
        raise ScenarioError(f"Cannot read {path}: {error.strerror}.") from None


def check_size(content: bytes, largest: int = LARGEST_FILE) -> None:
    if len(content) > largest:
        raise ScenarioError(f"The file is larger than the limit of {largest // 10**6} MB.")


def from_json(content: bytes) -> Scenario:
    return parse(json_data(content))


def json_data(content: bytes) -> object:
    """The JSON in a file's bytes: UTF-8, -16 or -32, with or without a byte-order mark."""
    check_size(content)
    if not content.strip():
        raise ScenarioError("The file is empty.")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats, parse_int=_integer)
    except UnicodeDecodeError as error:
        raise ScenarioError(
            f"The file is not UTF-8 text (byte {error.start + 1}). A scenario is a JSON file; "
            "if this is one, save it again as UTF-8."
        ) from None
    except json.JSONDecodeError as error:
        raise ScenarioError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno}: "
            f"{error.msg.removesuffix(' at')}."
        ) from None
    except RecursionError:
        raise ScenarioError("The file's lists and objects are nested too deeply.") from None


def to_json(scenario: Scenario) -> str:
    """A scenario file, with a line for each key."""
    lines = [
        f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in scenario.to_dict().items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def to_link(scenario: Scenario) -> str:
    """What follows `#s=` in a link: the JSON, compressed by zlib, in URL-safe base64."""
    return packed(orjson.dumps(scenario.to_dict()))


def packed(content: bytes) -> str:
    return base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip("=")


def from_link(text: str) -> Scenario:
    return from_json(link_content(text))


def link_content(text: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), LARGEST_FILE + 1)
    except (ValueError, zlib.error):
        content = b""
    check_size(content)
    if not unpacker.eof:
        raise ScenarioError("The link is cut short or damaged. Copy the whole of it again.")
    return content


def strict_json(value: object, plain: Callable[[Any], Any] = np.ndarray.tolist) -> bytes:
    """JSON in which arrays are lists, and NaN and infinities are null.

    `plain` converts what orjson does not know, which includes arrays with strides.
    """
    return orjson.dumps(value, default=plain, option=orjson.OPT_SERIALIZE_NUMPY)


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) < 300 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ScenarioError(f"The key {quote(key)} is given twice.")
        data[key] = value
    return data
