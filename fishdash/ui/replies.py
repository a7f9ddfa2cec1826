"""Replies that hold arrays and Dash components, sent whole or a line at a time."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.files import strict_json
from fishdash.scenario.jobs import KeptJob
from fishdash.ui.protocol import Message

Reply = tuple[bytes, dict[str, str]]
"""A whole reply's content and headers."""

JSON = {"Content-Type": "application/json"}


def as_reply(message: Message, headers: dict[str, str] | None = None) -> Reply:
    return strict_json(message, _plain), JSON | (headers or {})


def failure(error: Exception) -> Message:
    """What the user is told. Only the log gets the details of a fault of ours."""
    if isinstance(error, ScenarioError):
        return {"failure": str(error)}
    logging.getLogger("fishdash").error("A request failed", exc_info=error)
    return {"failure": "fishdash met a fault of its own. Your entries are safe; try Undo."}


def as_lines(parts: Iterator[Message | KeptJob | bytes]) -> Iterator[bytes]:
    """A line of JSON for each part that is not yet bytes, ending with a failure if there is one."""
    try:
        for part in parts:
            yield part if isinstance(part, bytes) else strict_json(part, _plain) + b"\n"
    except Exception as error:
        yield strict_json(failure(error)) + b"\n"


def _plain(value: Any) -> object:
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()
