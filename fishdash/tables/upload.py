"""What a user hands over to replace a table: files or a folder, opened into sheets."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from fishdash.scenario.errors import ScenarioError, shorten
from fishdash.scenario.files import check_size, read_file
from fishdash.scenario.jobs import Progress
from fishdash.scenario.numbers import Mark
from fishdash.tables.blocks import cut, read_range
from fishdash.tables.preview import Part, Preview
from fishdash.tables.sheets import ORDINARY, Limits, Sheet
from fishdash.tables.text import decode, split_text
from fishdash.tables.xls import read_xls
from fishdash.tables.xlsx import read_xlsx

MOST_FILES = 200
PASTED = "Pasted table"
NO_TABLE = (
    r"^[.~]|\.(pdf|docx?|pptx?|rtf|html?|md|rmd|qmd|tex|bib|json|ya?ml|xml|png|jpe?g|gif|svg|tiff?"
    r"|zip|gz|7z|exe|dll|so|o|cpp|tpl|r|rproj|rdata|rda|rds|py|ipynb|log|bak|ini|db)$"
)
"""The files of a folder that are not opened. The browser uses the same pattern."""

_WORKBOOKS = {b"PK\x03\x04": read_xlsx, b"\xd0\xcf\x11\xe0": read_xls}
_LONGEST_NAME = 80

Reading = tuple[dict[str, Any], list[str]]
"""The scenario's keys to change, and lines that say what was read."""


@dataclass(frozen=True, eq=False)
class Source:
    """A text file, or one sheet of a workbook. With an `error`, its part has no cells.

    One that was cut to a block of cells has no `content`.
    """

    part: Part
    file: str
    content: bytes
    error: ScenarioError | None = None

    @property
    def base(self) -> str:
        return _base_name(self.file)

    @property
    def stem(self) -> str:
        """Its name without the ending. FLR's names, such as catch.wt, have none."""
        return re.sub(r"\.(?!(n|wt|spwn)$)\w{1,4}$", "", self.base)

    @property
    def tab(self) -> str:
        return self.part.sheets[0].name if self.part.sheets else ""

    @property
    def is_open(self) -> bool:
        """Whether it is the sheet that its workbook was saved with open."""
        return bool(self.tab) and self.part.sheets[0].active

    @property
    def called(self) -> str:
        return self.part.sheets[0].source if self.tab else self.part.name


@dataclass(frozen=True)
class Upload:
    """Files by name. `part` is the table meant, and `usual` the user's decimal mark, if known.

    `unopened` names what else their folder holds. A reader fills in the `preview`, and one of a
    long table tells of its `progress`.
    """

    files: Sequence[tuple[str, bytes]]
    part: str = ""
    usual: Mark | None = None
    unopened: Sequence[str] = ()
    preview: Preview = field(default_factory=Preview)
    limits: Limits = ORDINARY
    progress: Progress = lambda done: None

    def __post_init__(self) -> None:
        for _, content in self.files:
            check_size(content, self.limits.size)
        size = sum(len(content) for _, content in self.files)
        if len(self.files) > MOST_FILES or size > self.limits.size:
            raise ScenarioError(
                f"The files are past the limit of {MOST_FILES} at once, or "
                f"{self.limits.size // 10**6} MB in all."
            )
        if not self.files:
            raise ScenarioError(
                "There is no text file or workbook in it. Folders within it are not opened."
            )

    @cached_property
    def sources(self) -> list[Source]:
        """Each has a part in the preview. Among several files, one that fails stops nothing."""
        sources = list(self._open())
        self.preview.uncut = {
            each.part.name: each.part.sheets for each in sources if not each.error
        }
        blocks = {each: block for each in sources if (block := self._block_of(each))}
        # A sheet that is pointed at is the one meant, whichever was open in its workbook.
        for source in sources:
            if any(each.file == source.file for each in blocks):
                part = source.part
                part.sheets = [replace(each, active=source in blocks) for each in part.sheets]
        return [self._cut(each, blocks[each]) if each in blocks else each for each in sources]

    def _block_of(self, source: Source) -> str:
        """The cells that the user gave for it. A workbook's own name stands for its open sheet."""
        given = self.preview.given.get("cells", {})
        names = [source.part.name, *source.part.aliases]
        names += [source.base, source.file] if source.is_open else []
        names = [name for name in names if name in given and not source.error]
        self.preview.heard.update(("cells", name) for name in names)
        return given[names[0]] if names else ""

    def _cut(self, source: Source, text: str) -> Source:
        """It loses its file's content, so that no reader looks there for what is outside."""
        part, block = source.part, read_range(text)
        sheets = [each for sheet in part.sheets if (each := cut(sheet, block, self.limits)).rows]
        if not sheets:
            raise ScenarioError(f"Cells {block} of {part.name} are empty.")
        part.sheets, part.sheet = sheets, sheets[0]
        return replace(source, content=b"")

    def _open(self) -> Iterator[Source]:
        counts, cells = Counter(_base_name(path) for path, _ in self.files), 0
        for path, content in self.files:
            name = short_path(path if counts[_base_name(path)] > 1 else _base_name(path))
            try:
                if cells > 2 * self.limits.cells:
                    raise ScenarioError(
                        f"The files before it have over {2 * self.limits.cells:,} cells."
                    )
                sheets = _read_sheets(content, self.limits)
            except ScenarioError as error:
                if len(self.files) == 1:
                    raise
                part = self.preview.add(name, [], path, remark=first_sentence(error))
                yield Source(part, path, content, error)
                continue
            cells += sum(len(row) for sheet in sheets for row in sheet.rows)
            if not is_workbook(content):
                yield Source(self.preview.add(name, sheets, path), path, content)
                continue
            filled = [sheet for sheet in sheets if sheet.rows]
            for sheet in filled:
                names = [f"{name}:{sheet.name}", sheet.name]
                own, *aliases = [name, path, *names] if len(filled) == 1 else names
                yield Source(self.preview.add(own, [sheet], *aliases), path, content)


def from_paths(paths: Sequence[str], preview: Preview, limits: Limits = ORDINARY) -> Upload:
    """Files and folders on disk. Of a folder, the smallest files are taken, up to the limits."""
    files, unopened = [], []
    for path in paths:
        if not path or not Path(path).is_dir():
            files.append((path, read_file(path, limits.size)))
            continue
        try:
            entries = sorted(Path(path).iterdir())
            sizes = {
                entry: entry.stat().st_size
                for entry in entries
                if entry.is_file() and not re.search(NO_TABLE, entry.name, re.IGNORECASE)
            }
        except OSError as error:
            raise ScenarioError(f"Cannot read {path}: {error.strerror}.") from None
        room, taken = limits.size, set()
        for entry in sorted(sizes, key=sizes.__getitem__)[:MOST_FILES]:
            if (room := room - sizes[entry]) >= 0:
                taken.add(entry)
        files += [
            (str(entry), read_file(entry, limits.size)) for entry in entries if entry in taken
        ]
        unopened += [entry.name for entry in entries if entry not in taken]
    return Upload(files, unopened=unopened, preview=preview, limits=limits)


def short_path(path: str) -> str:
    """A path for a message. A long one loses its start, since its end is the file's name."""
    kept = path if len(path) <= _LONGEST_NAME else "…" + path[1 - _LONGEST_NAME :]
    return shorten(kept, _LONGEST_NAME)


def first_sentence(error: ScenarioError) -> str:
    """Why a part is not used, to stand in brackets after its name."""
    text = re.split(r"\.(?: |$)", error.problems[0].message)[0]
    return text[:1].lower() + text[1:]


def is_workbook(content: bytes) -> bool:
    return content[:4] in _WORKBOOKS


def _base_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _read_sheets(content: bytes, limits: Limits) -> list[Sheet]:
    """A workbook's sheets, or a text split by each delimiter that it has, likeliest first."""
    if not is_workbook(content):
        return split_text(*decode(content), limits)
    try:
        sheets = list(_WORKBOOKS[content[:4]](content, limits))
    except (ScenarioError, MemoryError):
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
