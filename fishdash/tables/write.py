"""Tables as files that a spreadsheet opens safely."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

Columns = Mapping[str, Any]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(columns: Columns) -> str:
    """CSV at full precision, with a byte-order mark so that Excel reads it as UTF-8.

    Undefined and overflowed numbers are left blank.
    """
    frame = pd.DataFrame(columns).replace([np.inf, -np.inf], np.nan)
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].map(_as_text)
    return "\ufeff" + frame.rename(columns=_as_text).to_csv(index=False, lineterminator="\r\n")


def _as_text(value: Any) -> Any:
    """Keep a spreadsheet from running text as a formula."""
    runs = isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{value}" if runs else value
