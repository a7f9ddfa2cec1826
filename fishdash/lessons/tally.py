"""The files that students hand in, counted by question. Their words stay text."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

from pydantic import Field, StrictInt

from fishdash.lessons.format import MOST_STEPS
from fishdash.scenario.base import Checked, Part
from fishdash.scenario.errors import Problem, ScenarioError, shorten
from fishdash.tables.write import to_csv

MOST_FILES, LARGEST = 500, 200_000

_Text = Annotated[str, Field(max_length=5000)]
_TASKS = {"met": "Met the goal", "shown": "Asked to be shown"}
_BLANK = "No answer"


class Question(Part):
    """`right` counts from 0."""

    kind: Literal["prediction", "task", "written"]
    ask: _Text
    choices: Annotated[tuple[_Text, ...], Field(max_length=5)] = ()
    right: StrictInt | None = None

    def allows(self, answer: int | str | None) -> bool:
        if self.kind == "prediction":
            return answer is None or answer in range(len(self.choices))
        return answer is None or (
            answer in _TASKS if self.kind == "task" else isinstance(answer, str)
        )

    def said(self, answer: int | str | None) -> str:
        if isinstance(answer, int):
            return self.choices[answer]
        return _TASKS[answer] if answer and self.kind == "task" else (answer or "").strip()

    def is_right(self, answer: int | str | None) -> bool:
        return self.kind != "written" and answer is not None and answer in (self.right, "met")


class HandIn(Checked):
    """`answers` has the first answer to each step.

    `looked` lists the predictions, from 0, before which the student changed the page or left the
    lesson. `restarts` counts the times that the answers kept in that browser were cleared.
    Older files have neither.
    """

    fishdash_answers: Literal[1]
    lesson: _Text
    student: Annotated[str, Field(max_length=200)]
    questions: Annotated[tuple[Question, ...], Field(min_length=1, max_length=MOST_STEPS)]
    answers: tuple[StrictInt | _Text | None, ...]
    looked: Annotated[tuple[StrictInt, ...], Field(max_length=MOST_STEPS)] | None = None
    restarts: Annotated[StrictInt, Field(ge=0)] = 0

    @property
    def remarks(self) -> str:
        """Why a first prediction might not be a true one."""
        if self.looked is None:
            return "An older file, which does not say whether the student looked first."
        said = [f"May have looked before predicting step {at + 1}." for at in sorted(self.looked)]
        if self.restarts:
            said.append(f"This was try {self.restarts + 1} at the lesson in that browser.")
        return " ".join(said)

    def conflicts(self) -> Iterator[Problem]:
        if len(self.answers) != len(self.questions) or not all(
            map(Question.allows, self.questions, self.answers)
        ):
            yield Problem((), "Its answers do not fit its questions.")
        predictions = {at for at, each in enumerate(self.questions) if each.kind == "prediction"}
        if not set(self.looked or ()) <= predictions:
            yield Problem((), '"looked" names a step that is not a prediction.')


def _read(content: bytes) -> HandIn:
    try:
        data = json.loads(content) if len(content) <= LARGEST else None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or "fishdash_answers" not in data:
        raise ScenarioError("It is not a file of answers, or it is damaged.")
    return HandIn.check(data)


def tally(files: Sequence[tuple[str, bytes]]) -> dict[str, Any]:
    """A count for each of the `lessons`, and `notes` on any file that is left out or repeated."""
    if len(files) > MOST_FILES:
        raise ScenarioError(f"That is {len(files):,} files, and the most is {MOST_FILES}.")
    lessons: dict[object, list[HandIn]] = {}
    notes = []
    for name, content in files:
        try:
            read = _read(content)
        except ScenarioError as error:
            notes.append(f"{shorten(name, 80)} is left out. {error.problems[0]}")
            continue
        same = lessons.setdefault((read.lesson, read.questions), [])
        if read in same:
            notes.append(f"{shorten(name, 80)} is left out, as a copy of another file.")
            continue
        if any(each.student.casefold() == read.student.casefold() for each in same):
            notes.append(f"Two files are from “{shorten(read.student)}”, and both are counted.")
        same.append(read)
    groups = sorted(lessons.values(), key=len, reverse=True)
    if len({each[0].lesson for each in groups}) < len(groups):
        notes.append("Some files have the same title but other questions, and are counted apart.")
    return {"lessons": [_counted(each) for each in groups], "notes": notes}


def _counted(hand_ins: list[HandIn]) -> dict[str, Any]:
    hand_ins = sorted(hand_ins, key=lambda each: each.student.casefold())
    questions, names = hand_ins[0].questions, [each.student for each in hand_ins]
    scored = sum(each.kind != "written" for each in questions)
    marks = [sum(map(Question.is_right, questions, each.answers)) for each in hand_ins]
    columns: dict[str, Sequence[str | int]] = {"Student": names, f"Right, of {scored}": marks}
    shown = []
    for at, question in enumerate(questions):
        answers = [each.answers[at] for each in hand_ins]
        label = "First prediction: " if question.kind == "prediction" else ""
        texts = [question.said(each) for each in answers]
        columns[f"{at + 1}. {label}{question.ask}"] = texts
        options = _TASKS if question.kind == "task" else range(len(question.choices))
        counts = Counter(answers)
        bars = [[question.said(each), counts[each], question.is_right(each)] for each in options]
        if "" in texts:
            bars.append([_BLANK, texts.count(""), False])
        written = [pair for pair in zip(names, texts, strict=True) if pair[1]]
        shown.append(
            {
                "ask": question.ask,
                "kind": question.kind,
                "looked": [each.student for each in hand_ins if at in (each.looked or ())],
                "counts": bars,
                "written": written if question.kind == "written" else [],
            }
        )
    if any(each.looked is not None for each in hand_ins):
        columns["Remarks"] = [each.remarks for each in hand_ins]
    return {
        "title": hand_ins[0].lesson,
        "restarted": [each.student for each in hand_ins if each.restarts],
        "older": [each.student for each in hand_ins if each.looked is None],
        "students": names,
        "questions": shown,
        "csv": to_csv(columns),
    }
