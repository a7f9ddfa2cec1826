"""A named example."""

from typing import Any, NamedTuple


class Preset(NamedTuple):
    """`notice` is a line on what to look for, and `group` its heading in a list of examples."""

    key: str
    group: str
    notice: str
    scenario: dict[str, Any]

    @property
    def name(self) -> str:
        return str(self.scenario["name"])
