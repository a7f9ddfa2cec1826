"""A new script in assets/ is checked without being listed anywhere."""

import shutil

import pytest
from check_assets import MODULES, install_tools, passes
from harness import ROOT

GOOD = """\
"use strict";

/**
 * @param {string} title
 */
function greet(title) {
  fishdash.notify(dash_component_api.stringifyId({ act: "example" }), title);
  dash_clientside.set_props("answer", { title });
  Plotly.react(document.body, []);
}

fishdash.actions.greet = () => greet("Hello");
"""


@pytest.fixture
def project(tmp_path):
    install_tools()
    for folder in ("assets", "types"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name in ("tsconfig.json", "eslint.config.mjs"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "node_modules").symlink_to(MODULES, target_is_directory=True)
    return tmp_path


def test_a_typed_script_passes(project):
    (project / "assets" / "new.js").write_text(GOOD)
    assert passes(project)


@pytest.mark.parametrize(
    ("good", "bad", "finding"),
    [
        ('greet("Hello")', "greet(1)", "TS2345"),
        ("fishdash.notify", "fishdash.notfy", "TS2551"),
        ("{string} ", "", "jsdoc/require-param-type"),
        ('() => greet("Hello");', '() => greet("Hello");\nconst unused = 1;', "no-unused-vars"),
    ],
)
def test_a_faulty_script_fails(project, capfd, good, bad, finding):
    (project / "assets" / "new.js").write_text(GOOD.replace(good, bad))
    assert not passes(project)
    assert finding in capfd.readouterr().out
