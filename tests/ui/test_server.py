"""Headers, malformed requests, and the process for heavy ones."""

import gzip
import json
import pickle
from contextlib import ExitStack

import pytest

import fishdash
from fishdash.dashboard import create_app
from fishdash.scenario import catalogue, files
from fishdash.ui import routes
from fishdash.ui.request import Request
from tests.ui.client import CLIENT, post, shown, whole

LAKE = fishdash.preset("case_3")
LONG_RUN = LAKE | {"steps": 100_000}
TRIALS = {
    "page": "lab",
    "scenario": LAKE | {"trials": {"count": 50}, "view": {"lab_tab": "trials"}},
}


def request_of(**fields):
    return Request(json.dumps({"page": ""} | fields).encode(), "fishdash.pages:PAGES")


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
        {"scenario": {}, "fallback": LONG_RUN | {"view": {"tab": None}}},
        {"pinned": LONG_RUN},
        {"action": {"link": files.to_link(catalogue.parse(LONG_RUN))}},
        {"action": {"tables": []}},
    ],
)
def test_heavy_work_is_seen_wherever_it_is_in_a_request(more):
    assert not request_of(scenario=LAKE).is_heavy()
    assert request_of(**{"scenario": LAKE} | more).is_heavy()


@pytest.fixture
def parsed(monkeypatch):
    seen, parse = [], catalogue.parse
    monkeypatch.setattr(catalogue, "parse", lambda data: seen.append(data) or parse(data))
    return seen


@pytest.mark.parametrize("route", ["live", "download", "qr"])
def test_a_scenario_is_parsed_once(parsed, route):
    edited, pinned = LAKE | {"alpha": 0.01}, LAKE | {"alpha": 0.02}
    assert (
        b"failure"
        not in post(edited, route, fallback=LAKE | {"alpha": 0.03}, pinned=pinned, address="").data
    )
    assert [each["alpha"] for each in parsed if each.get("alpha")] == [0.01, 0.02]


def test_a_bad_scenario_and_its_fallback_are_each_parsed_once(parsed):
    assert shown(LAKE | {"alpha": 7}, fallback=LAKE | {"alpha": 0.03})["problems"]
    assert [each["alpha"] for each in parsed if each.get("alpha")] == [7, 0.03]


def test_a_heavy_scenario_is_not_parsed_again_in_the_worker(parsed):
    request = request_of(scenario=LONG_RUN)
    assert request.is_heavy()
    assert pickle.loads(pickle.dumps(request)).shown[0].steps == 100_000
    assert parsed == [LONG_RUN]


@pytest.mark.parametrize("name", fishdash.presets())
def test_any_scenario_can_go_to_a_worker(name):
    scenario = catalogue.load_preset(name)
    assert pickle.loads(pickle.dumps(scenario)).to_dict() == scenario.to_dict()


def test_a_heavy_request_gets_the_same_answer_or_is_stopped_at_the_limit(monkeypatch):
    client, request = create_app().server.test_client(), {"page": "", "scenario": LONG_RUN}

    def ask(route):
        with client.post(f"/_fishdash/{route}", json=request) as response:
            return response.headers, response.data, whole(response) if route == "live" else None

    with monkeypatch.context() as patch:
        patch.setattr(routes.HEAVY, "seconds", 0)
        patch.setitem(request, "scenario", LONG_RUN | {"survival": [0.99, 1] + [0.9] * 7})
        assert "was stopped" in ask("live")[2]["failure"]
    for _ in range(5):
        assert ask("live")[2] == shown(LONG_RUN)
    headers, content, _ = ask("download")
    assert headers["X-File-Name"].endswith(".json")
    assert json.loads(content)["steps"] == 100_000


def test_long_jobs_are_limited_in_number_and_do_not_hold_up_an_upload():
    client = create_app().server.test_client()
    endless = TRIALS | {"scenario": TRIALS["scenario"] | {"trials": {"count": 1_000_000}}}
    upload = {"page": "", "scenario": LAKE, "action": {"file": "", "name": "x.json"}}
    with ExitStack() as jobs:
        for _ in range(2):
            job = jobs.enter_context(client.post("/_fishdash/job", json=endless))
            assert json.loads(next(job.response)) == {"progress": 0}
        assert client.post("/_fishdash/job", json=TRIALS).status_code == 503
        assert "empty" in whole(client.post("/_fishdash/live", json=upload))["notice"]["lines"][0]
    assert whole(client.post("/_fishdash/job", json=TRIALS))["summary"]["count"] == 50


def test_a_job_is_stopped_at_its_limit(monkeypatch):
    monkeypatch.setattr(routes.JOBS, "seconds", 0)
    assert "15 minutes" in whole(CLIENT.post("/_fishdash/job", json=TRIALS))["failure"]


def test_a_request_that_is_too_large_gets_a_message():
    reply = CLIENT.post("/_fishdash/live", data=bytes(4 * files.LARGEST_FILE + 1)).get_json()
    assert reply == {"failure": "That is too large to send to the server."}


def test_a_bad_view_does_not_swap_the_lake_for_the_example():
    lake = LAKE | {"alpha": 0.5, "view": {"tab": None}}
    reply = shown(lake, fallback=lake)
    assert reply["problems"]
    assert files.from_link(reply["link"]).alpha == 0.5
