"""The tables and sentences on catch per effort, on all the species, and on the years."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from fishdash.figures.format import number, size
from fishdash.figures.survey.intervals import Shown
from fishdash.model.survey.estimate import Estimate
from fishdash.model.survey.trend import FEWEST_YEARS
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.errors import quote, shorten
from fishdash.scenario.survey.catches import MEASURES, MOST_GROUPS, Catch, Catches
from fishdash.scenario.survey.effort_units import UNNAMED
from fishdash.scenario.survey.result import SurveyResult
from fishdash.scenario.survey.sampling_cautions import trend_text
from fishdash.ui.controls import aria, data

_RATE = Shown("Catch per effort", digits=3)


def _text(key: str, found: Estimate | None) -> str:
    if not found:
        return "–"
    return _RATE.text(found) if key == "cpue" else Shown(key, "%").text(found).replace("%", "")


def has_cpue(result: SurveyResult) -> bool:
    return bool(result.chosen.sets) and any(each.cpue for each in result.catches.by_gear.values())


def cpue_sentence(result: SurveyResult) -> str:
    """It is empty unless there is one figure to give."""
    if not has_cpue(result) or not (catch := result.catches.by_gear.get("")):
        return ""
    found, per = catch.shown["cpue"], result.catches.unit.name
    span = f" ({_RATE.span(found)})" if _RATE.span(found) else ""
    return f"The catch is {_RATE.value(found.value)} fish per {per}{span}."


def cpue_table(result: SurveyResult) -> TextTable:
    rows, scale = [], result.catches.unit.size
    for gear, catch in result.catches.by_gear.items():
        for key, own in catch.cpue.items():
            found = own._replace(mean=scale * own.mean, se=scale * own.se)
            name = "All sizes"
            if key != "all":
                name = f"{key.title()}, from {size(catch.size_classes[key], result.units)}"
            error = number(found.se, 2) if found.sets > 1 else "–"
            name = f"{shorten(gear)}: {name}" if gear else name
            rows.append([name, _RATE.text(found.estimate), error, f"{found.sets:,}"])
    return ["Fish", "Mean (90% interval)", "Standard error", "Sets"], rows


def _cpue_unit(result: SurveyResult) -> str:
    heading, unit = result.chosen.roles.get("effort"), result.catches.unit
    if heading is None:
        per = "set, since no effort is given"
    elif unit == UNNAMED:
        per = f"unit of {quote(heading)}"
    else:
        per = f"{unit.name}, from {quote(heading)}"
    return f"Catch per effort is in fish per {per}."


def cpue_note(result: SurveyResult) -> str:
    empty_nets = "A net or run that caught none counts as 0, as long as it is in the file."
    return f"{_cpue_unit(result)} {empty_nets}"


def _table(first: str, groups: Mapping[tuple[str, str], Catch]) -> TextTable:
    """A row for each name and gear. A measure that none of them has is left out."""
    keys = [key for key in MEASURES if any(key in each.measures for each in groups.values())]
    rows = [
        [
            f"{shorten(name)} ({shorten(gear)})" if gear else shorten(name),
            f"{each.fish.fish:,}",
            *(_text(key, each.shown.get(key)) for key in keys),
        ]
        for (name, gear), each in groups.items()
    ]
    return [first, "Fish measured", *(MEASURES[key] for key in keys)], rows


def _species(result: SurveyResult) -> dict[tuple[str, str], Catch]:
    found = result.catches.by_species
    return {(name, gear): each for name in found for gear, each in found[name].items()}


def species_table(result: SurveyResult) -> TextTable:
    return _table("Species", _species(result))


def species_note(result: SurveyResult) -> str:
    parts = ["Ranges are 90% intervals."]
    if any(each.cpue for each in _species(result).values()):
        parts.append(_cpue_unit(result))
    if any(not each.scenario.species for each in _species(result).values()):
        parts.append("A species whose name or code is not known has no PSD or relative weight.")
    if result.scenario.fork_to_total:
        parts.append("The one conversion from fork length is used for every species.")
    if len(result.catches.by_species) == MOST_GROUPS:
        parts.append(f"Only the {MOST_GROUPS} commonest are listed.")
    return " ".join(parts)


def _cell(text: str) -> Component:
    """The interval is kept whole, and a phone puts it under its value."""
    value, bracket, interval = text.partition(" (")
    return html.Td([value, html.Span(bracket + interval)] if interval else value)


def species_buttons(result: SurveyResult) -> Component:
    """The table of species, in which each row has a button that opens it."""
    headings, texts = species_table(result)
    rows = []
    for (species, _), (name, *cells) in zip(_species(result), texts, strict=True):
        opens = html.Button(
            name,
            type="button",
            **data(action="act", act="open_species", value=f"={species}"),
            **aria(label=f"Open {name}", current=str(result.catches.is_open(species)).lower()),
        )
        rows.append(html.Tr([html.Th(opens, scope="row"), *map(_cell, cells)]))
    head = html.Thead(html.Tr([html.Th(each, scope="col") for each in headings]))
    return html.Table([head, html.Tbody(rows)], className="species-table")


def years_table(result: SurveyResult) -> TextTable:
    found = result.catches.by_year
    return _table(
        "Year", {(f"{y:.0f}", gear): each for gear in found for y, each in found[gear].items()}
    )


def trend_sentence(result: SurveyResult) -> str:
    """It stands beside the table of all the species, so it says which of them it is about."""
    catches = result.catches
    if not catches.by_species:
        return _trends(catches)
    species = next(filter(catches.is_open, catches.by_species), "")
    return f"{shorten(species)}: {_trends(catches)}" if species else _trends(catches)


def _trends(catches: Catches) -> str:
    if catches.trends:
        return " ".join(map(trend_text, catches.trends))
    if catches.pools_lakes:
        return "Several waters are pooled, so no trend is looked for. Pick one."
    if all(len(years) < FEWEST_YEARS for years in catches.by_year.values()):
        return f"A trend is looked for only in {FEWEST_YEARS} years or more."
    return "No large, steady trend is clear over the years."
