"""What the chosen rule does to the length model, with its own numbers."""

from dash.development.base_component import Component

from fishdash.figures.format import number
from fishdash.pages.length import mathematics as unmanaged
from fishdash.scenario.length.result import LengthResult
from fishdash.ui.cards import plain_table
from fishdash.ui.mathematics import section


def mathematics(result: LengthResult) -> list[Component]:
    managed, lake = result.managed, result.lake
    rule, arrays = managed.rule, managed.effects[[managed.chosen]]
    columns = (lake.survival, arrays.kept[0], arrays.removed[0], lake.survival * arrays.spared[0])
    rows = [[str(i), *map(number, values)] for i, values in enumerate(zip(*columns, strict=True))]
    return [
        section(
            "The chosen rule",
            "Anglers catch a share u of the vulnerable fish v, keep the part k that is legal, "
            "and kill a share d of the rest. Removal then takes a share r.",
            "s → s (1 − u (k + d (v − k))) (1 − r)",
            f"u = {number(rule.capture_rate)},    d = {number(rule.release_mortality)}",
            f"f → {number(arrays.spawning[0, 0])} f,    P′ = A_{{p}} P + stocked fish",
        ),
        plain_table(["Class", "Natural s", "Kept", "Removed", "s under the rule"], rows),
        section("The lake before any rule", "The rest is the explorer's model."),
        *unmanaged.mathematics(result),
    ]
