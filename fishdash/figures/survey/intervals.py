"""Estimates with their intervals, as words and as marks on a chart."""

import math
from typing import NamedTuple

from fishdash.figures import draw
from fishdash.figures.format import number
from fishdash.model.survey.estimate import Estimate
from fishdash.scenario.survey.summary import Series, Summary
from fishdash.scenario.units import SIZES, Units


class Shown(NamedTuple):
    """How an estimate is shown: divided by `per`, to so many `digits`."""

    name: str
    unit: str = ""
    per: float = 1
    digits: int = 2

    def value(self, value: float) -> str:
        gap = "" if self.unit in ("", "%") else "\u00a0"
        return f"{self._bare(value)}{gap}{self.unit}" if math.isfinite(value) else "–"

    def _bare(self, value: float) -> str:
        whole = abs(value / self.per) >= 100 or self.unit == "%"
        return (
            f"{round(value / self.per):,}".replace("-", "−")
            if whole
            else number(value / self.per, self.digits)
        )

    def span(self, found: Estimate) -> str:
        if not math.isfinite(found.low):
            return f"under {self._bare(found.high)}" if math.isfinite(found.high) else ""
        if not math.isfinite(found.high):
            return f"over {self._bare(found.low)}"
        return f"{self._bare(found.low)} to {self._bare(found.high)}"

    def text(self, found: Estimate) -> str:
        """Such as "592 mm (570 to 615)"."""
        span = self.span(found) if math.isfinite(found.value) else ""
        return self.value(found.value) + (f" ({span})" if span else "")


def shown_as(units: Units) -> dict[str, Shown]:
    def length(name: str) -> Shown:
        return Shown(name, units.length, units.mm, 3)

    return {
        "mean_length": length("Mean length"),
        "psd_quality": Shown("PSD"),
        "psd_preferred": Shown("PSD-P"),
        "psd_memorable": Shown("PSD-M"),
        "relative_weight": Shown("Relative weight", digits=3),
        "linf": length("Maximum length, L∞"),
        "k": Shown("Growth rate, K"),
        "t0": Shown("Age at no length, t₀"),
        "b": Shown("Slope of weight, b", digits=3),
        "l50": length("Length at 50% maturity"),
        "l95": length("Length at 95% maturity"),
        "chapman_robson": Shown("Total mortality, Z (Chapman-Robson)"),
        "regression": Shown("Total mortality, Z (regression)"),
        "cv": Shown("Spread of length at age"),
        "z": Shown("Total mortality, Z"),
        "capture_rate": Shown("Capture rate", "%", 0.01),
    }


def said(summary: Summary, key: str, units: Units) -> str:
    return shown_as(units)[key].text(summary.estimate(key))


def fish_grams(units: Units) -> float:
    return SIZES["mass"][units.fish_mass]


def with_bars(trace: draw.Trace, series: Series, scale: float = 1) -> draw.Trace:
    y, low, high = (scale * series.column(key) for key in ("y", "low", "high"))
    bars = {"array": high - y, "arrayminus": y - low, "thickness": 1, "width": 0}
    return trace | {"error_y": bars | {"color": trace["marker"]["color"]}}
