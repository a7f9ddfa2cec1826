"""What a user does beyond editing one value: opening, uploading, pasting, clicking and pressing."""

import base64
import re
from collections.abc import Sequence
from typing import Any

from fishdash.scenario import catalogue, files
from fishdash.scenario.base import Scenario
from fishdash.scenario.errors import ScenarioError, first_few
from fishdash.scenario.jobs import Progress
from fishdash.tables.catalogue import main_table
from fishdash.tables.cells import read_block
from fishdash.tables.upload import PASTED, Upload, short_path
from fishdash.ui.importing import previewed, upload_of
from fishdash.ui.page import Done, Message, Page


def perform(
    page: Page[Any], scenario: Scenario, action: Message, stale: bool, progress: Progress
) -> dict[str, Any]:
    """The action's part of the reply. If `stale`, the scenario is the last good one."""
    name = short_path(str(action.get("name", "")))
    try:
        match action:
            case {"act": "example", "value": key}:
                failure = "Could not open the example"
                return {"opened": catalogue.load_preset(key).as_opened()}
            case {"link": str(link)}:
                failure = "Could not open the link"
                return {"opened": files.from_link(link).as_opened()}
            case {"file": str(content)}:
                failure = f"Could not open {name}"
                return {"opened": files.from_json(base64.b64decode(content)).as_opened()}
            case {"tables": list()}:
                failure = f"Could not read {name}"
                upload = upload_of(action, main_table(scenario.model).limits, progress)
                if action.get("preview"):
                    return {"preview": previewed(scenario, upload)}
                return _read(scenario, upload, f"Read {name}")
            case {"paste": str(text)}:
                failure = "Could not paste that"
                return _paste(scenario, text, action)
        failure = "Could not do that"
        if stale:
            raise ScenarioError("First mend the entry that is marked in red.")
        return _done(_pages_own(page, scenario, action))
    except ScenarioError as error:
        # In a file, the key is the place; on the page, the message names the control.
        in_file = "link" in action or "file" in action
        lines = first_few([str(each) if in_file else each.message for each in error.problems])
        return {"notice": _notice([failure, *lines, "Your work is unchanged."]) | {"bad": True}}


def own_name(scenario: Scenario) -> dict[str, Any]:
    """An example that is given the user's data loses its name, and so its question and advice."""
    if all(preset.name != scenario.name for preset in catalogue.PRESETS.values()):
        return {}
    return {"name": "My own data"} | dict.fromkeys({"question"} & set(scenario.to_dict()))


def _read(scenario: Scenario, upload: Upload, title: str) -> dict[str, Any]:
    changes, notes = main_table(scenario.model).read(scenario, upload, on_page=True)
    return _done(Done(own_name(scenario) | changes, [title, *notes]))


def _pages_own(page: Page[Any], scenario: Scenario, action: Message) -> Done:
    result = scenario.run()
    if "click" not in action:
        return page.actions[action["act"]](result, action.get("value"))
    on_click = page.chart(action["click"]).on_click
    return Done(on_click(result, action["x"], action["y"]) if on_click else {})


def _paste(scenario: Scenario, text: str, action: Message) -> dict[str, Any]:
    """A block of numbers that fits goes back to be placed. Anything else may be a whole table."""
    files.check_size(content := text.encode(errors="replace"))
    mark, (rows, columns) = action.get("decimal"), action["room"]
    try:
        block, assumed = read_block(text, mark, bool(action.get("gaps")))
        if len(block) > rows or len(block[0]) > columns:
            raise ScenarioError(
                f"It is {len(block)} rows by {len(block[0])} columns, and from that cell "
                f"there is room for {rows} by {columns}."
            )
    except ScenarioError:
        # Bare numbers replace the whole table only if they were pasted at its corner.
        bare = not re.search(r"[^\W\d_eE]", text)
        if not action.get("main") or (bare and (action["row"] or action["column"] > 0)):
            raise
        preview = previewed(scenario, Upload([(PASTED, content)], action["part"], mark))
        # A slip in a block of numbers is better told of at once than offered as a table.
        has_headings = len(re.findall(r"[^\W\d_]+", text.strip().partition("\n")[0])) > 1
        is_asked = any(part["questions"] for part in preview["parts"])
        if not (preview["ready"] or has_headings or is_asked):
            raise
        table = {"name": PASTED, "content": base64.b64encode(content).decode()}
        return {"preview": preview, "tables": [table]}
    point = ["Points were read as decimal points", f"{assumed}, as your browser's language has it."]
    return {"block": block} | ({"notice": _notice(point)} if assumed else {})


def _done(done: Done) -> dict[str, Any]:
    if done.page and not done.opens:
        return {"handed": {"path": done.page, "changes": done.changes, "notice": done.notice}}
    if done.opens:
        return {"opened": catalogue.parse(done.opens), "path": done.page}
    return {"changes": done.changes} | ({"notice": _notice(done.notice)} if done.notice else {})


def _notice(texts: Sequence[str]) -> dict[str, Any]:
    return {"title": texts[0], "lines": texts[1:]}
