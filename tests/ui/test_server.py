"""Headers, malformed requests, and the process for heavy ones."""

import gzip
import json

import pytest

import fishdash
from fishdash.dashboard import create_server
from fishdash.scenario import catalogue, files
from fishdash.ui import background
from tests.ui.client import CLIENT, shown, whole

LAKE = fishdash.preset("case_3")
LONG_RUN = LAKE | {"steps": 100_000}


@pytest.mark.parametrize("path", ["/", "/vpa", "/healthz", "/assets/base.js", "/assets/nothing"])
def test_security_headers(path):
    headers = CLIENT.get(path).headers
    scripts = next(
        part for part in headers["Content-Security-Policy"].split("; ") if "script" in part
    )
    assert "unsafe" not in scripts
    assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("body", ["", "[]", "{}", '{"output": "x", "outputs": 1}'])
def test_a_malformed_request_to_dash_gives_no_server_error(body):
    response = CLIENT.post("/_dash-update-component", data=body, content_type="application/json")
    assert response.status_code == 400
    assert b"Traceback" not in response.data


def test_bundles_are_compressed_and_kept_for_a_year():
    page = CLIENT.get("/").text
    address = page.partition('id="chart-library" type="text/plain" src="')[2].partition('"')[0]
    packed = CLIENT.get(address, headers={"Accept-Encoding": "gzip, deflate"})
    assert gzip.decompress(packed.data) == CLIENT.get(address).data
    assert packed.cache_control.max_age == 365 * 24 * 3600
    assert "Accept-Encoding" in packed.vary


def test_the_words_come_before_the_figures():
    first, second = map(
        json.loads,
        CLIENT.post("/_fishdash/live", json={"page": "", "scenario": LAKE}).data.splitlines(),
    )
    assert ("props" in first, "figures" in first, list(second)) == (True, False, ["figures"])


@pytest.mark.parametrize("name", fishdash.presets())
def test_no_example_is_heavy(name):
    assert not catalogue.load_preset(name).is_heavy


@pytest.mark.parametrize(
    "more",
    [
        {"scenario": LONG_RUN},
        {"scenario": {}, "fallback": LONG_RUN},
        {"pinned": LONG_RUN},
        {"action": {"link": files.to_link(catalogue.parse(LONG_RUN))}},
        {"action": {"tables": []}},
    ],
)
def test_heavy_work_is_seen_wherever_it_is_in_a_request(more):
    assert not background.is_heavy(json.dumps({"scenario": LAKE}).encode())
    assert background.is_heavy(json.dumps({"scenario": LAKE} | more).encode())


def test_a_heavy_request_gets_the_same_answer_or_is_stopped_at_the_limit(monkeypatch):
    client, request = create_server().test_client(), {"page": "", "scenario": LONG_RUN}

    def ask(route):
        with client.post(f"/_fishdash/{route}", json=request) as response:
            return response.headers, response.data, whole(response) if route == "live" else None

    with monkeypatch.context() as patch:
        patch.setattr(background, "MOST_SECONDS", 0)
        patch.setitem(request, "scenario", LONG_RUN | {"survival": [0.99, 1] + [0.9] * 7})
        assert "was stopped" in ask("live")[2]["failure"]
    for _ in range(background.MOST_WAITING + 1):
        assert ask("live")[2] == shown(LONG_RUN)
    headers, content, _ = ask("download")
    assert headers["X-File-Name"].endswith(".json")
    assert json.loads(content)["steps"] == 100_000


def test_a_bad_view_does_not_swap_the_lake_for_the_example():
    lake = LAKE | {"alpha": 0.5, "view": {"tab": None}}
    reply = shown(lake, fallback=lake)
    assert reply["problems"]
    assert files.from_link(reply["link"]).alpha == 0.5
