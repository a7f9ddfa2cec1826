"""Everything on the thinning page that changes with the scenario, but for the charts."""

from fishdash.figures.length.labels import class_name
from fishdash.figures.management.labels import rule_parts
from fishdash.figures.theme import Theme
from fishdash.pages.management import updates as management
from fishdash.pages.thinning import sentences
from fishdash.scenario.length.presets import source_note
from fishdash.scenario.length.result import LengthResult
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import children_props, shown_only, shown_when
from fishdash.ui.folds import changed_settings
from fishdash.ui.page import Props

_OTHER_MEASURES = "when", "young", "stocking", "angling"
_FOLDS = "removal", *_OTHER_MEASURES


def updates(result: LengthResult, theme: Theme) -> Props:
    managed, scenario = result.managed, result.scenario
    parts = rule_parts(managed.rule, managed.units)
    habits = changed_settings(
        managed.rule, ("vulnerable_length", "release_mortality"), managed.units
    )
    parts["angling"] = ", ".join(filter(None, [parts["angling"], *habits]))
    room = sentences.spawning_room(result, managed.chosen)
    children: dict[str, object] = {
        "answer": sentences.answer(result, managed.chosen),
        "reason": f"{room} {sentences.present(result)}".strip(),
        "other-measures-state": "; ".join(parts[key] for key in _OTHER_MEASURES if parts[key]),
        "source": source_note(scenario),
    }
    match result.view.manager_tab:
        case "compare":
            children["comparison"] = plain_table(*sentences.comparison(result))
            children["comparison-notes"] = sentences.comparison_notes(result)
        case "lake":
            children["fitted"] = sentences.fitted(result)
    match = scenario.calibration and scenario.calibration.match
    return [
        *children_props(children),
        *management.updates(result, result.view.manager_tab, _FOLDS),
        *shown_when({"built": managed.growth is not None}),
        ("row-names", {"rule": [class_name(result, i) for i in range(result.lake.classes)]}),
        *shown_only({f"match-{key}": match == key for key in ("growth_rate", "mean_length")}),
    ]
