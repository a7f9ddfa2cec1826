"""Names that the length model's charts share."""

from typing import Any

from fishdash.figures import draw
from fishdash.figures.format import number, size
from fishdash.scenario.length.result import LengthResult

AFTER_BREEDING = "Fish are counted just after breeding, so the newborn are among them."


def class_name(result: LengthResult, index: int) -> str:
    return f"{index} · {size(result.lake.length[index], result.units) if index else 'newborn'}"


def length_ticks(result: LengthResult) -> dict[str, Any]:
    """Tick settings that label an axis of class numbers with lengths."""
    shown = draw.spread(result.lake.classes, 12)
    lengths = result.lake.length[shown] / result.units.mm
    ticks = [number(length, 3 if length >= 100 else 2) for length in lengths]
    return {"tickvals": shown, "ticktext": ticks, "showgrid": False}
