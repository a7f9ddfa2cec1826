"""What a manager measures in a year. Catches are totals over it, and the rest are means.

To add a measure:
1. Give its formula here, in `_SUMS` or `_RATIOS`, and list it in `MEASURES`. A formula sees the
   year's `Losses`, its `rates` and its `lakes`; give any other rate a field in `MortalityRates`.
   The measure is then in every result: by year, in the long run and over the plausible lakes.
2. Give its name and unit in `figures/management/labels.py`. That puts it at the end of the table of
   rules, unless it is 0 under every rule.
3. To offer it in a chart's list, add it to that chart's field of `FisheryView`, in
   `scenario/fishery/inputs.py`. For a bar in the verdict, add it to `_RANGED` in
   `figures/fishery/ranges.py`.
4. List it in docs/formats.md.
"""

from collections.abc import Callable

import numpy as np

from fishdash.model.fishery.interval import Losses
from fishdash.model.numerics import Floats, ratio


def _fish_over(year: Losses, length: Floats) -> Floats:
    """NaN in a lake that has no such size class."""
    has_class = np.isfinite(length)[:, None]
    counted = year.fish_years_over(length) if has_class.any() else year.fish_years
    return np.where(has_class, counted, np.nan)


# Each formula gives a value for each lake and band of length. `total_of` sums over the bands.
_SUMS: dict[str, Callable[[Losses], Floats]] = {
    # In g.
    "biomass": lambda year: year.gram_years,
    "yield": lambda year: year.gram_years * year.harvest_rate,
    # In fish.
    "fish": lambda year: year.fish_years,
    "legal": lambda year: year.fish_years * year.rates.legal,
    "harvested": lambda year: year.fish_years * year.harvest_rate,
    "caught": lambda year: year.fish_years * year.rates.capture,
    "caught_large": lambda year: year.fish_years_over(year.lakes.large_length) * year.rates.capture,
    "removed": lambda year: year.fish_years * year.rates.removal,
    "stock": lambda year: _fish_over(year, year.lakes.stock_length),
    "quality": lambda year: _fish_over(year, year.lakes.quality_length),
    "preferred": lambda year: _fish_over(year, year.lakes.preferred_length),
    "memorable": lambda year: _fish_over(year, year.lakes.memorable_length),
    # In mm: the lengths of all those fish, added up.
    "length_kept": lambda year: year.millimetre_years * year.harvest_rate,
    "length_caught": lambda year: year.millimetre_years * year.rates.capture,
}

# Each is factor × top / bottom, and is NaN for 0 over 0. PSD's classes are Gabelhouse's (1984).
_RATIOS = {
    "mean_length": (1, "length_kept", "harvested"),
    "mean_weight": (1, "yield", "harvested"),
    "mean_length_caught": (1, "length_caught", "caught"),
    "psd": (100, "quality", "stock"),
    "psd_p": (100, "preferred", "stock"),
    "psd_m": (100, "memorable", "stock"),
}

MEASURES = (
    *("biomass", "fish", "yield", "harvested", "caught", "caught_large", "removed"),
    *_RATIOS,
    *("recruits", "linf"),
)
"""Those that a result gives. The other sums only serve to make these."""

TOTALS = *_SUMS, "recruits", "linf"
"""Those that can be averaged over years. A ratio must be made afresh from their averages."""


def total_of(year: Losses, key: str) -> Floats:
    """One of the sums, such as "yield", for each lake."""
    return np.add.reduce(_SUMS[key](year), axis=1)


class Census(dict[str, Floats]):
    """A year's measures by name, each with shape (lakes,), and worked out when first asked for.

    `total` gives any of the sums by its name. `known` are those that need no working out.
    """

    def __init__(self, total: Callable[[str], Floats], **known: Floats) -> None:
        super().__init__(known)
        self._total = total

    def __missing__(self, key: str) -> Floats:
        if key in _RATIOS:
            factor, top, bottom = _RATIOS[key]
            self[key] = ratio(factor * self[top], self[bottom])
        else:
            self[key] = self._total(key)
        return self[key]
