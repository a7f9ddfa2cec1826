"""The table of likely typing errors, and what became of the file's other rows."""

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import listed, number
from fishdash.model.survey.slips import KINDS
from fishdash.scenario.errors import quote
from fishdash.scenario.survey.choosing import some_of
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.units import SIZES
from fishdash.ui.controls import aria, data

_MOST_LISTED = 60


def note(result: SurveyResult) -> str:
    count, out = len(result.slips), int(result.slips.left_out.sum())
    if not count:
        return "No length, weight or age stands out from the rest."
    first = f" The first {_MOST_LISTED} are listed." * (count > _MOST_LISTED)
    return (
        f"{count:,} {'rows stand' if count > 1 else 'row stands'} out, with {out or 'none'} left "
        f"out. Rows are numbered as in your file, and values are in its units.{first}"
    )


def table(result: SurveyResult) -> list[Component]:
    slips, scenario = result.slips, result.scenario
    long_unit, heavy_unit = scenario.length_unit or "mm", scenario.weight_unit or "g"

    def length(mm: float) -> str:
        return f"{number(mm / SIZES['length'][long_unit], 4)} {long_unit}"

    def weight(grams: float, digits: int) -> str:
        return f"{number(grams / SIZES['mass'][heavy_unit], digits)} {heavy_unit}"

    def row(k: int) -> Component:
        at, usual, long = int(slips.row[k]), slips.expected[k], length(slips.length[k])
        found = {
            "length": f"It is {long} long, and the next longest is {length(usual)}.",
            "age": f"It is aged {slips.age[k]:g}, and the next oldest is {usual:g}.",
            "weight": f"It weighs {weight(slips.weight[k], 5)}, but a fish of {long} weighs about "
            f"{weight(usual, 2)}.",
            "length at age": f"It is {long} at age {slips.age[k]:g}, not about {length(usual)}.",
        }[KINDS[slips.kind[k]]]
        verb = "Put back" if slips.left_out[k] else "Leave out"
        details = data(action="act", act="toggle_row", value=str(at)) | aria(
            label=f"{verb} row {at}"
        )
        toggle = html.Button(verb, type="button", **details)
        cells = [
            html.Th(result.chosen.rows.place(at), scope="row"),
            html.Td(found),
            html.Td(toggle),
        ]
        return html.Tr(cells, className="left-out" if slips.left_out[k] else "")

    rows = [row(k) for k in range(min(len(slips), _MOST_LISTED))]
    return [html.Table(html.Tbody(rows), className="slips")] * bool(rows)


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
        f"Dropped for having no length: {chosen.unmeasured:,} rows." * bool(chosen.unmeasured),
        f"Left out by you: {len(scenario.left_out):,} rows." * bool(scenario.left_out),
        f"Not counted as mature or immature: {some_of(chosen.unknown_stages)}. Set them under "
        "Maturity." * bool(chosen.unknown_stages),
        "The fish stay in this browser, and go in the file that Save makes. The server keeps "
        "nothing, and a link carries only the fitted lake.",
    ]
    return list(filter(None, lines))
