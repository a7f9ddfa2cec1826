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
    shutil.copytree(ROOT / "types", tmp_path / "types")
    (tmp_path / "assets").mkdir()
    for name in ("tsconfig.json", "eslint.config.mjs"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "node_modules").symlink_to(MODULES, target_is_directory=True)
    return tmp_path


def test_a_typed_script_passes(project):
    (project / "assets" / "new.js").write_text(GOOD)
    assert passes(project)


@pytest.mark.parametrize(
    "faults",
    [
        [('greet("Hello")', "greet(1)", "TS2345"), ("fishdash.notify", "fishdash.notfy", "TS2551")],
        [
            ("{string} ", "", "jsdoc/require-param-type"),
            ("title });", "title });\nconst unused = 1;", "no-unused-vars"),
        ],
    ],
    ids=["types", "lint"],
)
def test_a_faulty_script_fails(project, capfd, faults):
    script = GOOD
    for good, bad, _ in faults:
        script = script.replace(good, bad)
    (project / "assets" / "new.js").write_text(script)
    assert not passes(project)
    printed = capfd.readouterr().out
    assert [finding for _, _, finding in faults if finding not in printed] == []
