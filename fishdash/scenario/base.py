"""What every scenario shares, and pydantic's findings put into plain words."""

import difflib
from collections.abc import Iterator, Mapping
from typing import Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from fishdash.scenario.errors import Path, Problem, ScenarioError, quote
from fishdash.scenario.fields import QuantityError
from fishdash.scenario.jobs import Job

FORMAT = 1

_EXPECTED = {
    "list_type": "a list",
    "tuple_type": "a list",
    "string_type": "text",
    "string_unicode": "valid Unicode text",
    "model_type": "an object",
    "dict_type": "a table of keys and values",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
}


class Result:
    def job(self, name: str) -> Job:
        """A part of the result that may take long."""
        raise KeyError(name)

    def linked(self, scenario: "Scenario") -> "Scenario":
        """What a link to this result's scenario carries."""
        return scenario

    def to_dict(self) -> dict[str, Any]:
        """The public result. Arrays may stand for lists, and NaN or inf for null."""
        raise NotImplementedError


class Part(BaseModel):
    """A scenario or an object within one: immutable, and strict about unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Checked(Part):
    """The whole of a user's file."""

    @classmethod
    def check(cls, data: Mapping[str, Any]) -> Self:
        """What `data` describes, or a ScenarioError listing what is wrong."""
        try:
            scenario = cls.model_validate(data)
        except ValidationError as error:
            raise ScenarioError(p for each in error.errors() for p in _explain(cls, each)) from None
        if problems := list(scenario.conflicts()):
            raise ScenarioError(problems)
        return scenario

    def conflicts(self) -> Iterator[Problem]:
        """Problems among values that are each allowed on their own."""
        return iter(())


class Scenario(Checked):
    format: Literal[1]
    model: str
    name: str = Field(default="", max_length=200)

    @property
    def is_heavy(self) -> bool:
        """Whether a page may need over about half a second for it."""
        raise NotImplementedError

    def run(self) -> Result:
        raise NotImplementedError

    def as_opened(self) -> Self:
        """As a page should first show it, which gives the same result."""
        return self

    def with_value(self, place: str, value: object) -> Self:
        """A copy, unchecked, with a new value at a place such as "survival.1.0"."""

        def changed(part: Any, key: str, *rest: str) -> Any:
            if isinstance(part, list):
                new = changed(part[int(key)], *rest) if rest else value
                return [*part[: int(key)], new, *part[int(key) + 1 :]]
            return part.model_copy(
                update={key: changed(getattr(part, key), *rest) if rest else value}
            )

        return changed(self, *place.split("."))

    def to_dict(self) -> dict[str, Any]:
        """Every key that has a value, defaults included, so that a saved file keeps its meaning."""
        return self.model_dump(exclude_none=True, by_alias=True)


def _explain(root: type[BaseModel], error: ErrorDetails) -> list[Problem]:
    path, context = error["loc"], error.get("ctx", {})
    key = quote(next((part for part in reversed(path) if isinstance(part, str)), "scenario"))
    value = quote(error["input"])
    cause = context.get("error")
    if isinstance(cause, QuantityError):
        message = f"{cause.quantity.subject(path)} {cause.complaint}"
        if value == "Infinity" and cause.quantity.optional:
            message += " To leave it empty, use null, or None in Python."
        return [Problem(path, message)]
    if isinstance(cause, ScenarioError):
        return [Problem((*path, *inner), message) for inner, message in cause.problems]
    match error["type"]:
        case "missing":
            message = f"{key} is missing."
        case "extra_forbidden":
            message = f"{key} is not a known key. {_known_keys(root, path)}"
        case "literal_error":
            options = context["expected"].replace("'", '"')
            message = f"{key} is {value}, but must be {options}."
        case "too_short":
            count, least = context["actual_length"], context["min_length"]
            message = f"{key} has {count} entries, but needs at least {least}."
        case "too_long":
            count, most = context["actual_length"], context["max_length"]
            message = f"{key} has {count or 'too many'} entries, but may have at most {most}."
        case "string_too_long":
            message = f"{key} is {value}, but may have at most {context['max_length']} characters."
        case kind if kind in _EXPECTED:
            message = f"{key} is {value}, but must be {_EXPECTED[kind]}."
        case _:
            message = f"{key} is {value}: {cause or error['msg']}."
    if "keep" in path and error["type"] in ("list_type", "too_short"):
        message += " It holds [from, to] ranges in mm, so a 450 mm minimum is [[450, null]]."
    return [Problem(path, message)]


def _known_keys(model: type[BaseModel], path: Path) -> str:
    for part in path[:-1]:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation))
    keys = [field.alias or name for name, field in model.model_fields.items()]
    close = difflib.get_close_matches(str(path[-1])[:100].lower(), keys, n=1)
    return f'Did you mean "{close[0]}"?' if close else f"The keys are {', '.join(keys)}."


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)
