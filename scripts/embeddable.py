"""python.org's "Windows embeddable package", which is the Python in the portable zip."""

import re
import struct
import zipfile
from dataclasses import dataclass
from pathlib import Path

# The contents of files by their paths, which are written with forward slashes.
Files = dict[str, bytes]

_ADVICE = 'Give python.org\'s "Windows embeddable package (64-bit)", as a zip or a folder.'
_AMD64 = 0x8664
# Windows' record of a program's version starts with these bytes.
_VERSION_RECORD = struct.pack("<II", 0xFEEF04BD, 0x10000)
# Parts of Microsoft's C runtime that python.org does not ship, and so gives no right to pass on.
_OTHER_RUNTIME = re.compile(r"(ucrtbase|api-ms-win-|msvcp|concrt|vcomp|vcamp|vccorlib).*\.dll")


class CannotBuildError(Exception):
    """The zip cannot be built from what was given."""


def read_files(path: Path) -> Files:
    """All that a zip or a folder holds."""
    if path.is_dir():
        found = sorted(each for each in path.rglob("*") if each.is_file())
        return {each.relative_to(path).as_posix(): each.read_bytes() for each in found}
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


@dataclass(frozen=True)
class EmbeddablePython:
    files: Files
    version: tuple[int, int, int]

    @classmethod
    def read(cls, path: Path) -> "EmbeddablePython":
        try:
            files = read_files(path)
        except (OSError, zipfile.BadZipFile) as error:
            raise CannotBuildError(f"Cannot read {path}: {error}. {_ADVICE}") from None
        program = files.get("python.exe", b"")
        if _VERSION_RECORD not in program:
            raise CannotBuildError(f"{path} has no Windows python.exe at its top. {_ADVICE}")
        (header,) = struct.unpack_from("<I", program, 0x3C)
        if struct.unpack_from("<H", program, header + 4) != (_AMD64,):
            raise CannotBuildError(f"{path} is for 32-bit Windows or for ARM. {_ADVICE}")
        record = program.index(_VERSION_RECORD) + len(_VERSION_RECORD)
        # Python 3.13.2 calls itself 3.13.2150.1013 there.
        minor, major, _, build = struct.unpack_from("<4H", program, record)
        if (major, minor) < (3, 11):
            raise CannotBuildError(f"fishdash needs Python 3.11 or later, not {major}.{minor}.")
        python = cls(files, (major, minor, build // 1000))
        needed = ["LICENSE.txt", "vcruntime140.dll", "vcruntime140_1.dll"]
        needed += [f"{python.stem}.{ending}" for ending in ("dll", "zip", "_pth")]
        if missing := [name for name in needed if name not in files]:
            raise CannotBuildError(f"{path} lacks {', '.join(missing)}. {_ADVICE}")
        if added := next((name for name in files if "/" in name), None):
            raise CannotBuildError(f"{added} has been added to {path}. Give an untouched copy.")
        return python

    @property
    def stem(self) -> str:
        """The name of its library and its path file, such as python313."""
        return f"python{self.version[0]}{self.version[1]}"

    def why_not_to_pass_on(self) -> str | None:
        if re.search(rb"packaged by (conda-forge|Anaconda)", self.files[f"{self.stem}.dll"]):
            return "This Python is conda's, whose C runtime may not be passed on."
        if found := next((name for name in self.files if _OTHER_RUNTIME.match(name.lower())), None):
            return f"This Python holds {found}, a part of the C runtime that may not be passed on."
        return None

    def looking_in(self, folder: str) -> Files:
        """Its files, with a `._pth` file that adds a folder of packages beside python.exe.

        That file is Python's whole search path, and makes it ignore PYTHONPATH and PYTHONHOME.
        It must not say `import site`, which would bring in the user's own packages.
        """
        search_path = f"{self.stem}.zip\r\n.\r\n{folder}\r\n"
        return self.files | {f"{self.stem}._pth": search_path.encode()}

    def marker_values(self) -> dict[str, str]:
        """What the environment markers of a requirement, such as `sys_platform`, are for it."""
        major, minor, micro = self.version
        return {
            "implementation_name": "cpython",
            "implementation_version": f"{major}.{minor}.{micro}",
            "os_name": "nt",
            "platform_machine": "AMD64",
            "platform_python_implementation": "CPython",
            "platform_release": "10",
            "platform_system": "Windows",
            "platform_version": "10.0",
            "python_full_version": f"{major}.{minor}.{micro}",
            "python_version": f"{major}.{minor}",
            "sys_platform": "win32",
        }
