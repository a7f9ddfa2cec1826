"""The zipped XML inside an .xlsx file, read as a stream and within limits."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from fishdash.scenario.errors import ScenarioError

LARGEST_UNPACKED, MOST_ELEMENTS = 50_000_000, 3_000_000

_CHUNK, _LONGEST_TAG, _DEEPEST = 65_536, 1_000_000, 50


class Element(NamedTuple):
    """Names are without their namespace's prefix."""

    parent: str
    name: str
    attributes: dict[str, str]
    text: str


class Package:
    """Only the parts that are read count against the limits, each as often as it is read.

    Damage raises an error of any kind.
    """

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._entries = {
            entry.filename.replace("\\", "/").lower(): entry for entry in self._archive.infolist()
        }
        self._bytes = self._elements = 0
        self._check_size(max(entry.file_size for entry in self._entries.values()))

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that a part refers to, by its id.

        Some writers refer to parts that they leave out, such as an empty list of strings.
        """
        folder, name = posixpath.split(part)
        found = {
            each.attributes["Id"]: (
                each.attributes["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attributes["Target"])).lstrip("/"),
            )
            for each in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if each.name == "Relationship"
        }
        return {key: link for key, link in found.items() if link[1].lower() in self._entries}

    def elements(self, part: str) -> Iterator[Element]:
        """A part's elements in the order that they end, and so each after its children."""
        xml = self._unpack(part)
        opened: list[tuple[str, dict[str, str], list[str]]] = [("", {}, [])]
        ended: list[Element] = []

        def start(name: str, attributes: dict[str, str]) -> None:
            opened.append((name.rpartition(":")[2], attributes, []))
            if len(opened) > _DEEPEST:
                raise ValueError("elements are nested too deeply")

        def end(_: str) -> None:
            name, attributes, text = opened.pop()
            ended.append(Element(opened[-1][0], name, attributes, "".join(text)))

        def doctype(*_: object) -> None:
            raise ValueError("a document type may declare entities that expand without limit")

        parser = expat.ParserCreate(intern=None)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = lambda text: opened[-1][2].append(text)
        parser.StartDoctypeDeclHandler = doctype
        for at in range(0, len(xml) + 1, _CHUNK):
            parser.Parse(xml[at : at + _CHUNK], at + _CHUNK > len(xml))
            # An unfinished tag is parsed afresh with every chunk.
            if at - parser.CurrentByteIndex > _LONGEST_TAG:
                raise ValueError("a tag is too long")
            yield from ended
            ended.clear()

    def _unpack(self, part: str) -> bytes:
        entry = self._entries[part.lower()]
        self._bytes += entry.file_size
        self._check_size(self._bytes)
        # An entry may understate its size, and only these methods can stop at the size asked for.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("Excel does not compress in this way")
        with self._archive.open(entry) as file:
            xml = file.read(entry.file_size)
        self._elements += xml.count(b"<") - xml.count(b"</")
        if self._elements > MOST_ELEMENTS:
            raise ScenarioError(
                f"The workbook is past the limit of {MOST_ELEMENTS:,} cells, values and formats. "
                "Copy the table into a new one, or save it as CSV."
            )
        return xml

    @staticmethod
    def _check_size(size: int) -> None:
        if size > LARGEST_UNPACKED:
            raise ScenarioError(
                f"The workbook unpacks to over {LARGEST_UNPACKED // 10**6} MB. Save it as CSV."
            )
