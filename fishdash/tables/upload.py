"""What a user hands over to replace a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.numbers import Mark
from fishdash.tables.sheets import Sheet, read_sheets

Reading = tuple[dict[str, Any], list[str]]
"""The scenario's keys to change, and lines that say what was read."""


@dataclass(frozen=True)
class Upload:
    """Files by name. `part` is the table meant, and `usual` the user's decimal mark, if known."""

    files: Sequence[tuple[str, bytes]]
    part: str = ""
    usual: Mark | None = None

    @cached_property
    def sheets(self) -> list[Sheet]:
        if len(self.files) != 1:
            raise ScenarioError("This table comes from one file. Choose just that one.")
        return read_sheets(self.files[0][1])
