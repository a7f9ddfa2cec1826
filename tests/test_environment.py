"""The virtual environment that scripts/start.py makes, in a folder whose name is not ASCII."""

import os
import subprocess
import venv
from pathlib import Path

import environment


def test_python_finds_the_project_whatever_its_code_page(tmp_path, monkeypatch):
    project = tmp_path / "Łukasz"
    folder = project / ".venv"
    python = folder / environment.PYTHON.relative_to(environment.BIN.parent)
    venv.create(folder, symlinks=os.name != "nt")
    for name in ("requirements.txt", "pyproject.toml", "pond.py"):
        (project / name).touch()
    path_file = next(folder.rglob("site-packages")) / "_editable_impl_fishdash.pth"
    installs = []

    def pip(*command):
        if "--editable" in command:
            installs.append(command)
            path_file.write_text(str(project), "utf-8")

    for name, value in {"ROOT": project, "_VENV": folder, "PYTHON": python, "must": pip}.items():
        monkeypatch.setattr(environment, name, value)

    def finds_the_project():
        # As on Windows, file names may hold any letter, but the code page is not UTF-8.
        command = [python, "-I", "-X", "utf8", "-c", "import pond"]
        return subprocess.call(command, env=os.environ | {"LC_ALL": "C"}) == 0

    environment.prepare("requirements.txt")
    assert path_file.read_bytes().isascii()
    assert finds_the_project()

    # An environment that an earlier release left broken is mended, without installing again.
    path_file.write_text(str(project), "utf-8")
    environment.prepare("requirements.txt")
    assert path_file.read_bytes().isascii()
    assert finds_the_project()
    assert len(installs) == 1


def test_a_path_in_ascii_is_left_as_pip_wrote_it(tmp_path):
    path_file = tmp_path / "Lib" / "site-packages" / "_editable_impl_fishdash.pth"
    path_file.parent.mkdir(parents=True)
    path_file.write_text("C:\\fishdash")
    environment.mend_path_file(tmp_path, Path("C:\\fishdash"))
    assert path_file.read_text() == "C:\\fishdash"
