"""Replies that hold arrays and Dash components."""

from typing import Any

import flask
import numpy as np

from fishdash.scenario.files import strict_json
from fishdash.ui.page import Message


def as_response(reply: Message) -> flask.Response:
    return flask.Response(strict_json(reply, _plain), mimetype="application/json")


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value.to_plotly_json()
