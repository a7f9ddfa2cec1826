"""The table of likely typing errors, and what became of the file's other rows."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import listed, number
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.choosing import some_of
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.units import SIZES
from fishdash.ui.controls import aria, data

_MOST_LISTED = 60
PRIVACY = (
    "The fish stay in this browser, and go in the file that Save makes. The server keeps nothing, "
    "and a link carries only the fitted lake."
)


def note(result: SurveyResult) -> str:
    count, out = len(result.outliers), len(result.outliers) - len(result.suspect_rows)
    if not count:
        return "No length, weight or age stands out from the rest."
    first = f" The first {_MOST_LISTED} are listed." if count > _MOST_LISTED else ""
    return (
        f"{count:,} {'rows stand' if count > 1 else 'row stands'} out, with {out or 'none'} left "
        f"out. Rows are numbered as in your file, and values are in its units.{first}"
    )


def table(result: SurveyResult) -> list[Component]:
    odd, scenario = result.outliers, result.scenario
    long_unit, heavy_unit = scenario.length_unit or "mm", scenario.weight_unit or "g"

    def length(mm: float) -> str:
        return f"{number(mm / SIZES['length'][long_unit], 4)} {long_unit}"

    def weight(grams: float, digits: int) -> str:
        return f"{number(grams / SIZES['mass'][heavy_unit], digits)} {heavy_unit}"

    def row(k: int) -> Component:
        at, usual, long = int(odd.row[k]), odd.expected[k], length(odd.length[k])
        found = {
            "length": f"It is {long} long, and the next longest is {length(usual)}.",
            "age": f"It is aged {odd.age[k]:g}, and the next oldest is {usual:g}.",
            "weight": f"It weighs {weight(odd.weight[k], 5)}, but a fish of {long} weighs about "
            f"{weight(usual, 2)}.",
            "length at age": f"It is {long} at age {odd.age[k]:g}, not about {length(usual)}.",
        }[odd.kind[k]]
        verb, style = ("Put back", "left-out") if at in scenario.left_out else ("Leave out", "")
        action = data(action="act", act="toggle_row", value=str(at))
        toggle = html.Button(verb, type="button", **action, **aria(label=f"{verb} row {at}"))
        cells = [
            html.Th(result.chosen.rows.place(at), scope="row"),
            html.Td(found),
            html.Td(toggle),
        ]
        return html.Tr(cells, className=style)

    rows = [row(k) for k in range(min(len(odd), _MOST_LISTED))]
    return [html.Table(html.Tbody(rows), className="slips")] if rows else []


def what_was_read(result: SurveyResult) -> list[str]:
    chosen, scenario = result.chosen, result.scenario
    units = {"length": scenario.length_unit or "mm", "weight": scenario.weight_unit or "g"}
    columns = [
        f"{role} from {quote(heading)}" + (f" ({units[role]})" if role in units else "")
        for role, heading in chosen.roles.items()
    ]
    lines = [
        f"{scenario.source or 'The survey'}: {listed(columns)}.",
        f"Picked: {'; '.join(result.picked) or 'every fish'}.",
    ]
    if chosen.unmeasured:
        lines.append(
            f"Left out of sizes and ages, for having no length: {chosen.unmeasured:,} rows."
        )
    if scenario.left_out:
        lines.append(f"Left out by you: {len(scenario.left_out):,} rows.")
    if unknown := some_of(chosen.unknown_stages):
        lines.append(f"Not counted as mature or immature: {unknown}. Set them under Maturity.")
    return lines
