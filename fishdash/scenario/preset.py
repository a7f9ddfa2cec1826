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


def example(
    shared: dict[str, Any], group: str, key: str, name: str, notice: str, **values: Any
) -> Preset:
    """One of a family, whose `shared` keys include the model."""
    scenario = {"format": 1, "model": shared["model"], "name": name}
    return Preset(key, group, notice, scenario | shared | values)
