"""The colours of every chart, light and dark."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from plotly.colors import sample_colorscale


@dataclass(frozen=True)
class Theme:
    text: str
    muted: str
    grid: str
    paper: str
    accent: str
    warning: str
    heat: tuple[str, ...]
    ordered_span: tuple[float, float]

    def ordered(self, count: int) -> list[str]:
        """Colours for classes from small to large: viridis, less the end that would not show."""
        return _viridis(*self.ordered_span, count)

    @property
    def heat_scale(self) -> list[tuple[float, str]]:
        """Low values get more of the range, since shares are mostly small."""
        return [((i / (len(self.heat) - 1)) ** 1.5, colour) for i, colour in enumerate(self.heat)]


LIGHT = Theme(
    text="#1f2a33",
    muted="#5b6770",
    grid="#e8ecef",
    paper="#ffffff",
    accent="#0b7285",
    warning="#c2410c",
    heat=("#f5fafb", "#9fd5dd", "#3d9fb5", "#14608a", "#0b2a4d"),
    ordered_span=(0.9, 0.0),
)
DARK = Theme(
    text="#e3e8ec",
    muted="#a3aeb7",
    grid="#313b44",
    paper="#1d252c",
    accent="#4cc9dd",
    warning="#ffa066",
    heat=("#202b34", "#1a5570", "#2a8fa8", "#7fd3dc", "#eafcfd"),
    ordered_span=(1.0, 0.25),
)


# Okabe and Ito's palette, with a dash each so that colour is not the only difference.
_COLOURS = ["#0091d5", "#d55e00", "#009e73", "#cc79a7", "#c98a00", "#8a6fe0"]
_DASHES = ["solid", "dash", "dashdot", "longdash", "longdashdot", "2px,2px"]


def series_style(index: int) -> tuple[str, str]:
    """The colour and dash for one of several things that have no order."""
    return _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


@lru_cache(maxsize=32)
def _viridis(first: float, last: float, count: int) -> list[str]:
    return sample_colorscale("viridis", np.linspace(first, last, count).tolist())
