"""What every page has for teaching: lessons, the mathematics, a glossary and presenting.

assets/lessons.js, glossary.js and presenter.js are the browser's half.
"""

import base64
import tomllib
from functools import cache
from importlib.resources import files as package_files
from pkgutil import resolve_name

import dash_mantine_components as dmc
import segno
from dash import html
from dash.development.base_component import Component

from fishdash.lessons.format import read_lesson
from fishdash.lessons.walk import library, walk
from fishdash.scenario import files
from fishdash.ui.cards import plain_table
from fishdash.ui.controls import aria, button, data
from fishdash.ui.replies import Reply, as_reply
from fishdash.ui.request import Request

GLOSSARY: dict[str, str] = tomllib.loads(
    package_files("fishdash.lessons").joinpath("glossary.toml").read_text(encoding="utf-8")
)


def lesson(request: Request) -> Reply:
    """The built-in lesson that the request `name`s, or the one in its `content`, worked through."""
    models = {each.name: each.model for each in resolve_name(request.pages)}
    own = request.fields.get("content")
    content = library()[request.fields["name"]] if own is None else base64.b64decode(own)
    return as_reply(walk(content, models) | {"source": content.decode() if own is None else ""})


def qr_code(request: Request) -> Reply:
    """A picture of a link at an `address`; or of that alone, if the link will not fit.

    The link is to the scenario, unless a lesson's `fragment` is given.
    """
    address = str(request.fields["address"])[:300]
    if not (fragment := request.fields.get("fragment")):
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
    return html.Section(id="lesson", className="lesson", **aria(label="Lesson", live="polite"))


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


def _lessons() -> Component:
    lessons = {name: read_lesson(content) for name, content in library().items()}
    choices = [
        html.Button(
            [html.B(f"{number}. {each.title}"), html.Span(each.summary, className="detail")],
            type="button",
            **data(action="start-lesson", name=name),
        )
        for number, (name, each) in enumerate(lessons.items(), start=1)
    ]
    own = [
        button("Load a lesson file", "load-lesson"),
        button("Download one to edit", "lesson-template", name=list(lessons)[1]),
    ]
    about = "Each takes about five minutes: predict, watch, then read why. Your own work is kept."
    return _dialog(
        "lessons",
        "Lessons",
        html.P(about, className="caption"),
        html.Div(choices, className="lesson-list"),
        html.Div(own, className="options"),
        html.P(id="lesson-problem", className="problems", role="alert"),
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
