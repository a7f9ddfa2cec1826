"""The files that a page hands out."""

import re
from urllib.parse import quote

from fishdash.scenario import files
from fishdash.scenario.base import Result, Scenario
from fishdash.tables.catalogue import MAIN_TABLES
from fishdash.tables.write import to_csv
from fishdash.ui.page import File, Page
from fishdash.ui.protocol import Posted
from fishdash.ui.replies import Reply, as_reply
from fishdash.ui.request import Request


def download(request: Request) -> Reply:
    """The numbers of the request's `chart`, the `file` that it names, or else its scenario."""
    scenario = request.page.completed(request.scenario())
    file = _make(request.page, scenario, request.fields)
    stem = re.sub(r"\W+", "-", scenario.name.lower())[:60].strip("-") or "scenario"
    headers = {"X-File-Name": quote(stem + file.name), "Content-Disposition": "attachment"}
    if file.figures is None:
        return file.content, headers | {"Content-Type": "application/octet-stream"}
    return as_reply({"html": file.content.decode(), "figures": file.figures}, headers)


def _make(page: Page[Result], scenario: Scenario, fields: Posted) -> File:
    key, name = fields.chart, fields.file
    if name == "template":
        return File("-table.csv", to_csv(MAIN_TABLES[scenario.model].template(scenario)).encode())
    if not key and not name:
        return File(".json", files.to_json(scenario).encode())
    result = page.run(scenario, fields.job)
    if key:
        return File(f"-{key}.csv", to_csv(page.chart(key).table(result)).encode())
    link = f"{fields.address}#s={files.to_link(scenario)}"
    return page.files[name](result, link)
