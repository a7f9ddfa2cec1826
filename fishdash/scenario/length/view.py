"""How the pages show a length scenario. Files and links carry it; no result depends on it."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from fishdash.model.numerics import Bools
from fishdash.scenario.fields import Quantity
from fishdash.scenario.management.inputs import ManagedView

CLASSES_PER_PAGE = 12

_PAGE = Quantity("Page of classes", 1, 1000, "Which twelve classes have sliders.", whole=True)
_Group = Annotated[list[Annotated[str, Field(max_length=20)]], Field(max_length=250)]


class LengthView(ManagedView):
    tab: Literal["time", "sweep", "why", "map", "table"] = "time"
    measure: Literal["numbers", "biomass"] = "biomass"
    scale: Literal["linear", "log"] = "linear"
    panels: Literal["overlaid", "stacked"] = "overlaid"
    sweep: Literal["fine", "paper"] = "fine"
    sweep_scale: Literal["linear", "log"] = "log"
    map_across: _Group = Field(default_factory=lambda: ["small"])
    map_up: _Group = Field(default_factory=lambda: ["large"])
    class_page: Annotated[int, _PAGE] = 1

    manager_tab: Literal["compare", "map", "goal", "matters", "odds", "lake", "report"] = "compare"
    plotted: Literal["biomass", "yield", "harvested", "mean_length", "psd", "removed"] = "biomass"
    mapped: Literal[
        "yield",
        "biomass",
        "harvested",
        "mean_length",
        "mean_weight",
        "psd",
        "spr",
        "outcome",
        "years",
    ] = "yield"

    lab_tab: Literal["starts", "trials", "branches", "paper"] = "starts"
    figure: Literal["1", "2", "3", "4", "5", "7"] = "1"
    branch_scale: Literal["linear", "log"] = "log"

    def paged_classes(self, classes: int) -> range:
        first = min(self.class_page - 1, (classes - 1) // CLASSES_PER_PAGE) * CLASSES_PER_PAGE
        return range(first, min(first + CLASSES_PER_PAGE, classes))

    def map_groups(self, classes: int) -> tuple[Bools, Bools] | None:
        """The classes on the map's two axes, or None if an axis would be left with none.

        A class chosen for both goes to the axis with fewer classes.
        """
        groups = class_groups(classes)
        across, up = (
            np.isin(np.arange(classes), [i for name in names for i in groups.get(name, ())])
            for names in (self.map_across, self.map_up)
        )
        if across.sum() <= up.sum():
            up &= ~across
        else:
            across &= ~up
        return (across, up) if across.any() and up.any() else None


def class_groups(classes: int) -> dict[str, range]:
    """What a map axis can name: either half of the classes, or one class by its number."""
    halves = {"small": range(classes // 2), "large": range(classes // 2, classes)}
    return halves | {str(i): range(i, i + 1) for i in range(classes)}
