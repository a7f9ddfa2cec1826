"""One screen each, in the order of the navigation within each group."""

from typing import Any

from fishdash.pages.equilibrium.layout import EQUILIBRIUM
from fishdash.pages.events.layout import EVENTS
from fishdash.pages.fishery.layout import FISHERY
from fishdash.pages.lab.layout import LAB
from fishdash.pages.length.layout import LENGTH
from fishdash.pages.matrix.layout import MATRIX
from fishdash.pages.population.layout import POPULATION
from fishdash.pages.stock.layout import STOCK
from fishdash.pages.survey.layout import SURVEY
from fishdash.pages.thinning.layout import THINNING
from fishdash.pages.vpa.layout import VPA
from fishdash.ui.page import Page

PAGES: list[Page[Any]] = [
    LENGTH,
    THINNING,
    LAB,
    POPULATION,
    MATRIX,
    STOCK,
    VPA,
    EQUILIBRIUM,
    SURVEY,
    FISHERY,
    EVENTS,
]
