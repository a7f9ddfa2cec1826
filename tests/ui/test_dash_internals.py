"""What fishdash relies on, but Dash does not promise. docs/development.md lists it."""

import re

import dash
from harness import ROOT

from tests.ui.client import CLIENT


def script_tags():
    return re.findall(r"<script[^>]* src=[^>]*>", CLIENT.get("/").text)


def test_react_19_can_be_chosen():
    broke = (
        "dash._dash_renderer._set_react_version no longer chooses React 19. "
        "create_app in fishdash/dashboard.py calls it, since Mantine 3 needs that."
    )
    assert hasattr(getattr(dash, "_dash_renderer", None), "_set_react_version"), broke
    assert any("react@19" in tag for tag in script_tags()), broke


def test_the_grids_script_tag_can_be_rewritten():
    tags = [tag for tag in script_tags() if "dash_ag_grid" in tag]
    assert ['id="grid-library" type="text/plain"' in tag for tag in tags] == [True], (
        "Dash's script tag for dash_ag_grid has changed. interpolate_index in "
        "fishdash/ui/bundles.py rewrites it, so that assets/grid.js loads it only when needed."
    )


def test_bundles_are_known_by_how_long_browsers_may_keep_them():
    address = next(tag for tag in script_tags() if "mantine" in tag).split('"')[1]
    response = CLIENT.get(address, headers={"Accept-Encoding": "br, zstd"})
    assert (bool(response.cache_control.max_age), response.content_encoding) == (True, "br"), (
        "Dash no longer sends its bundles whole and with a max-age. fishdash/ui/compression.py "
        "knows them by that, and would now pack each one less well, and for every visitor."
    )


def test_the_unused_bundles_can_be_left_out():
    assert not [tag for tag in script_tags() if "polyfill" in tag or "dash_table" in tag], (
        "Dash's script tags have changed. fishdash/ui/bundles.py leaves out two, for speed."
    )


def test_all_our_scripts_come_in_one_file_which_browsers_keep():
    response = CLIENT.get(script_tags()[-1].split('"')[1])
    assert response.cache_control.max_age
    assert response.data.startswith((ROOT / "assets" / "base.js").read_bytes())
    assert all(each.read_bytes() in response.data for each in ROOT.glob("assets/*.js"))
