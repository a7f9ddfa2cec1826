"""What the summary of a shut fold says of the settings within it."""

from collections.abc import Iterable

from pydantic import BaseModel

from fishdash.figures.format import number, size
from fishdash.scenario.units import Units


def changed_settings(
    part: BaseModel, keys: Iterable[str], units: Units, usual: BaseModel | None = None
) -> list[str]:
    """Such as "oldest age 12", for each key whose value is not its default, or that in `usual`."""
    changed = []
    for key in keys:
        field, value = type(part).model_fields[key], getattr(part, key)
        if value is None or value == (getattr(usual, key) if usual else field.default):
            continue
        quantity = field.metadata[0]
        shown = size(value, units) if quantity.dimension == "length" else number(value)
        changed.append(f"{quantity.label[0].lower()}{quantity.label[1:]} {shown}")
    return changed
