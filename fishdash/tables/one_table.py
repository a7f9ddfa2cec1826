"""Which of several files or sheets is the one table that a model takes."""

from collections.abc import Callable, Mapping, Sequence

from fishdash.scenario.errors import ScenarioError
from fishdash.tables.preview import NOT_USED, UNUSED, Choice, Part, ask_among
from fishdash.tables.upload import Source, Upload

NOTHING_CHOSEN = "Nothing is chosen to be read."


def one_table(
    upload: Upload, roles: Mapping[str, str], fits: Callable[[Part], bool]
) -> tuple[Choice, Part]:
    """The user's choice; or the only one that `fits`; or a workbook's open sheet, if that does.

    It is given the first of the `roles`.
    """
    options, (role, label) = {**roles, **NOT_USED}, next(iter(roles.items()))
    readable = [source for source in upload.sources if not source.error]
    pairs = [(source, source.part.choose("role", options, UNUSED)) for source in readable]
    if chosen := [pair for pair in pairs if pair[1].value != UNUSED]:
        if len(chosen) > 1:
            raise ScenarioError(f"Both {both(chosen)} are chosen, but one table is needed.")
        return chosen[0][1], chosen[0][0].part
    free = [pair for pair in pairs if not pair[1].chosen]
    fitting = free if len(free) == 1 else [pair for pair in free if fits(pair[0].part)]
    if not fitting:
        question = f"No file or sheet has the usual headings. Which is the {label.lower()}?"
        ask_among((choice for _, choice in free), question if free else NOTHING_CHOSEN)
    source, choice = sole(fitting, "have such a table")
    choice.suggest(role)
    return choice, source.part


def sole(rivals: Sequence[tuple[Source, Choice]], claim: str) -> tuple[Source, Choice]:
    """The only one, or the only one on a workbook's open sheet. Anything else is a question."""
    one_file = len({source.file for source, _ in rivals}) == 1
    shown = [pair for pair in rivals if pair[0].is_open and one_file]
    if len(rivals) > 1 and len(shown) != 1:
        ask_among((choice for _, choice in rivals), f"Both {both(rivals)} {claim}. Which is meant?")
    return (shown or rivals)[0]


def both(rivals: Sequence[tuple[Source, Choice]]) -> str:
    (one, first), (other, second) = rivals[:2]
    if one.file == other.file and one.tab != other.tab:
        return f"{one.called} and {other.called}"
    return f"{first.name} and {second.name}"
