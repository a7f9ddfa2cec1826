"""Replies that hold arrays and Dash components, sent whole or a line at a time."""

import logging
import zlib
from collections.abc import Iterable, Iterator
from typing import Any

import flask
import numpy as np

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.files import strict_json
from fishdash.ui.page import Message

_log = logging.getLogger("fishdash")


def as_response(reply: Message) -> flask.Response:
    return flask.Response(strict_json(reply, _plain), mimetype="application/json")


def failure(error: Exception) -> Message:
    """What the user is told. Only the log gets the details of a fault of ours."""
    if isinstance(error, ScenarioError):
        return {"failure": str(error)}
    _log.error("A request failed", exc_info=error)
    return {"failure": "fishdash met a fault of its own. Your entries are safe; try Undo."}


def as_lines(parts: Iterator[Message]) -> Iterator[bytes]:
    """A line of JSON for each part, ending with a failure if there is one."""
    try:
        for part in parts:
            yield strict_json(part, _plain) + b"\n"
    except Exception as error:
        yield strict_json(failure(error)) + b"\n"


def streamed(lines: Iterable[bytes]) -> flask.Response:
    """Each line leaves as soon as it is made, which compressing the whole would prevent."""
    headers = {"X-Accel-Buffering": "no"}
    if flask.request.accept_encodings["gzip"]:
        lines, headers["Content-Encoding"] = _compressed(lines), "gzip"
    return flask.Response(lines, mimetype="application/x-ndjson", headers=headers)


def _compressed(lines: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(1, wbits=31)
    for line in lines:
        yield packer.compress(line) + packer.flush(zlib.Z_SYNC_FLUSH)
    yield packer.flush()


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()
