"""A teacher records a lesson, students do it from its link, and the teacher tallies their files."""

import csv
import io
import re

import pytest
from harness import LAPTOP, PHONE
from playwright.sync_api import expect

from tests.browser.driver import serious_findings

NASTY = '=1+1;<img src=x onerror="document.title=1">'


def add_step(teacher, kind, question, **fields):
    page = teacher.page
    teacher.press("Write the question")
    page.get_by_label(kind).check()
    page.get_by_label("The question").fill(question)
    for label, text in fields.items():
        page.get_by_label(label.replace("_", " "), exact=True).fill(text)
    if kind == "A task":
        bound = page.get_by_label("The goal's number")
        own = float(bound.and_(page.locator("[placeholder*='.']")).get_attribute("placeholder"))
        assert own == pytest.approx(teacher.traces("biomass")[0]["y"][-1], rel=1e-3)
        bound.fill(f"{own + 1:.0f}")
        teacher.press("Add this step")
        expect(page.get_by_role("dialog")).to_contain_text(f"Your own setting gives {own:g} kg")
        bound.fill(f"{own - 1:.0f}")
    if fields:
        teacher.press("Add this step")
        expect(page.get_by_role("dialog")).to_contain_text("Mark the choice that is right")
        page.get_by_label("Choice 2 is right").check()
        assert serious_findings(teacher) == []
    teacher.press("Add this step")
    expect(page.locator("#lesson-title")).to_be_visible()


def test_from_recording_through_a_link_to_the_tally(visit):
    teacher = visit(viewport=LAPTOP)
    for button in ("Lessons", "Make a lesson", "Start from here"):
        teacher.press(button)
    teacher.type("Cut to every survival", "0.15")
    add_step(teacher, "A prediction", "Will {they} last?", Choice_1="Yes", Choice_2="No")
    teacher.press("Start from here")
    teacher.type("Cut to every survival", "0.05")
    add_step(teacher, "A task", "Save the lake.")
    teacher.press("Start from here")
    add_step(teacher, "A written answer", "Why?")
    teacher.box("The lesson's title").fill("Perch")
    teacher.press("Save the lesson")
    expect(teacher.page.locator("#my-lessons")).to_contain_text("Perch")
    teacher.reload()
    for button in ("Lessons", "Share: Perch"):
        teacher.press(button)
    shared = teacher.page.locator("#room-link")
    expect(shared).to_have_attribute("href", re.compile("#l="))
    link, files = shared.get_attribute("href"), []

    for name, prediction, gives_up in ((NASTY, "No", False), ("Second student", "Yes", True)):
        student = visit(link, **PHONE)
        lesson = student.page.locator("#lesson")
        expect(lesson).to_contain_text("Will {they} last?")
        expect(student.answer).to_be_hidden()
        for button in (prediction, "Next"):
            student.press(button)
        if gives_up:
            student.press("Show me")
        else:
            expect(lesson).to_contain_text("Move the outlined control")
            student.type("Cut to every survival", "0.12")
            expect(lesson).to_contain_text("Not there yet")
            student.type("Survival of class 1", "0.95")
            expect(lesson).to_contain_text("Only the outlined control may change")
            student.press("Start again")
            student.arranged().drag("Cut to every survival", 0.43, 0.35)
            expect(lesson).to_contain_text("You met the goal")
        student.press("Next")
        student.box("Your answer").fill(f"{name} says so")
        student.reload()
        for button in ("Done", "Finish"):
            student.press(button)
        student.box("Your name").fill(name)
        files.append(student.download("Save my answers"))

    teacher.page.keyboard.press("Escape")
    teacher.press("Tally a class's answers")
    tally = teacher.page.get_by_role("dialog", name="A class's answers")
    contents = [*files, files[0], b"not json"]
    tally.locator("input[type=file]").set_input_files(
        [
            {"name": f"{k}.json", "mimeType": "text/plain", "buffer": x}
            for k, x in enumerate(contents)
        ]
    )
    for said in (
        "2 handed in",
        "2.json is left out, as a copy",
        "3.json is left out",
        f"{NASTY} says so",
        "for practice",
    ):
        expect(tally).to_contain_text(said)
    for row in ("✓ No 1", "Yes 1", "✓ Met the goal 1"):
        expect(tally.get_by_role("row", name=row)).to_be_visible()
    expect(tally.locator("img")).to_have_count(0)
    assert serious_findings(teacher) == []
    _, first, second = csv.reader(
        io.StringIO(teacher.download("Download the CSV").decode("utf-8-sig"))
    )
    assert (first[0], first[1:4]) == (f"'{NASTY}", ["2", "No", "Met the goal"])
    assert second == ["Second student", "0", "Yes", "Asked to be shown", "Second student says so"]
