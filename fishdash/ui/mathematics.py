"""What a page's mathematics is written with: formulas as text, and small matrices."""

import re
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.model.numerics import Floats
from fishdash.ui.cards import plain_table

MOST_WRITTEN_OUT = 12


def formula(text: str) -> Component:
    """`_{…}` is a subscript and `^{…}` a superscript."""
    parts = re.split(r"([_^]\{.*?\})", text)
    marked = {"_{": html.Sub, "^{": html.Sup}
    children = [marked[p[:2]](p[2:-1]) if p[:2] in marked else p for p in parts if p]
    return html.P(children, className="equation")


def section(title: str, words: str, *formulas: str) -> Component:
    return html.Div([html.H3(title), html.P(words), *map(formula, formulas)])


def written_matrix(
    title: str, matrix: Floats, rows: Sequence[str], columns: Sequence[str] | None = None
) -> Component:
    """A large matrix is cut down to its first rows and columns."""
    most, columns = MOST_WRITTEN_OUT + 1, columns or rows
    body = [
        [row, *(number(x, 4) if x else "·" for x in values[:most])]
        for row, values in zip(rows[:most], matrix[:most], strict=True)
    ]
    cut = f" (the first {most} of {len(rows)})" if len(rows) > most else ""
    table = plain_table(["to \\ from", *columns[:most]], body)
    return html.Div([html.H3(title + cut), table], className="numbers")
