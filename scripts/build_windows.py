"""Build the portable Windows zip, on any system. docs/windows.md has the steps."""

import argparse
import re
import runpy
import sys
import zipfile
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

import licences
from embeddable import CannotBuildError, EmbeddablePython, Files, read_files
from environment import ROOT, must
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

# Windows allows 259 characters in a path. This leaves 139 for the folder that it is unpacked into.
LONGEST_PATH = 120

_TEMPLATES = ROOT / "scripts" / "windows"
_NOT_FREE = re.compile(r"dash_ag_grid/async-enterprise")
_NOT_NEEDED = re.compile(
    r"""
    [^/]+\.data/ | .*/(labextension|nbextension)/ | .*/widgetbundle\.js   # Jupyter's, and scripts
    | .*/tests/ | dash/dash_table/(commons|demo|runtime|.*\.\d+)\.js      # the libraries' own tests
    | .*\.(exe|lib|pyi|whl)$
    """,
    re.VERBOSE,
)
# These are read to learn which libraries are in a bundle, and then left out.
_FOR_DEBUGGING = (".js.map", ".dev.js")


def requirements_for(python: EmbeddablePython, pinned: str) -> list[str]:
    """The lines of a requirements file that apply to that Python on Windows.

    pip would judge their markers by the machine that it runs on, even when given `--platform`.
    """
    lines = (line.partition("#")[0].strip() for line in pinned.splitlines())
    return [
        f"{each.name}{each.specifier}"
        for each in map(Requirement, filter(None, lines))
        if not each.marker or each.marker.evaluate(python.marker_values())
    ]


def fetch_wheels(python: EmbeddablePython) -> dict[str, Files]:
    """The files of fishdash and of each package that it needs, by the package's name."""
    wanted = requirements_for(python, (ROOT / "requirements.txt").read_text())
    target = ["--platform=win_amd64", f"--python-version={'.'.join(map(str, python.version))}"]
    with TemporaryDirectory() as folder:
        download = ["download", "--quiet", "--no-deps", "--only-binary=:all:", "--dest", folder]
        must(sys.executable, "-m", "pip", *download, *target, *wanted)
        list(WheelBuilder(str(ROOT)).build(directory=folder, versions=["standard"]))
        wheels = sorted(Path(folder).iterdir())
        return {wheel.name.partition("-")[0]: read_files(wheel) for wheel in wheels}


def packages_in(wheels: dict[str, Files]) -> Files:
    """The wheels' files, less those that are not free or that the dashboard never uses."""
    return {
        path: content
        for wheel in wheels.values()
        for path, content in wheel.items()
        if not _NOT_FREE.match(path) and not _NOT_NEEDED.match(path)
    }


def contents(
    python: EmbeddablePython, wheels: dict[str, Files], javascript_licences: str, version: str
) -> Files:
    """All that the zip holds. It has no top folder, since "Extract All" makes one."""
    texts = {
        "fishdash.bat": (_TEMPLATES / "fishdash.bat").read_text(),
        "README.txt": Template((_TEMPLATES / "README.txt").read_text()).substitute(version=version),
        "licences/Python.txt": python.files["LICENSE.txt"].decode(errors="replace"),
        "licences/JavaScript.txt": javascript_licences,
    }
    for name, wheel in wheels.items():
        texts[f"licences/{name}.txt"] = licences.python_licences(name, wheel)
    if reason := python.why_not_to_pass_on():
        texts["FOR TESTING ONLY.txt"] = f"Do not give this folder or its zip to anyone. {reason}\n"
    # cmd.exe can miss a label in a file with Unix line endings.
    files = {path: re.sub(r"\r*\n", "\r\n", text).encode() for path, text in texts.items()}
    files["program/launch.py"] = (_TEMPLATES / "launch.py").read_bytes()
    for path, content in python.looking_in("packages").items():
        files[f"program/{path}"] = content
    for path, content in packages_in(wheels).items():
        if not path.endswith(_FOR_DEBUGGING):
            files[f"program/packages/{path}"] = content
    if len(longest := max(files, key=len)) > LONGEST_PATH:
        raise CannotBuildError(f"{longest} is longer than {LONGEST_PATH} characters.")
    return files


def build(python_path: Path, folder: Path, work: Path, *, for_testing: bool = False) -> Path:
    """Write the zip into a folder, and give its path. One for testing is not compressed.

    What npm fetches is kept in `work`, for the next build.
    """
    python = EmbeddablePython.read(python_path)
    if (reason := python.why_not_to_pass_on()) and not for_testing:
        raise CannotBuildError(f"{reason} Use python.org's, or add --for-testing.")
    version = runpy.run_path(str(ROOT / "fishdash" / "version.py"))["VERSION"]
    wheels = fetch_wheels(python)
    from_npm = work / "javascript"
    licences.fetch_from_npm(licences.javascript_libraries(packages_in(wheels)), from_npm)
    files = contents(python, wheels, licences.javascript_licences(from_npm), version)

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"fishdash-{version}-{'for-testing-only' if for_testing else 'windows'}.zip"
    method = zipfile.ZIP_STORED if for_testing else zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "python", type=Path, help="python.org's 64-bit embeddable package, as a zip or a folder"
    )
    parser.add_argument(
        "--output", type=Path, default=ROOT / "dist", help="the folder for the zip (dist)"
    )
    parser.add_argument(
        "--work",
        type=Path,
        default=ROOT / "build" / "windows",
        help="a folder that keeps downloads between builds (build/windows)",
    )
    parser.add_argument(
        "--for-testing",
        action="store_true",
        help="allow a Python that may not be passed on, mark the zip, and do not compress it",
    )
    options = parser.parse_args()
    try:
        made = build(options.python, options.output, options.work, for_testing=options.for_testing)
    except CannotBuildError as error:
        sys.exit(str(error))
    print(f"Wrote {made} ({made.stat().st_size / 1e6:.0f} MB)")
