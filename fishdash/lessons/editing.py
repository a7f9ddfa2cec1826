"""A lesson taken apart into steps that stand alone, which a teacher can change and reorder.

recording.py makes a file of them again.
"""

from collections.abc import Collection, Mapping
from typing import Any

from fishdash.lessons.format import read_lesson
from fishdash.lessons.walk import walk
from fishdash.scenario import files


def taken_apart(
    content: bytes, pages: Mapping[str, str], parts: Mapping[str, Collection[str]]
) -> dict[str, Any]:
    """The lesson's `title` and `steps`. `pages` and `parts` are as for `walk`.

    Each step has what is `recorded` of it, with the model's numbers written into its words, and
    the `links` that open its two scenarios.
    """
    walked, steps = walk(content, pages, parts), []
    for written, step in zip(read_lesson(content).step, walked["steps"], strict=True):
        kept = "page", "kind", "ask", "explain", "choices", "point", "hold", "controls", "goal"
        show, watch = step["show"], step["watch"]
        if walked["whole_page"]:
            watch = [each for each in parts[step["page"]] if each not in ("answer", "reason")]
            show = [*show, *watch]
        recorded = {key: step[key] for key in kept} | {
            "before": step["pinned"],
            "after": files.from_link(step["after"]).to_dict(),
            "answer": -1 if step["answer"] is None else step["answer"],
            "show": show,
            "watch": watch,
            "claims": written.check,
            "measure": "",
            "relation": "about",
        }
        links = {end: step[end] for end in ("before", "after")}
        steps.append({"recorded": recorded, "links": links})
    return {"title": walked["title"], "steps": steps}
