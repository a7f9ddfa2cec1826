"""One screen each, in the order of the navigation."""

from typing import Any

from fishdash.pages.equilibrium.layout import EQUILIBRIUM
from fishdash.pages.explorer.layout import EXPLORER
from fishdash.pages.lab.layout import LAB
from fishdash.pages.manager.layout import MANAGER
from fishdash.pages.matrix.layout import MATRIX
from fishdash.pages.stock.layout import STOCK
from fishdash.pages.vpa.layout import VPA
from fishdash.ui.page import Page

PAGES: list[Page[Any]] = [EXPLORER, MANAGER, LAB, MATRIX, EQUILIBRIUM, STOCK, VPA]
