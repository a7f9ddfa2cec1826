"""Asking the server what the browser would."""

import json

from fishdash.dashboard import create_app

CLIENT = create_app(background=False).server.test_client()


def post(scenario, route="live", page="", **more):
    response = CLIENT.post(f"/_fishdash/{route}", json={"page": page, "scenario": scenario, **more})
    assert response.status_code == 200
    return response


def whole(response):
    """The parts of a live reply, put together."""
    reply = {
        k: v for line in response.data.splitlines() if line for k, v in json.loads(line).items()
    }
    if "late" in reply:
        reply["props"] += reply.pop("late")
        reply["figures"] |= reply.pop("early")
    return reply


def shown(scenario, **more):
    reply = whole(post(scenario, **more))
    assert "failure" not in reply, reply["failure"]
    return reply


def after(scenario, page, act, value=None):
    return scenario | shown(scenario, page=page, action={"act": act, "value": value})["changes"]


def viewed(scenario, **view):
    return scenario | {"view": scenario.get("view", {}) | view}


def tabs_of(page):
    """The view's key for the page's tabs, and their values."""
    return page.open_tab.removeprefix("view."), list(page.tabs)
