"""HTML as Dash sends it, for words that change with every edit.

Dash's own components are slow to make, and would only be turned into this.
"""

from typing import Any

Element = dict[str, Any]


def element(tag: str, children: object = None, kind: str = "", **props: object) -> Element:
    """`tag` is as in `dash.html`, and `kind` is its class."""
    given = {"children": children, **({"className": kind} if kind else {}), **props}
    return {"type": tag, "namespace": "dash_html_components", "props": given}
