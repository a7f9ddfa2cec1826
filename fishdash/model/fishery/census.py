"""What a manager measures in a year."""

from collections.abc import Callable

import numpy as np

from fishdash.model.fishery.stretch import Fates
from fishdash.model.numerics import Floats, ratio

_RATIOS = {
    "mean_length": ("length_kept", "harvested", 1),
    "mean_weight": ("yield", "harvested", 1),
    "mean_length_caught": ("length_caught", "caught", 1),
    "psd": ("quality", "stock", 100),
    "psd_p": ("preferred", "stock", 100),
    "psd_m": ("memorable", "stock", 100),
}
_SHOWN = "biomass", "fish", "yield", "harvested", "caught", "caught_large", "removed"
_UNSHOWN = "length_kept", "length_caught", "stock", "quality", "preferred", "memorable"

MEASURES = *_SHOWN, *_RATIOS, "recruits", "linf"
TOTALS = *_SHOWN, *_UNSHOWN, "recruits", "linf"
"""Those that can be averaged over years. The ratios are made from them."""


class Census(dict[str, Floats]):
    """Each measure is worked out when it is first asked for, from the `total` of that name."""

    def __init__(self, total: Callable[[str], Floats], **known: Floats) -> None:
        super().__init__(known)
        self._total = total

    def __missing__(self, key: str) -> Floats:
        if key in _RATIOS:
            top, bottom, factor = _RATIOS[key]
            self[key] = ratio(factor * self[top], self[bottom])
        else:
            self[key] = self._total(key)
        return self[key]


def total_of(fates: Fates, key: str) -> Floats:
    lakes, bands = fates.stretch.lakes, fates.stretch.bands
    match key:
        case "biomass":
            by_band = fates.grams
        case "fish":
            by_band = fates.fish
        case "legal" | "caught" | "removed":
            by_band = fates.fish * getattr(bands, key)
        case "yield":
            by_band = fates.grams * fates.kept
        case "harvested":
            by_band = fates.fish * fates.kept
        case "length_kept":
            by_band = fates.millimetres * fates.kept
        case "length_caught":
            by_band = fates.millimetres * bands.caught
        case "caught_large":
            by_band = fates.fish_over(lakes.large) * bands.caught
        case "stock" | "quality" | "preferred" | "memorable":
            length = getattr(lakes, key)
            by_band = np.where(np.isfinite(length)[:, None], fates.fish_over(length), np.nan)
        case _:
            raise KeyError(key)
    return by_band.sum(axis=1)
