"""The portable zip, from a made-up Python and wheels. scripts/check_windows.py runs a real one."""

import json
import socket
import struct
import zipfile

import build_windows
import licences
import pytest
from embeddable import CannotBuildError, EmbeddablePython
from harness import ROOT
from windows import launch

WHEELS = {
    "dash_ag_grid": {
        "dash_ag_grid-1.dist-info/licenses/LICENSE": b"The grid's licence",
        "dash_ag_grid/async-community.js": b"",
        "dash_ag_grid/async-community.js.map": b'{"sources": ["../node_modules/@mui/utils/a.js"]}',
        "dash_ag_grid/async-enterprise.js": b"",
        "dash_ag_grid/async-enterprise.js.map": b'{"sources": ["../node_modules/ag-charts/a.js"]}',
        "dash_ag_grid/package-info.json": json.dumps(
            {"dependencies": {"ag-grid-community": "35.3.1", "ag-grid-enterprise": "35.3.1"}}
        ).encode(),
    }
}


def program(minor=13, micro=2, machine=0x8664):
    """Just the parts of python.exe that say what it is."""
    header = struct.pack("<60xI4sH", 64, b"PE\0\0", machine)
    return header + struct.pack("<II4H", 0xFEEF04BD, 0x10000, minor, 3, 1013, 1000 * micro + 150)


def embeddable(folder, minor=13, changes=None):
    stem = f"python3{minor}"
    empty = [f"{stem}.dll", f"{stem}.zip", "vcruntime140.dll", "vcruntime140_1.dll"]
    files = dict.fromkeys(empty, b"") | {
        "python.exe": program(minor),
        "LICENSE.txt": b"Python's licence",
        f"{stem}._pth": f"{stem}.zip\r\n.\r\n\r\nimport site\r\n".encode(),
    }
    with zipfile.ZipFile(folder / "embed.zip", "w") as archive:
        for name, content in (files | (changes or {})).items():
            if content is not None:
                archive.writestr(name, content)
    return folder / "embed.zip"


def from_npm(folder, **packages):
    for name, (licence, files) in packages.items():
        about = json.dumps({"name": name, "version": "1.0.0", "license": licence})
        (folder / "node_modules" / name).mkdir(parents=True)
        for file, text in (files | {"package.json": about}).items():
            (folder / "node_modules" / name / file).write_text(text)
    installed = {"packages": {f"node_modules/{name}": {} for name in packages}}
    (folder / "node_modules" / ".package-lock.json").write_text(json.dumps(installed))
    return folder


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Build with nothing fetched, and give the zip's name and its files."""
    monkeypatch.setattr(build_windows, "fetch_wheels", lambda python: WHEELS)
    monkeypatch.setattr(licences, "fetch_from_npm", lambda libraries, folder: None)
    monkeypatch.setattr(licences, "javascript_licences", lambda folder: "React's licence")

    def built(python, **options):
        made = build_windows.build(python, tmp_path / "dist", tmp_path, **options)
        return made.name, build_windows.read_files(made)

    return built


def test_the_zip_has_its_launcher_and_licences_and_nothing_that_is_not_free(tmp_path, build):
    name, files = build(embeddable(tmp_path))
    assert {path.partition("/")[0] for path in files} == {
        *("fishdash.bat", "README.txt", "licences", "program")
    }
    assert name == f"fishdash-{files['README.txt'].split()[1].decode()}-windows.zip"
    assert files["program/python313._pth"].split() == [b"python313.zip", b".", b"packages"]
    assert "program/packages/dash_ag_grid/async-community.js" in files
    assert [path for path in files if "enterprise" in path or path.endswith(".map")] == []
    assert files["licences/Python.txt"] == b"Python's licence"
    assert files["licences/JavaScript.txt"] == b"React's licence"
    assert b"The grid's licence" in files["licences/dash_ag_grid.txt"]
    batch = files["fishdash.bat"]
    assert batch.isascii()
    assert batch.count(b"\n") == batch.count(b"\r\n") > 0

    with zipfile.ZipFile(tmp_path / "embed.zip") as archive:
        archive.extractall(tmp_path / "unpacked")
    assert build(tmp_path / "unpacked") == (name, files)


@pytest.mark.parametrize(
    "changes", [{"python313.dll": b"3.13 | packaged by conda-forge |"}, {"ucrtbase.dll": b""}]
)
def test_a_python_that_may_not_be_passed_on_is_only_for_testing(tmp_path, build, changes):
    python = embeddable(tmp_path, changes=changes)
    with pytest.raises(CannotBuildError, match="may not be passed on"):
        build(python)
    name, files = build(python, for_testing=True)
    assert name.endswith("-for-testing-only.zip")
    assert "FOR TESTING ONLY.txt" in files


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"python.exe": None}, "no Windows python.exe"),
        ({"python.exe": program(machine=0xAA64)}, "32-bit Windows or for ARM"),
        ({"python.exe": program(minor=10)}, "3.11 or later, not 3.10"),
        ({"python313._pth": None, "LICENSE.txt": None}, "lacks LICENSE.txt, python313._pth"),
        ({"Lib/site-packages/mine.py": b""}, "mine.py has been added"),
    ],
)
def test_the_wrong_python_is_refused(tmp_path, changes, message):
    with pytest.raises(CannotBuildError, match=message):
        EmbeddablePython.read(embeddable(tmp_path, changes=changes))


@pytest.mark.parametrize(
    ("wheel", "message"),
    [({"a.py": b""}, "holds no licence"), ({"LICENSE": b"", "a" * 110: b""}, "is longer than")],
)
def test_a_wheel_that_cannot_be_bundled_is_named(tmp_path, wheel, message):
    python = EmbeddablePython.read(embeddable(tmp_path))
    with pytest.raises(CannotBuildError, match=message):
        build_windows.contents(python, {"a": wheel}, "", "1")


@pytest.mark.parametrize("minor", [11, 14])
def test_markers_are_judged_for_windows_and_the_bundled_python(tmp_path, minor):
    python = EmbeddablePython.read(embeddable(tmp_path, minor))
    pinned = f"""# A comment
        windows==1 ; sys_platform == 'win32' and platform_machine == 'AMD64'
        others==1 ; os_name == 'posix' or platform_system == 'Linux'
        this==1 ; python_full_version == '3.{minor}.2'
        older==1 ; python_version < '3.{minor}'
    """
    assert build_windows.requirements_for(python, pinned) == ["windows==1", "this==1"]
    ours = build_windows.requirements_for(python, (ROOT / "requirements.txt").read_text())
    assert sum(each.startswith("numpy==") for each in ours) == 1


def test_the_libraries_in_the_bundles_are_found():
    found = licences.javascript_libraries(build_windows.packages_in(WHEELS))
    assert (found["ag-grid-community"], found["@mui/utils"], found["react"]) == ("35.x", "*", "*")
    assert not {"ag-grid-enterprise", "ag-charts"} & found.keys()


def test_each_javascript_licence_is_given_once(tmp_path):
    shared = ("MIT", {"LICENSE.md": "Copyright Ann"})
    in_readme = ("ISC", {"README.md": "How to use it\n## License\nCopyright Bo"})
    text = licences.javascript_licences(from_npm(tmp_path, a=shared, b=shared, c=in_readme))
    counts = [text.count(each) for each in ("a 1.0.0\nb 1.0.0", "Ann", "Bo", "How to use")]
    assert counts == [1, 1, 1, 0]


def test_javascript_that_is_not_free_is_refused(tmp_path):
    with pytest.raises(CannotBuildError, match="charts may not be passed on"):
        licences.javascript_licences(from_npm(tmp_path, charts=("Commercial", {})))


def test_a_double_click_keeps_its_port_unless_that_is_taken():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert launch.first_free_port(port) > port
    assert launch.first_free_port(port) == port
