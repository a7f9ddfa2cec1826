"""Tasks, recorded lessons, their links, and the tally."""

import csv
import io
import json

import numpy as np
import pytest

import fishdash
from fishdash import ScenarioError
from fishdash.lessons import links
from fishdash.lessons.changes import changed, differences
from fishdash.lessons.editing import taken_apart
from fishdash.lessons.recording import as_file
from fishdash.lessons.tally import tally
from fishdash.lessons.tasks import MEASURES
from fishdash.lessons.walk import walk
from fishdash.pages import PAGES
from fishdash.scenario.catalogue import parse
from fishdash.scenario.files import from_link
from tests.ui.client import post

pytestmark = pytest.mark.usefixtures("no_repeated_work")

BY_NAME = {page.name: page for page in PAGES}
MODELS = {name: page.model for name, page in BY_NAME.items()}
EDITS = {
    "explorer": {"alpha": 0.12},
    "manage": {"management.keep": [[150, 220]], "management.capture_rate": 0.8},
    "population": {"quota": 150},
    "matrix": {"life_table.survival.1": 0.5},
    "equilibrium": {"structure.regions.fishing.0": 1.2},
    "stock": {"fleets.0.f": 0.1},
    "survival": {"survival_change.by_size.1": 0.4, "events": [{"die_off": 0.5, "years": 1}]},
    "fishery": {
        "management.keep": [[200, 250], [300, None]],
        "entered.annual_mortality": 0.4,
        "natural_mortality": -np.log(0.6),
    },
}


def on_page(name, changes=None):
    page = BY_NAME[name]
    scenario = page.completed(parse(fishdash.preset(page.presets[0])))
    return page.completed(changed(scenario, changes or {})).to_dict()


def step(page, **more):
    blank = {
        "ask": "{Why}?",
        "explain": "",
        "choices": [],
        "answer": -1,
        "measure": "",
        "relation": "about",
        "show": [],
        "point": "",
    }
    return (
        blank | {"page": page, "before": on_page(page), "after": on_page(page, EDITS[page])} | more
    )


def judged(page, task, scenario):
    asked = {key: task[key] for key in ("goal", "free")}
    return post(scenario, "task", BY_NAME[page].path, start=task["before"], **asked).json["state"]


@pytest.mark.parametrize(
    ("page", "measure"), [(page, each) for page in MEASURES for each in MEASURES[page]]
)
def test_a_recorded_task_is_met_by_what_was_recorded_and_not_at_its_start(page, measure):
    recorded = step(page, kind="task", measure=measure)
    content = as_file({"title": "T", "steps": [recorded]})
    (task,) = walk(links.from_link(links.to_link(content)), MODELS)["steps"]
    assert task["ask"] == "{Why}?"
    assert len(links.to_link(content)) < 1500
    assert [judged(page, task, recorded[key]) for key in ("before", "after")] == [
        "untouched",
        "met",
    ]


@pytest.mark.parametrize("name", links.library())
def test_a_built_in_task_is_met_by_its_own_solution_on_its_page(name):
    assert links.from_link(links.to_link(links.library()[name])) == links.library()[name]
    for each in post(on_page("explorer"), "lesson", lesson=links.slug(name)).json["steps"]:
        if each["kind"] == "task":
            assert judged(each["page"], each, from_link(each["after"]).to_dict()) == "met"


@pytest.mark.parametrize("name", links.library())
def test_a_built_in_lessons_steps_keep_their_words_and_settings_when_put_in_reverse(name):
    content = links.library()[name]
    apart = taken_apart(content, MODELS, {key: page.parts for key, page in BY_NAME.items()})
    recorded = [each["recorded"] for each in reversed(apart["steps"])]
    copy = walk(as_file({"title": "T", "steps": recorded}), MODELS)
    assert copy["bare"]
    for old, new in zip(walk(content, MODELS)["steps"], reversed(copy["steps"]), strict=True):
        for key in ("page", "ask", "choices", "answer", "explain", "goal", "show", "hold", "point"):
            assert new[key] == old[key]
        for end in ("before", "after"):
            changes = differences(from_link(old[end]).to_dict(), from_link(new[end]).to_dict())
            assert all(place.startswith("view.sliders") for place in changes)


def test_a_goal_met_with_another_control_does_not_count():
    task = post(on_page("explorer"), "lesson", lesson="three-cases").json["steps"][-1]
    assert judged("explorer", task, on_page("explorer", {"b_growth": 1e-3})) == "strayed"
    assert judged("explorer", task, on_page("explorer", {"alpha": 0.3})) == "open"


def test_the_differences_between_any_two_examples_lead_from_one_to_the_other():
    for page in (BY_NAME["explorer"], BY_NAME["stock"], BY_NAME["equilibrium"]):
        first, *others = (parse(fishdash.preset(name)) for name in page.presets)
        for other in others:
            assert changed(first, differences(first.to_dict(), other.to_dict())) == other


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"kind": "prediction", "choices": ["A", " "], "answer": 0}, "at least two choices"),
        ({"kind": "prediction", "choices": ["A", "", "B"], "answer": 1}, "Mark the choice"),
        ({"kind": "task", "after": fishdash.preset("case_3")}, "Nothing has changed"),
        ({"kind": "task", "measure": "biomass.-1", "relation": "at least"}, "already met"),
        ({"kind": "written", "ask": " "}, "Write the question"),
        (
            {"kind": "written", "show": ["nope"]},
            'no part "nope". It has answer, reason, empty-lake',
        ),
    ],
)
def test_a_recorded_step_that_could_not_work_is_refused(more, message):
    recorded = {"title": "T", "steps": [step("explorer") | more]}
    assert message in post(on_page("explorer"), "lesson", recorded=recorded).json["failure"]


@pytest.mark.parametrize("link", ["nope", ".AAAA", links.to_link(b"format = 1")[:-3]])
def test_a_bad_lesson_link_says_so(link):
    with pytest.raises(ScenarioError, match="cut short"):
        links.from_link(link)


QUESTIONS = [
    {"kind": "prediction", "ask": "=A?", "choices": ["x", "y"], "right": 1},
    {"kind": "task", "ask": "B"},
    {"kind": "written", "ask": "C"},
]


def handed_in(student, answers, **more):
    file = {"fishdash_answers": 1, "lesson": "L", "student": student, "questions": QUESTIONS}
    return f"{student}.json", json.dumps(file | {"answers": answers} | more).encode()


def test_the_tally_counts_by_question_and_its_csv_runs_nothing():
    counted = tally(
        [
            handed_in("b", [1, "met", "@SUM(1)\nmet"]),
            handed_in("-a", [0, "shown", "met"]),
            handed_in("B", [None, None, None]),
            handed_in(
                "forged", [0, "met", ""], questions=[QUESTIONS[0] | {"right": 0}, *QUESTIONS[1:]]
            ),
        ]
    )
    lesson, forged = counted["lessons"]
    assert (lesson["students"], forged["students"]) == (["-a", "b", "B"], ["forged"])
    assert lesson["questions"][0]["counts"] == [
        ["x", 1, False],
        ["y", 1, True],
        ["No answer", 1, False],
    ]
    assert list(csv.reader(io.StringIO(lesson["csv"])))[1:3] == [
        ["'-a", "0", "x", "Asked to be shown", "met"],
        ["b", "2", "y", "Met the goal", "'@SUM(1)\nmet"],
    ]
    assert "Two files are from" in counted["notes"][0]
    assert "counted apart" in counted["notes"][1]


def test_the_tally_marks_first_predictions_and_who_may_have_looked():
    counted = tally(
        [
            handed_in("a", [1, "met", ""], looked=[0], restarts=1),
            handed_in("b", [0, "met", ""], looked=[], restarts=0),
            handed_in("c", [0, "met", ""]),
            handed_in("d", [0, "met", ""], looked=[1]),
        ]
    )
    (lesson,) = counted["lessons"]
    assert lesson["questions"][0]["looked"] == lesson["restarted"] == ["a"]
    assert lesson["older"] == ["c"]
    head, a, b, c = csv.reader(io.StringIO(lesson["csv"]))
    assert (head[2], head[-1], b[-1]) == ("1. First prediction: =A?", "Remarks", "")
    assert a[-1].startswith("May have looked before predicting step 1. This was try 2")
    assert c[-1].startswith("An older file")
    assert "d.json is left out" in counted["notes"][0]


@pytest.mark.parametrize(
    "answers",
    [[2, None, None], ["x", None, None], [0, 0, None], [0, None, 3], [0], [True, None, None]],
)
def test_answers_that_do_not_fit_leave_out_only_their_file(answers):
    counted = tally(
        [handed_in("a", answers), handed_in("b", [0, "met", "z"]), ("c.png", b"\x89\xff")]
    )
    assert counted["lessons"][0]["students"] == ["b"]
    assert [note.split()[0] for note in counted["notes"]] == ["a.json", "c.png"]
