"""Everything on the survey page that changes with the scenario, but for the charts."""

from collections.abc import Mapping
from typing import Any

from dash import html

from fishdash.figures.format import number
from fishdash.figures.management.labels import limit_text
from fishdash.figures.theme import Theme
from fishdash.pages.management.updates import limit_controls, span_of_lengths
from fishdash.pages.survey import sentences, slips
from fishdash.pages.survey.edits import ALL
from fishdash.pages.survey.forms import OTHER_SPECIES, PICKERS
from fishdash.scenario.errors import shorten
from fishdash.scenario.species import CLASSES
from fishdash.scenario.survey.inputs import POOLED
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.cards import plain_table, reading
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props

_OPEN = {"fish": ["curve", "death"], "lake": ["death", "today"], "limits": ["death", "today"]}
_MOST_STAGES = 100


def updates(result: SurveyResult, theme: Theme) -> Props:
    tab, warning = result.view.tab, sentences.warning(result)
    reason = [
        html.P(sentences.basis(result)),
        *[html.P(warning, className="differs")] * bool(warning),
    ]
    texts: dict[str, Any] = {"answer": sentences.headline(result), "reason": reason}
    texts |= {key: reading(*each) for key, each in sentences.readings(result).items()}
    own = {"lake": _lake, "compare": _compare, "rows": _rows, "limits": _limits}.get(tab)
    return [
        *_children(texts),
        *_pickers(result),
        *_settings(result),
        ("folds", {"about": tab, "open": _OPEN.get(tab, [])}),
        ("carry", {"disabled": not result.lake}),
        *(own(result) if own else []),
    ]


def _children(texts: Mapping[str, object]) -> Props:
    return [(key, {"children": value}) for key, value in texts.items()]


def _listed(fish: Mapping[str, int]) -> dict[str, str]:
    return {f"={value}": f"{shorten(value)} ({count:,})" for value, count in fish.items()}


def _pickers(result: SurveyResult) -> Props:
    chosen, headings = result.chosen, result.pickable[:PICKERS]
    props = shown_only({f"if-pick-{k}": k < len(headings) for k in range(PICKERS)})
    for slot, heading in enumerate(headings):
        is_species, value = (
            heading == chosen.roles.get("species"),
            chosen.filter.get(heading, POOLED),
        )
        fish = chosen.values(heading, alone=is_species)
        value = next((each for each in fish if each.casefold() == value.casefold()), value)
        options = {ALL: "All species, pooled" if is_species else "All"} | _listed(fish)
        now = {
            "label": "Species" if is_species else shorten(heading[:1].upper() + heading[1:], 16),
            "data": select_options(options),
            "value": f"={value}" if value in fish else ALL,
            "searchable": len(fish) > 15,
        }
        props.append(({"act": f"pick_{slot}"}, now))
    return [*props, ({"act": "species"}, {"value": result.scenario.species or OTHER_SPECIES})]


def _settings(result: SurveyResult) -> Props:
    """An empty box shows in grey what is used in its place."""
    scenario, findings, lake, units = result.scenario, result.findings, result.lake, result.units
    span, decline = span_of_lengths(float(result.believed.length.max()), units), findings.decline
    lengths: dict[str, Any] = {f"{key}_length": findings.classes.get(key) for key in CLASSES}
    lengths |= {
        "bin_width": result.bin_width,
        "sampled_from": lake and lake.settings.sampled_from,
        "baseline.vulnerable_length": lake and lake.settings.vulnerable_length,
    }
    numbers: dict[str, Any] = {
        "natural_mortality": lake and lake.settings.natural_mortality,
        "oldest_age": lake and lake.settings.oldest_age,
        "catch_curve.first_age": decline and decline.first,
        "catch_curve.last_age": decline and decline.last,
    }
    props: Props = [
        (bound(place, kind), {"placeholder": "" if value is None else number(value / per)})
        for kind, per, values in (("length", units.mm, lengths), ("number", 1, numbers))
        for place, value in values.items()
    ]
    props += [
        (bound("sampled_from", "slider"), span),
        *limit_controls(span, scenario.baseline, "baseline"),
    ]
    for key in ("natural_mortality", "sampled_from") if lake else ():
        if lake and key in lake.assumed:
            props.append((bound(key, "slider"), {"value": getattr(lake.settings, key)}))
    stages = result.chosen.all_stages[:_MOST_STAGES]
    for key, values in zip(("mature", "immature"), result.chosen.stages, strict=True):
        guessed = {"value": values} if getattr(scenario, key) is None else {}
        props.append(
            (bound(key, "choice"), {"data": list(dict.fromkeys([*stages, *values]))} | guessed)
        )
    unknown = len(result.chosen.unknown_stages)
    texts = {
        "mortality-note": sentences.mortality_note(lake) if lake else "",
        "death-state": f"M {number(lake.settings.natural_mortality)}" if lake else "",
        "today-state": limit_text(scenario.baseline, units) or "no limit",
        "curve-state": f"ages {decline.first} to {decline.last}" if decline else "",
        "stages-state": f"{unknown} of its values not counted" * bool(unknown),
    }
    return [*props, *_children(texts), *shown_only({"if-staged": bool(stages)})]


def _lake(result: SurveyResult) -> Props:
    texts: dict[str, object] = {"no-lake": ""}
    if lake := result.lake:
        texts["estimates"] = plain_table(*sentences.estimates(result, lake))
        texts["why"] = sentences.why_they_differ(lake)
        texts["moved"] = plain_table(*sentences.if_different(result, lake))
    else:
        texts["no-lake"] = (
            f"No lake can be fitted, since {result.no_lake}. If you know the lake's growth from "
            "elsewhere, enter it on the page “Would a rule help?”."
        )
    return [*_children(texts), *shown_only({"if-fitted": bool(lake)})]


def _compare(result: SurveyResult) -> Props:
    (heading, sides), (finding, table) = result.compared, sentences.comparison(result)
    props = [*_children({"differences": finding}), *shown_only({"if-two": len(sides) == 2})]
    if len(sides) < 2:
        return props
    headings = select_options({f"={each}": shorten(each) for each in result.comparable})
    values = select_options(_listed(result.comparable[heading]))
    return [
        *props,
        ("two", {"children": plain_table(*table)}),
        ({"act": "compare_by"}, {"data": headings, "value": f"={heading}"}),
        *(
            ({"act": f"side_{k}"}, {"data": values, "value": f"={side}"})
            for k, side in enumerate(sides)
        ),
    ]


def _rows(result: SurveyResult) -> Props:
    texts = {
        "slips-note": slips.note(result),
        "slips": slips.table(result),
        "read": [html.Li(line) for line in slips.what_was_read(result)],
    }
    return [
        *_children(texts),
        ("leave-out", {"disabled": bool(result.slips.left_out.all())}),
        ("put-back", {"disabled": not result.scenario.left_out}),
    ]


def _limits(result: SurveyResult) -> Props:
    always = (
        "What no one survey can tell",
        "How far more spawners would give more young, and how far more fish would slow each "
        "other's growth. The rules page tries a range of both.",
        "Survey in the same way for many years.",
        False,
    )
    cards = [
        html.Section(
            [
                html.H2(title),
                html.P(finding),
                *[html.P([html.B("What to do: "), advice])] * bool(advice),
            ],
            className="card form" + " grave" * grave,
        )
        for title, finding, advice, grave in [*result.cautions, always]
    ]
    return _children({"cautions": cards})
