"""What a user hands over to replace a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.files import LARGEST_FILE, check_size
from fishdash.scenario.numbers import Mark
from fishdash.tables.sheets import Sheet
from fishdash.tables.text import decode, split_text
from fishdash.tables.xls import read_xls
from fishdash.tables.xlsx import read_xlsx

MOST_FILES = 50

_WORKBOOKS = {b"PK\x03\x04": read_xlsx, b"\xd0\xcf\x11\xe0": read_xls}

Reading = tuple[dict[str, Any], list[str]]
"""The scenario's keys to change, and lines that say what was read."""


@dataclass(frozen=True)
class Upload:
    """Files by name. `part` is the table meant, and `usual` the user's decimal mark, if known."""

    files: Sequence[tuple[str, bytes]]
    part: str = ""
    usual: Mark | None = None

    def __post_init__(self) -> None:
        for _, content in self.files:
            check_size(content)
        size = sum(len(content) for _, content in self.files)
        if len(self.files) > MOST_FILES or size > LARGEST_FILE:
            raise ScenarioError(
                f"The files are past the limit of {MOST_FILES} at once, or "
                f"{LARGEST_FILE // 10**6} MB in all."
            )

    @cached_property
    def sheets(self) -> list[Sheet]:
        if len(self.files) != 1:
            raise ScenarioError("This table comes from one file. Choose just that one.")
        return _read_sheets(self.files[0][1])


def is_workbook(content: bytes) -> bool:
    return content[:4] in _WORKBOOKS


def _read_sheets(content: bytes) -> list[Sheet]:
    """A workbook's sheets, or a text split by each delimiter that it has, likeliest first."""
    if not is_workbook(content):
        return split_text(*decode(content))
    try:
        sheets = list(_WORKBOOKS[content[:4]](content))
    except ScenarioError:
        raise
    except Exception:
        # A damaged file raises errors of every kind.
        raise ScenarioError(
            "The file is damaged, locked by a password, or not an Excel workbook. "
            "Save it again as .xlsx or CSV."
        ) from None
    if not any(sheet.rows for sheet in sheets):
        raise ScenarioError("The workbook is empty, or has its cells only in hidden sheets.")
    return sheets
