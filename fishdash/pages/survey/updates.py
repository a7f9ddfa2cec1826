"""Everything on the survey page that changes with the scenario, but for the charts."""

from collections.abc import Mapping

from dash import html

from fishdash.figures.format import number
from fishdash.figures.survey import years
from fishdash.figures.survey.fish import CHARTS
from fishdash.figures.survey.sides import COMPARED, chart_key
from fishdash.figures.theme import Theme
from fishdash.pages.management.updates import span_of_lengths
from fishdash.pages.survey import catches, outliers, published, questions, sentences
from fishdash.pages.survey.edits import ALL
from fishdash.pages.survey.forms import OTHER_SPECIES, PICKERS
from fishdash.scenario.errors import shorten
from fishdash.scenario.species import CLASSES
from fishdash.scenario.survey.catches import MEASURES
from fishdash.scenario.survey.cautions import Caution
from fishdash.scenario.survey.inputs import POOLED
from fishdash.scenario.survey.result import SurveyResult
from fishdash.ui.cards import plain_table, reading
from fishdash.ui.controls import bound, data, select_options, shown_only
from fishdash.ui.folds import changed_settings
from fishdash.ui.page import Props

_OPEN = {"lake": ["questions", "assumed"]}
_MOST_STAGES = 100
_ALWAYS = Caution(
    "What no one survey can tell",
    "How far more spawners would give more young, and how far more fish would slow each other's "
    "growth. The rules page tries a range of both.",
    "Survey in the same way for many years.",
)


def updates(result: SurveyResult, theme: Theme) -> Props:
    tab = result.view.tab
    texts: dict[str, object] = {"answer": sentences.headline(result), "reason": _reason(result)}
    texts |= {key: reading(*each) for key, each in sentences.readings(result).items()}
    own = {"fish": _fish, "lake": _lake, "compare": _compare, "rows": _rows, "limits": _limits}
    # An example comes with its questions answered. A user's own survey does not.
    is_own = not result.scenario.simulated
    opened = [*_OPEN.get(tab, []), *(["questions"] if is_own else [])]
    return [
        *_children(texts),
        *_pickers(result),
        *_settings(result),
        *questions.updates(result),
        *published.updates(result),
        ("folds", {"about": [tab, is_own], "open": opened}),
        *((key, {"disabled": not result.lake}) for key in ("carry", "carry-to-survival")),
        *own[tab](result),
    ]


def _reason(result: SurveyResult) -> list[html.P]:
    """A phone shows the lines that are `urgent` straight under the headline."""
    lines = [html.P(sentences.basis(result))]
    if asked := sentences.unanswered(result):
        show = html.Button(
            "Answer them", className="plain-button", type="button", **data(action="show-questions")
        )
        lines.append(html.P([asked, show], className="asking urgent"))
    if warning := sentences.warning(result):
        is_grave = bool(sentences.grave(result))
        lines.append(html.P(warning, className="differs urgent" if is_grave else "differs"))
    return lines


def _children(texts: Mapping[str, object]) -> Props:
    return [(key, {"children": value}) for key, value in texts.items()]


def _listed(fish: Mapping[str, int]) -> dict[str, str]:
    return {f"={value}": f"{shorten(value)} ({count:,})" for value, count in fish.items()}


def _pickers(result: SurveyResult) -> Props:
    chosen, headings = result.chosen, result.pickable[:PICKERS]
    props = shown_only({f"if-pick-{k}": k < len(headings) for k in range(PICKERS)})
    for slot, heading in enumerate(headings):
        is_species = heading == chosen.roles.get("species")
        value = chosen.filter.get(heading, POOLED)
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
    span, curve = (
        span_of_lengths(result.longest, units),
        findings.catch_curve,
    )
    lengths = {f"{key}_length": findings.size_classes.get(key) for key in CLASSES}
    lengths |= {
        "bin_width": result.bin_width if result.chosen.has_lengths else None,
        "sampled_from": lake.settings.sampled_from if lake else None,
        "baseline.vulnerable_length": lake.settings.vulnerable_length if lake else None,
    }
    numbers: dict[str, float | None] = {
        "oldest_age": lake.settings.oldest_age if lake else None,
        "catch_curve.first_age": curve.first if curve else None,
        "catch_curve.last_age": curve.last if curve else None,
    }
    props: Props = [
        (bound(place, kind), {"placeholder": "" if value is None else number(value / per)})
        for kind, per, values in (("length", units.mm, lengths), ("number", 1, numbers))
        for place, value in values.items()
    ]
    props.append((bound("sampled_from", "slider"), span))
    if lake and "sampled_from" in lake.assumed:
        props.append((bound("sampled_from", "slider"), {"value": lake.settings.sampled_from}))
    stages = result.chosen.all_stages[:_MOST_STAGES]
    for key, values in zip(("mature", "immature"), result.chosen.stages, strict=True):
        guessed = {"value": values} if getattr(scenario, key) is None else {}
        props.append(
            (bound(key, "choice"), {"data": list(dict.fromkeys([*stages, *values]))} | guessed)
        )
    unknown = len(result.chosen.unknown_stages)
    texts = {
        "more-state": _more_settings(result),
        "assumed-state": ", ".join(_settings_of_fit(result)),
        "curve-state": f"ages {curve.first} to {curve.last}" if curve else "",
        "classes-state": "fork lengths" if result.chosen.fork_lengths else "",
        "stages-state": f"{unknown} of its values not counted" if unknown else "",
    }
    return [*props, *_children(texts), *shown_only({"if-staged": bool(stages)})]


def _settings_of_fit(result: SurveyResult) -> list[str]:
    scenario, habits = result.scenario, ("vulnerable_length", "release_mortality", "illegal_kept")
    return [
        *changed_settings(scenario, ("sampled_from", "oldest_age"), result.units),
        *changed_settings(scenario.baseline, habits, result.units),
    ]


def _more_settings(result: SurveyResult) -> str:
    scenario, units = result.scenario, result.units
    lengths = "bin_width", *(f"{key}_length" for key in CLASSES)
    parts = [
        f"{units.length} and {units.mass}",
        *_settings_of_fit(result),
        *changed_settings(scenario.catch_curve, ("first_age", "last_age"), units),
        *changed_settings(scenario, lengths, units),
    ]
    others = {
        "published recruitment": scenario.entered and scenario.entered.published,
        "your own stages of maturity": scenario.mature or scenario.immature,
        "some stages of maturity not counted": result.chosen.unknown_stages,
        "fork lengths": result.chosen.fork_lengths or scenario.fork_to_total,
    }
    return ", ".join([*parts, *(text for text, applies in others.items() if applies)])


def _fish(result: SurveyResult) -> Props:
    """Where there is catch per effort, or there are no lengths, empty charts make way."""
    has_cpue, drawn = catches.has_cpue(result), result.findings.summary.series
    keeps_empty = result.chosen.has_lengths and not has_cpue
    cards = {f"{key}-card": keeps_empty or key in drawn for key in CHARTS}
    props = shown_only(cards | {"if-cpue": has_cpue})
    if has_cpue:
        table = plain_table(*catches.cpue_table(result))
        props += _children({"cpue": table, "cpue-note": catches.cpue_note(result)})
    return props


def _species_and_years(result: SurveyResult) -> Props:
    found, missing = result.catches, years.what_is_missing(result)
    texts = {
        "all-species": catches.species_buttons(result),
        "species-note": f"Choose a row to open that species. {catches.species_note(result)}",
        "trend": catches.trend_sentence(result),
        "years-note": " ".join(missing.values()),
    }
    shown = {"if-all-species": bool(found.by_species), "if-years": bool(found.by_year)}
    shown |= {f"{years.chart_key(key)}-card": key not in missing for key in MEASURES}
    return [*_children(texts), *shown_only(shown)]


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
    props += _species_and_years(result)
    if len(sides) < 2:
        return props
    headings = select_options({f"={each}": shorten(each) for each in result.comparable})
    values = select_options(_listed(result.comparable[heading]))
    drawn = {key for each in sides.values() for key in each.summary.series}
    return [
        *props,
        *shown_only({f"{chart_key(key)}-card": key in drawn for key in COMPARED}),
        ("two", {"children": plain_table(*table)}),
        ({"act": "compare_by"}, {"data": headings, "value": f"={heading}"}),
        *(
            ({"act": f"side_{k}"}, {"data": values, "value": f"={side}"})
            for k, side in enumerate(sides)
        ),
    ]


def _rows(result: SurveyResult) -> Props:
    texts = {
        "slips-note": outliers.note(result),
        "slips": outliers.table(result),
        "read": [html.Li(line) for line in (*outliers.what_was_read(result), outliers.PRIVACY)],
    }
    return [
        *_children(texts),
        ("leave-out", {"disabled": not result.suspect_rows.size}),
        ("put-back", {"disabled": not result.scenario.left_out}),
    ]


def _limits(result: SurveyResult) -> Props:
    return _children({"cautions": [_card(each) for each in (*result.cautions, _ALWAYS)]})


def _card(caution: Caution) -> html.Section:
    parts = [html.H2(caution.title), html.P(caution.finding)]
    if caution.advice:
        parts.append(html.P([html.B("What to do: "), caution.advice]))
    return html.Section(parts, className="card form grave" if caution.serious else "card form")
