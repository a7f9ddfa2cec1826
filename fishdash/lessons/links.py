"""What follows `#l=` in a link: a built-in lesson's name, or a dot and a lesson's file, packed."""

from functools import cache
from importlib.resources import files as package_files

from fishdash.scenario import files
from fishdash.scenario.errors import ScenarioError, quote

_OWN = "."

COURSE = {
    0: "One population",
    3: "Ages, spawners and yield",
    7: "Managing a lake",
    9: "The crowding model",
}
"""The menu's headings, each by the number of its first lesson."""


@cache
def library() -> dict[str, bytes]:
    """The built-in lessons' files by name, in the order for teaching them."""
    found = package_files(__package__).joinpath("library").iterdir()
    return {
        each.name: each.read_bytes()
        for each in sorted(found, key=lambda each: number_of(each.name))
    }


def number_of(name: str) -> int:
    return int(name.partition("-")[0])


def slug(name: str) -> str:
    """A file's name without its number, which may change."""
    return name.partition("-")[2].removesuffix(".toml")


def to_link(content: bytes) -> str:
    built_in = (slug(name) for name, each in library().items() if each == content)
    return next(built_in, None) or _OWN + files.packed(content)


def from_link(text: str) -> bytes:
    if text.startswith(_OWN):
        return files.link_content(text[1:])
    for name, content in library().items():
        if slug(name) == text:
            return content
    raise ScenarioError(f"There is no lesson {quote(text)}. The link may be cut short.")
