"""A setting that is folded away can still be read in its fold's summary."""

import pytest

import fishdash
from tests.ui.client import shown


@pytest.mark.parametrize(
    ("page", "preset", "changes", "fold", "said"),
    [
        ("", "case_3", {"steps": 37, "b_growth": 1e-3}, "more", "at 1\u00a0kg, 37 years"),
        ("lab", "case_3", {"survival": [0.6] + [0.5] * 8}, "own-lake", "0.6, 0.5 (×8)"),
        ("manage", "four_controls", {}, "other-measures", "from year 5, for 20 years"),
        ("manage", "length_limit", {}, "other-measures", "release mortality 0.1"),
        ("matrix", "leslie_crowding", {"steps": 12}, "more", ", crowding"),
        ("stock", "overfished", {"target_spr": 0.35}, "more", "target SPR 35%"),
        ("stock", "overfished", {"recruitment": "ricker"}, "curve", "Ricker, steepness 0.55"),
    ],
)
def test_a_summary_gives_what_is_set(page, preset, changes, fold, said):
    props = shown(fishdash.preset(preset) | changes, page=page)["props"]
    assert said in next(new["children"] for key, new in props if key == f"{fold}-state")
