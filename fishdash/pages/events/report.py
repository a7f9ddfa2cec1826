"""What the changes to survival add to a fishery's report and workbook."""

from typing import NamedTuple

from fishdash.figures.draw import Figure
from fishdash.figures.events import over_time, sweep
from fishdash.figures.theme import LIGHT
from fishdash.pages.events import rules, sentences
from fishdash.pages.fishery import reach
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.tables.write import Columns


class Section(NamedTuple):
    first: bool
    """Whether it goes before the verdict on the rules."""
    answers: list[tuple[str, list[str]]]
    """A headline and its details, for today's rule and then for each other."""
    changes: TextTable
    comparison: TextTable
    notes: str = rules.NOTES


def section(result: FisheryResult, *, first: bool) -> Section | None:
    if not result.has_events:
        return None
    return Section(first, _answers(result), sentences.listing(result), rules.comparison(result))


def _answers(result: FisheryResult) -> list[tuple[str, list[str]]]:
    details = [miss.text for miss in reach.of_events(result)]
    if room := sentences.margins(result):
        details.append(
            f"Its margin, the share of every survival that could still be lost, is {room}."
        )
    details += [
        sentences.spared(result),
        sentences.what_decides(result),
        *sentences.warnings(result),
    ]
    answers = [(sentences.headline(result), details)]
    for row in range(1, len(result.managed.rules)):
        details = [miss.text for miss in reach.of_timing(result, row)]
        details += [rules.cost(result, row), rules.stocking(result, row)]
        answers.append((rules.headline(result, row), details))
    return [(headline, list(filter(None, details))) for headline, details in answers]


def charts(result: FisheryResult) -> dict[str, Figure]:
    if not result.has_events:
        return {}
    return {
        "The years ahead": over_time.trajectory_figure(result, LIGHT),
        "The same changes under each rule": over_time.rules_figure(result, LIGHT),
        "If every survival were cut": sweep.cut_figure(result, LIGHT),
    }


def sheets(result: FisheryResult) -> dict[str, Columns]:
    if not result.has_events:
        return {}
    tables = {
        "Survival changes": sentences.listing(result),
        "Rules, with them": rules.comparison(result),
    }
    return {
        **{
            name: {head: [row[k] for row in rows] for k, head in enumerate(heads)}
            for name, (heads, rows) in tables.items()
        },
        "Years ahead, with them": over_time.trajectory_table(result),
        "Each rule by year, with them": over_time.rules_table(result),
    }


def about(result: FisheryResult) -> dict[str, str]:
    if not result.has_events:
        return {}
    (headline, details), *_ = _answers(result)
    return {"If survival changes": " ".join([headline, *details])}
