"""What every page has for teaching: lessons, the mathematics, a glossary and presenting.

Their scripts are in assets, and lesson_routes.py answers them.
"""

import tomllib
from functools import cache
from importlib.resources import files as package_files

import dash_mantine_components as dmc
import segno
from dash import html
from dash.development.base_component import Component

from fishdash.lessons.format import read_lesson
from fishdash.lessons.links import COURSE, library, number_of, slug
from fishdash.scenario import files
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import PLAIN, aria, button, data
from fishdash.ui.replies import Reply, as_reply
from fishdash.ui.request import Request

GLOSSARY: dict[str, str] = tomllib.loads(
    package_files("fishdash.lessons").joinpath("glossary.toml").read_text(encoding="utf-8")
)


def qr_code(request: Request) -> Reply:
    """A picture of a link at an `address`; or of that alone, if the link will not fit.

    The link is to the scenario, unless a lesson's `fragment` is given.
    """
    address = str(request.fields.address)[:300]
    if not (fragment := request.fields.fragment):
        scenario = request.page.completed(request.scenario())
        fragment = f"#s={files.to_link(scenario.run().linked(scenario))}"
    link = f"{address}{fragment}"
    try:
        code, whole = segno.make_qr(link, error="L"), True
    except segno.DataOverflowError:
        code, whole = segno.make_qr(address), False
    picture = code.svg_data_uri(light="white", omitsize=True)
    return as_reply({"picture": picture, "link": link, "whole": whole})


def lesson_panel() -> Component:
    return html.Section(
        id="lesson", className="lesson", **aria(label="Lesson", live="polite") | PLAIN
    )


def presenter_bar() -> Component:
    time = [
        button("Play", "play", main=True, id="play"),
        button("Start", "from-start"),
        button("− 1", "step", by="-1", id="step-back"),
        button("+ 1", "step", by="1", id="step-on"),
        button("Whole run", "whole-run"),
        html.Span(id="clock", className="clock"),
    ]
    tools = [
        html.Div(time, id="time-controls", className="options time-controls"),
        button("Pin as “before”", "pin", id="pin"),
        button("Share with the room", "room"),
        button("Stop presenting", "present"),
    ]
    return html.Div(
        tools, className="presenter options", role="toolbar", **aria(label="Presenting")
    )


@cache
def panels() -> list[Component]:
    terms = [(term[0].upper() + term[1:], meaning) for term, meaning in GLOSSARY.items()]
    table = plain_table(["Term", "Meaning"], terms)
    glossary = html.Details([html.Summary("Glossary"), table], className="glossary")
    written = html.Div(id="mathematics", className="form result")
    parts = [_head("The mathematics", "mathematics"), written, glossary]
    drawer = html.Aside(parts, className="drawer", **aria(label="The mathematics"))
    return [drawer, _lessons(), _room()]


def _head(title: str, closes: str) -> Component:
    return html.Div([html.H2(title), button("Close", closes)], className="panel-head")


def _dialog(name: str, title: str, *contents: Component) -> Component:
    parts = [_head(title, "close-dialog"), *contents]
    return html.Dialog(parts, id=f"{name}-dialog", **aria(label=title))


def _lesson_entry(name: str, content: bytes) -> Component:
    read, number, link = read_lesson(content), number_of(name), slug(name)
    title = f"{number}. {read.title}" if number else f"Start here: {read.title}"
    words = [html.B(title), html.Span(read.summary, className="detail")]
    start = html.Button(
        words, type="button", className="start", **data(action="start-lesson", link=link)
    )
    tools = [
        html.Button(
            text,
            type="button",
            **data(action=action, link=link, title=read.title),
            **aria(label=f"{text} lesson {number}"),
        )
        for text, action in (("Share", "share-lesson"), ("Edit", "edit-lesson"))
    ]
    return html.Div([start, *tools], className="lesson-entry")


def _lessons() -> Component:
    entries: list[Component] = []
    for name, content in library().items():
        if heading := COURSE.get(number_of(name)):
            entries.append(html.H3(heading))
        entries.append(_lesson_entry(name, content))
    tools = [
        button("Make a lesson", "record-lesson"),
        button("Tally a class's answers", "tally"),
        button("Load a lesson file", "load-lesson"),
        button("Download one to edit", "lesson-file", link="three-cases"),
    ]
    about = "Each takes five to ten minutes: predict, watch, then read why. Your own work is kept."
    return _dialog(
        "lessons",
        "Lessons",
        html.P(id="lesson-problem", className="problems", role="alert"),
        html.P(about, className="caption"),
        html.Div([html.B("For teachers"), *tools], className="options"),
        html.Div(id="my-lessons", className="lesson-list", **PLAIN),
        html.Div(entries, className="lesson-list"),
    )


def _room() -> Component:
    return _dialog(
        "room",
        "Share with the room",
        html.P(id="room-warning", className="problems", role="alert"),
        html.Img(id="room-code", alt="A QR code of the link"),
        dmc.TextInput(id="room-address", label="Address that students can reach", value=""),
        html.P(id="room-note", className="caption"),
        html.Div(
            [
                html.A("The students' link", id="room-link", target="_blank"),
                button("Copy the link", "copy-room-link"),
            ],
            className="options",
        ),
    )
