"""The files that a page hands out."""

import re
from typing import Any
from urllib.parse import quote

import flask

from fishdash.scenario import catalogue, files
from fishdash.tables.write import to_csv
from fishdash.ui.live import Message
from fishdash.ui.page import Page


def download(page: Page[Any], request: Message) -> flask.Response:
    """The request's scenario as a file, or the numbers of the `chart` that it names."""
    scenario = catalogue.parse(request["scenario"])
    stem = re.sub(r"\W+", "-", scenario.name.lower())[:60].strip("-") or "scenario"
    if key := request.get("chart"):
        name, text = f"{stem}-{key}.csv", to_csv(page.chart(key).table(scenario.run()))
    else:
        name, text = f"{stem}.json", files.to_json(scenario)
    headers = {"X-File-Name": quote(name), "Content-Disposition": "attachment"}
    return flask.Response(text, mimetype="application/octet-stream", headers=headers)
