"""Every built-in lesson, walked on the pages' own replies; and lessons that teachers write."""

import re
import tomllib

import numpy as np
import pytest
from harness import ROOT

from fishdash import ScenarioError
from fishdash.lessons.changes import changed
from fishdash.lessons.links import library, slug
from fishdash.lessons.tasks import judge
from fishdash.lessons.walk import walk
from fishdash.pages import PAGES
from fishdash.scenario.files import from_link
from fishdash.ui.shell import screen
from tests.ui.client import shown

pytestmark = pytest.mark.usefixtures("no_repeated_work")

BY_NAME = {page.name: page for page in PAGES}
MODELS = {name: page.model for name, page in BY_NAME.items()}

OWN = """format = 1
title = "Perch, à la carte"

[[step]]
example = "case_3"
ask = "It holds {before.equilibria.0.biomass:mass}. And then?"
choices = ["More", "Less"]
answer = 2
set = { survival.1 = 0.5 }
explain = "ρ is {after.rho_a1:factor}, and it {after.outcome}."
check = ["after.rho_a1 < before.rho_a1"]
"""


def steps_of(name):
    return walk(library()[name], MODELS)["steps"]


def places_with_controls(page, scenario):
    def look_up(found):
        value = scenario
        for key in found[1].split("."):
            value = value[int(key) % len(value)] if isinstance(value, list) else value[key]
        return value

    controls = screen(page, PAGES, "/")[-1].data["controls"]
    places = [(re.sub(r"\{(.*?)\}", look_up, each["bind"]), each["slot"]) for each in controls]
    return {f"{place}.{slot}" if slot >= 0 else place for place, slot in places}


@pytest.mark.parametrize("name", library())
def test_a_lesson_is_true_of_the_model_and_runs_on_its_pages(name):
    steps, source = steps_of(name), tomllib.loads(library()[name].decode())
    claims = [
        claim for step in source["step"] for key in ("check", "goal") for claim in step.get(key, [])
    ]
    assert len(claims) >= sum(step["kind"] != "written" for step in steps)
    assert source["bare"]
    assert all(step.get("show") for step in source["step"])
    for step in steps:
        page = BY_NAME[step["page"]]
        assert step["before"] != step["after"] or step["kind"] == "written"
        assert not re.search("[{}]|undefined", step["ask"] + step["explain"])
        for link in (step["before"], step["after"]):
            scenario = page.completed(from_link(link)).to_dict()
            assert shown(scenario, page=page.path)["problems"] == []
        places = {step["point"], *step["controls"]}
        assert step["point"].endswith("initial") or places <= places_with_controls(page, scenario)


def test_the_released_links_still_name_their_lessons():
    released = "doubling eigenvalues three-cases stunting rebound conjecture recruitment msy cohort"
    assert {*released.split(), "length-limits"} <= {slug(name) for name in library()}


def test_the_best_fishing_is_not_one_that_an_earlier_step_showed():
    *earlier, task = steps_of("5-msy.toml")
    start = from_link(task["before"])
    for f in {from_link(step[end]).fleets[0].f for step in earlier for end in ("before", "after")}:
        assert judge(start, changed(start, {"fleets.0.f": f}), task["goal"], task["free"]) == "open"


@pytest.mark.parametrize(
    ("old", "new", "whole_page"),
    [
        ("answer = 2", "answer = 2", True),
        ("answer = 2", "answer = 2\ncover = true", True),
        ("answer = 2", "answer = 2\nshow = ['answer']", False),
        ("answer = 2", "answer = 2\nhold = []", False),
        ("format = 1", "format = 1\nonly = false", False),
        ("explain =", "# explain =", False),
    ],
)
def test_only_a_lesson_that_the_first_release_could_open_keeps_its_whole_page(old, new, whole_page):
    assert walk(OWN.replace(old, new).encode(), MODELS)["whole_page"] is whole_page


def test_the_claims_about_the_labs_experiments():
    _, starts, trials = steps_of("12-conjecture.toml")
    assert [len(set(from_link(starts[at]).run().runs.ends)) for at in ("before", "after")] == [1, 2]
    before, after = (from_link(trials[at]).run().lab.job.finish() for at in ("before", "after"))
    assert before["counterexamples"] == 0 < after["counterexamples"] < after["count"] / 100


def test_the_claims_about_proportions():
    before, after = (
        from_link(steps_of("4-recruitment.toml")[0][at]).run().equilibrium
        for at in ("before", "after")
    )
    assert after.recruits / before.recruits > after.phi / before.phi
    before, after = (
        from_link(steps_of("5-msy.toml")[0][at]).run().shown for at in ("before", "after")
    )
    assert 1 < after.catch[0] / before.catch[0] < after.f[0] / before.f[0] == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_teachers_lesson_has_the_models_numbers(encoding, newline):
    lesson = walk(OWN.replace("\n", newline).encode(encoding), MODELS)
    (step,) = lesson["steps"]
    radius = np.abs(np.linalg.eigvals(from_link(step["after"]).run().lake.matrix(1))).max()
    assert lesson["title"] == "Perch, à la carte"
    assert step["ask"] == "It holds 61.3\u00a0kg. And then?"
    assert step["explain"] == f"ρ is {radius:.3f}, and it settles."
    assert (step["page"], step["point"], step["answer"]) == ("explorer", "survival.1", 1)


def test_the_manuals_lesson_loads():
    manual = (ROOT / "docs" / "teachers.md").read_text(encoding="utf-8")
    (step,) = walk(manual.partition("```toml")[2].partition("```")[0].encode(), MODELS)["steps"]
    assert step["explain"].startswith("It settles at")


def test_a_lesson_can_start_from_a_copied_link():
    link = steps_of("5-msy.toml")[0]["before"]
    text = 'format=1\ntitle="T"\n[[step]]\nlink="http://x/stock#s=%s"\nask="{before.f.0}"\nchoices=["a","b"]\nanswer=1\nexplain=""'
    (step,) = walk((text % link).encode(), MODELS)["steps"]
    assert (step["page"], step["ask"]) == ("stock", "0.06")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", '"format" is 2, but must be 1'),
        ("answer = 2", "answer = 3", 'Step 1: "answer" is 3, but must be the number of a choice'),
        ("answer = 2", "anwser = 2", 'Step 1: "anwser" is not a known key. Did you mean "answer"'),
        ("answer = 2", "answer = ", "not valid TOML.*line 8"),
        ('example = "case_3"', "", 'Step 1: The first step needs an "example" or a "link"'),
        ('"case_3"', '"case_9"', 'Step 1: There is no preset "case_9"'),
        ('"case_3"', '"case_3"\npage = "vpa"', 'must be "explorer" or "manage" or "lab"'),
        ("survival.1 = 0.5", "survival.1 = 5", r"Step 1: survival\[1\]: Survival of class 1 is 5"),
        ("survival.1 = 0.5", "survival.1 = nan", "Survival of class 1 is NaN"),
        ("survival.1", "survival.9", 'The scenario has no place "survival.9"'),
        ("after.rho_a1 <", "after.rho_a1 >", "Step 1: The check .* is false: the model has 1.0"),
        ("after.outcome}", "after.__class__}", 'there is no "__class__". There are rho_a0, '),
        ("after.outcome}", "after.equilibria}", "is not one number or word"),
        (":mass", ":999999999d", "must be mass, length, percent or factor"),
        ("set = {", "set = " + "{a = " * 5000, "nested too deeply"),
        ("title", "a." * 50_000 + "title", "nested too deeply"),
        ("title", "#" * 200_000, "at most 200 kB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_lesson_is_refused_by_step_and_cause(old, new, message):
    with pytest.raises(ScenarioError, match=message):
        walk(OWN.replace(old, new).encode(), MODELS)


def test_a_legacy_encoding_is_refused_rather_than_garbled():
    with pytest.raises(ScenarioError, match="Line 2 is not UTF-8"):
        walk(OWN.encode("cp1252", "replace"), MODELS)


def test_a_mutated_lesson_is_read_or_refused():
    rng, read = np.random.default_rng(0), 0
    pieces = [
        '"',
        "{",
        "}",
        "[",
        "=",
        ".",
        "-1",
        "1e999",
        "true",
        "1979-05-27",
        "\n",
        "\x00",
        "[]",
        "{}",
        "",
    ]
    for _ in range(400):
        at = rng.integers(len(OWN))
        text = OWN[:at] + str(rng.choice(pieces)) + OWN[at + rng.integers(4) :]
        try:
            read += len(walk(text.encode(), MODELS)["steps"])
        except ScenarioError as error:
            assert str(error)  # noqa: PT017
    assert 0 < read < 400
