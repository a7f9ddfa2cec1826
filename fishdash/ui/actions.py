"""What a user does beyond editing one value: opening, uploading, pasting, clicking and pressing."""

import base64
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Result, Scenario
from fishdash.scenario.errors import ScenarioError, first_few
from fishdash.scenario.jobs import Progress
from fishdash.tables.catalogue import main_table
from fishdash.tables.cells import read_block
from fishdash.tables.opening import open_scenario
from fishdash.tables.upload import PASTED, Upload, short_path
from fishdash.ui.importing import previewed, sheet_to_point_at, upload_of
from fishdash.ui.page import Done, Page
from fishdash.ui.protocol import Action, Asked, Elsewhere, Message, Notice


class Outcome(NamedTuple):
    """An action's part of the `reply`, and its `changes` to the scenario or the one it `opened`."""

    reply: Message
    changes: Mapping[str, Any] | None = None
    opened: Scenario | None = None


def perform(
    page: Page[Result], scenario: Scenario, action: Action, stale: bool, progress: Progress
) -> Outcome:
    """If `stale`, what is typed has problems, and `scenario` is the last good one."""
    name = short_path(str(action.name))
    try:
        match action:
            case Action(act="example"):
                failure = "Could not open the example"
                return _open(page, catalogue.load_preset(action.value).as_opened())
            case Action(link=str(link)):
                failure = "Could not open the link"
                return _open_json(page, files.link_content(link))
            case Action(file=str(content)):
                failure = f"Could not open {name}"
                return _open_json(page, base64.b64decode(content))
            case Action(tables=list()):
                failure = f"Could not read {name}"
                table = main_table(scenario.model)
                upload = upload_of(action, table.limits, progress)
                if action.pointing:
                    return Outcome({"sheet": sheet_to_point_at(upload, action.pointing)})
                if action.preview:
                    return Outcome({"preview": previewed(scenario, upload)})
                changes, notes = table.read(scenario, upload, on_page=True)
                return _done(page, Done(own_name(scenario) | changes, [f"Read {name}", *notes]))
            case Action(paste=str(text)):
                failure = "Could not paste that"
                return Outcome(_paste(scenario, text, action))
        failure = "Could not do that"
        if stale:
            raise ScenarioError("First mend the entry that is marked in red.")
        return _done(page, _pages_own(page, scenario, action))
    except ScenarioError as error:
        # In a file, the key is the place; on the page, the message names the control.
        in_file = action.link is not None or action.file is not None
        lines = first_few([str(each) if in_file else each.message for each in error.problems])
        lines.append("Your work is unchanged.")
        return Outcome({"notice": {"title": failure, "lines": lines, "bad": True}})


def own_name(scenario: Scenario) -> dict[str, Any]:
    """An example that is given the user's data loses its name, and so its question and advice."""
    if all(preset.name != scenario.name for preset in catalogue.PRESETS.values()):
        return {}
    return {"name": "My own data"} | dict.fromkeys({"question"} & set(scenario.to_dict()))


def _open_json(page: Page[Result], content: bytes) -> Outcome:
    scenario, notes = open_scenario(files.json_data(content))
    outcome = _open(page, scenario.as_opened())
    if notes:
        outcome.reply["notice"] = _notice(["Read the survey's rows", *notes])
    return outcome


def _pages_own(page: Page[Result], scenario: Scenario, action: Action) -> Done:
    result = scenario.run()
    if not action.click:
        return page.actions[action.act](result, action.value)
    on_click = page.chart(action.click).on_click
    return Done(on_click(result, action.x, action.y) if on_click else {})


def _paste(scenario: Scenario, text: str, action: Action) -> Message:
    """A block of numbers that fits goes back to be placed. Anything else may be a whole table."""
    files.check_size(content := text.encode(errors="replace"))
    mark, (rows, columns) = action.decimal, action.room
    try:
        block, assumed = read_block(text, mark, bool(action.gaps))
        if len(block) > rows or len(block[0]) > columns:
            raise ScenarioError(
                f"It is {len(block)} rows by {len(block[0])} columns, and from that cell "
                f"there is room for {rows} by {columns}."
            )
    except ScenarioError:
        # Bare numbers replace the whole table only if they were pasted at its corner.
        bare = not re.search(r"[^\W\d_eE]", text)
        if not action.main or (bare and (action.row or action.column > 0)):
            raise
        preview = previewed(scenario, Upload([(PASTED, content)], action.part, mark))
        # A slip in a block of numbers is better told of at once than offered as a table.
        has_headings = len(re.findall(r"[^\W\d_]+", text.strip().partition("\n")[0])) > 1
        is_asked = any(part["questions"] for part in preview["parts"])
        if not (preview["ready"] or has_headings or is_asked):
            raise
        encoded = base64.b64encode(content).decode()
        return {"preview": preview, "tables": [{"name": PASTED, "content": encoded}]}
    point = ["Points were read as decimal points", f"{assumed}, as your browser's language has it."]
    return {"block": block, "notice": _notice(point)} if assumed else {"block": block}


def _done(page: Page[Result], done: Done) -> Outcome:
    changes, notice, opens, path, asks = done
    if asks:
        answers = [(k, _elsewhere(catalogue.parse(v), path)) for k, v in asks.answers.items()]
        asked: Asked = {
            "title": asks.title,
            "lines": asks.lines,
            "items": asks.items,
            "answers": answers,
        }
        return Outcome({"question": asked})
    if opens:
        return _open(page, catalogue.parse(opens), path)
    if path:
        return Outcome({"handed": {"path": path, "changes": changes, "notice": notice}})
    return Outcome({"notice": _notice(notice)} if notice else {}, changes)


def _open(page: Page[Result], scenario: Scenario, path: str | None = None) -> Outcome:
    """Open it on this page, unless another page's `path` is given or it is of another model."""
    if path is None and scenario.model == page.model:
        return Outcome({}, opened=scenario)
    return Outcome({"elsewhere": _elsewhere(scenario, path)})


def _elsewhere(scenario: Scenario, path: str | None) -> Elsewhere:
    return {"model": scenario.model, "path": path, "link": files.to_link(scenario)}


def _notice(texts: Sequence[str]) -> Notice:
    return {"title": texts[0], "lines": texts[1:]}
