"""Everything on the fishery page that changes with the scenario, but for the charts."""

from collections.abc import Mapping

from dash import html

from fishdash.figures.format import number
from fishdash.figures.management.labels import limit_text, rule_parts
from fishdash.figures.theme import Theme
from fishdash.model.fishery.plausible import UNKNOWNS
from fishdash.pages.fishery import caveats, sentences, survey, verdict
from fishdash.pages.fishery.forms import FISHING, RANGES
from fishdash.pages.fishery.inputs import left_from_example
from fishdash.pages.management import updates as management
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.scenario.fishery.rule import HABITS
from fishdash.ui.cards import plain_table, reading
from fishdash.ui.controls import bound, select_options, shown_only
from fishdash.ui.page import Props

_OPEN = "growth", "weight", "maturity", "mortality", "fishing", "today", "size"


def updates(result: FisheryResult, theme: Theme) -> Props:
    tab = result.view.tab
    own = {"lake": _lake, "unknowns": _unknowns}.get(tab, _rule)
    opened = ["limits", "habits"] if _changed_habits(result) else ["limits"]
    opened += [f"lake-{key}" for key in _OPEN]
    folds = "stocking", "removal", "young", "when"
    props = management.updates(result, tab, folds, 1, opened, result.entered.example)
    forms = {"lake": tab == "lake", "picker": tab != "lake", "unknowns": tab == "unknowns"}
    return [*props, *_when(forms | {"rule": own is _rule}), *own(result)]


def late(result: FisheryResult) -> Props:
    row, tab = result.managed.chosen, result.view.tab
    key = result.view.decided if tab == "unknowns" else verdict.in_doubt(result, row)
    said, doubts = [verdict.what_decides(result, row, key)], caveats.warnings(result, row)
    if tab == "lake":
        said = ["Describe your lake as it is today, here. Then set the rule to try under Verdict."]
        doubts = []
    elif tab != "unknowns":
        said.insert(0, verdict.large_fish(result, row))
    reason = [html.P(" ".join(said).strip())]
    if warnings := " ".join([*caveats.misentered(result), *doubts]):
        reason.append(html.P(warnings, className="differs"))
    texts = {"answer": verdict.headline(result, row), "reason": reason}
    if tab == "compare":
        texts["side-by-side"] = verdict.side_by_side(result)
    if tab == "goal":
        texts["goal-doubt"] = caveats.best_limit_doubt(result)
    return _children(texts)


def _when(conditions: Mapping[str, bool]) -> Props:
    return shown_only({f"if-{key}": holds for key, holds in conditions.items()})


def _children(texts: Mapping[str, object]) -> Props:
    return [(key, {"children": value}) for key, value in texts.items()]


def _lake(result: FisheryResult) -> Props:
    scenario, forms = result.scenario, result.entered
    death, size = forms.mortality_from, forms.size_from
    shown = {
        **{key: forms.weight_from == key for key in ("log10_a", "a")},
        **{key: forms.fishing_from == key for key in ("capture_rate", "exploitation")},
        **{key: death == key for key in ("annual", "rate")},
        "oldest": death in ("hamel_cope", "then_age"),
        "estimated": death not in ("annual", "rate"),
        "surveyed": scenario.survey is not None,
        "trips-today": scenario.baseline.bag_limit is not None,
        "size-fish": size in ("harvested", "fish"),
        "size-counted": size == "fish",
        "size-mass": size in ("yield", "biomass"),
        "size-recruits": size == "recruits",
    }
    fishing = FISHING | ({"survey": "Follow the survey and M"} if scenario.survey else {})
    classes = (
        scenario.stock_length,
        scenario.quality_length,
        scenario.preferred_length,
        scenario.memorable_length,
    )
    texts = {
        "surveyed": f"From {survey.sample_sizes(scenario.survey)}" if scenario.survey else "",
        "leftovers": " ".join([left_from_example(result), *survey.warnings(result)]).strip(),
        "lake-sizes-state": ", ".join(number(each / result.units.mm) for each in classes if each)
        + f" {result.units.length}",
        "weight-note": sentences.weighs(result),
        "mortality-note": sentences.mortality(result),
        "fishing-note": sentences.fishing(result),
        "size-note": result.managed.scale_note
        or f"That is {number(scenario.recruits)} wild recruits a year.",
        **{f"today-{key}": reading(*each) for key, each in sentences.today(result).items()},
    }
    return [
        *_when(shown),
        *_children(texts),
        *management.limit_controls(
            management.length_span(result), scenario.baseline, "baseline", "baseline_limit_kind"
        ),
        ({"act": "species"}, {"value": scenario.species or "other"}),
        (bound("entered.fishing_from", "choice"), {"data": select_options(fishing)}),
        ({"act": "size_from"}, {"value": size}),
        (bound("entered.oldest_seen", "number"), {"placeholder": str(scenario.oldest_age)}),
    ]


def _changed_habits(result: FisheryResult) -> list[str]:
    rule, today = result.managed.rule, result.scenario.baseline
    return [key for key in HABITS if getattr(rule, key) != getattr(today, key)]


def _rule(result: FisheryResult) -> Props:
    rule, scenario = result.managed.rule, result.scenario
    today = rule_parts(scenario.baseline, result.units)
    limits = limit_text(rule, result.units), rule_parts(rule, result.units)["bag"]
    wild = (
        f"The lake has {number(scenario.recruits)} wild recruits a year at age "
        f"{scenario.recruit_age}"
    )
    unknown = ", unless you give its size under My lake" if result.managed.scale_note else ""
    texts: dict[str, object] = {
        "today-note": f"Today: {', '.join(filter(None, today.values())) or 'no fishing'}.",
        "limits-state": ", ".join(filter(None, limits)),
        "habits-state": "changed" if _changed_habits(result) else "as today",
        "stocking-note": f"{wild}{unknown}.",
    }
    if result.view.tab == "compare":
        texts["comparison"] = plain_table(*sentences.comparison(result))
        texts["comparison-notes"] = sentences.comparison_notes(result)
    return [*_children(texts), *_when({"trips": rule.bag_limit is not None})]


def _unknowns(result: FisheryResult) -> Props:
    kinds = {key: result.verdict.settings.kind(key) for key in UNKNOWNS}
    options = RANGES
    if result.scenario.survey:
        options = {"assumed": "From the survey", "own": RANGES["own"]}
        kinds["capture_rate"] = "assumed" if result.verdict.follows_survey else "own"
    return [
        ({"act": "range_capture_rate"}, {"data": select_options(options)}),
        *(({"act": f"range_{key}"}, {"value": kind}) for key, kind in kinds.items()),
        *_when({f"own-{key}": kind == "own" for key, kind in kinds.items()}),
        *_children({f"{key}-note": sentences.plausible_range(result, key) for key in UNKNOWNS}),
    ]
