"""Columns that mark rows which may not belong with the rest, such as those of a torn net.

The user answers with a role such as `only:TL` or `without:N`, and the other rows are left out.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from fishdash.model.numerics import Bools
from fishdash.scenario.errors import ScenarioError, quote, shorten
from fishdash.scenario.survey.choosing import some_of
from fishdash.scenario.survey.pooling import kind_of
from fishdash.scenario.survey.rows import as_text
from fishdash.tables.cells import is_gap
from fishdash.tables.preview import UNUSED, Part
from fishdash.tables.sheets import Cell
from fishdash.tables.survey import glance
from fishdash.tables.survey.body import cells_at
from fishdash.tables.survey.table import Table
from fishdash.tables.survey.values import year_of
from fishdash.tables.words import OF_ONE_FISH

_RULES = {"only": "Keep only the rows with", "without": "Leave out the rows with"}
VALIDITY = re.compile(
    r"\b(valid(e|o|a|ity|ité)?|válid[oa]|giltig|gültig|haul ?val|performance|us(e)?able"
    r"|success(ful)?|satisfactory|effst|(?P<bad>invalid|excluded?|void)"
    r"|(gear|net|set|haul|tow|effort) (condition|status|quality|flag|qc))\b"
)
"""In the heading over whether a net fished properly."""
_FAILED = re.compile(
    r"(?<!not )\b(invalid|not valid|unsatisfactory|unsuccessful|fail(ed|ure)?|void|abort(ed)?"
    r"|torn(?! fin)|foul(ed)?|compromised|stolen|vandali[sz]ed|do not use|(net|gear|trap) lost"
    r"|lost net)\b"
)
_NO, _YES = re.compile(r"n|no|f|false|i|bad|poor|-\d.*"), re.compile(r"y|yes|t|true|x|1")
_KIND_OF_MEASURE = re.compile(
    r"(?P<length>(\w+ )?(length|len|measure(ment)?) ?(type|method)( code)?)"
    r"|.*\beffort\b.*\bunits?"
)
_KIND_OF_LENGTH = re.compile(r"[tfs]l|(total|fork|standard)( ?length)?|")
_FORK = re.compile(r"f|fl|fork( ?length)?")
_RECAPTURE = re.compile(
    r"(is )?recap\w*( (y n|yn|flag|code|status))?|(capture|mark|tag) (status|type)"
)
_BACK_CALCULATED = re.compile(r"\bback ?calc")
_IMPUTED = re.compile(r"(?=.*\b(length|len|lngth|tl|fl)\b).*\b(imp|imputed)\b|(is )?imputed")
_AGAIN = re.compile(r"y|yes|t|true|x|1|r|recap\w*")
_BY_CHANCE = 0.005
"""A pattern that chance would give more often than this is no evidence."""
_ALL = re.compile(r"all( \w+)?|both( \w+)?|total|combined|pooled")


def rule_options(roles: Sequence[str]) -> dict[str, str]:
    """Those of these roles that leave out rows, each with the words that the dialog shows."""
    split = {role: role.partition(":") for role in roles}
    return {
        role: f"{_RULES[rule]} {shorten(values, 60)}"
        for role, (rule, _, values) in split.items()
        if rule in _RULES and values
    }


def ask_about_rows(
    part: Part, rows: Sequence[Sequence[Cell]], roles: Mapping[int, str], filtered: Sequence[str]
) -> None:
    """Stop at a question if a column, among these rows, marks some that would distort the result.

    The user has already dealt with a column whose heading is among the `filtered`.
    """
    places = {role: at for at, role in roles.items()}

    def texts(at: int | None) -> list[str]:
        cells = [""] * len(rows) if at is None else cells_at(rows, at)
        known = {cell: "" if is_gap(cell) else as_text(cell).strip() for cell in set(cells)}
        return [known[cell] for cell in cells]

    sets, is_of_nets = texts(places.get("set")), "length" not in places
    gear = next((at for at in roles if kind_of(part.heading(at)) == "gears"), None)
    for (at, flag), choice in part.choices.items():
        if at is None or flag != "role" or choice.chosen or choice.value not in (UNUSED, "group"):
            continue
        heading, words, own = quote(part.heading(at)), glance.words(part.heading(at)), texts(at)
        values = [value for value, _ in Counter(own).most_common()]
        if len(values) < 2 or words in map(glance.words, filtered):
            continue
        question, answers = "", []
        measure = _KIND_OF_MEASURE.fullmatch(words)
        if not is_of_nets and (units := _lengths_among_weights(values)):
            question = (
                f"{heading} has {some_of(values, 4)}, so some rows seem to hold weights. Should "
                "only the rows of lengths be used?"
            )
            answers = [f"only:{'|'.join(units)}"]
        elif measure or all(_KIND_OF_LENGTH.fullmatch(value.casefold()) for value in values):
            apart = texts(gear if measure and not measure["length"] else places.get("species"))
            pairs = {pair for pair in zip(apart, own, strict=True) if pair[1]}
            if len(pairs) > len(dict(pairs)):
                kinds = list(filter(None, values))
                question = (
                    f"{heading} has {some_of(kinds, 4)}, which are different measures. Should only "
                    "the rows of one be used?"
                )
                answers = [f"only:{value}" for value in kinds[:4]]
        elif "count" in places and (total := _total_among(own, cells_at(rows, places["count"]))):
            question = (
                f"The rows with {quote(total)} under {heading} hold as many fish as all the "
                "others. Are they totals, to be left out?"
            )
            answers = [f"without:{total}"]
        elif _BACK_CALCULATED.search(words) and (marks := list(filter(_is_yes, values))):
            question = (
                f"The rows with {some_of(marks, 4)} under {heading} seem to be earlier lengths of "
                "fish, and not fish that were caught. Are they to be left out?"
            )
            answers = [f"without:{'|'.join(marks)}"] if len(values) < 4 else []
        elif _IMPUTED.match(words) and (marks := list(filter(_is_yes, values))):
            question = (
                f"The lengths with {some_of(marks, 4)} under {heading} seem to be filled in, and "
                "not measured. Are those fish to be left out?"
            )
            answers = [f"without:{'|'.join(marks)}"] if len(values) < 4 else []
        elif not is_of_nets and (marks := _picked_by_hand(words, values)):
            question = (
                f"The fish with {some_of(marks, 4)} under {heading} seem not to be a random sample "
                "of the catch. Are they to be left out?"
            )
            answers = [f"without:{'|'.join(marks)}"]
        elif _RECAPTURE.fullmatch(words):
            marks = [value for value in values if _AGAIN.fullmatch(value.casefold())]
            if marks and _were_caught_before(part, rows, places, np.isin(own, marks)):
                question = (
                    f"The fish with {some_of(marks, 4)} under {heading} seem to have been caught "
                    "earlier in this survey. Are they to be left out, so that each counts once?"
                )
                answers = [f"without:{'|'.join(marks)}"]
        elif "set" in places:
            failed = _failed(words, values, is_of_nets)
            if failed and _is_of_whole_sets(sets, own):
                question = (
                    f"Some nets or runs have {some_of(failed, 4)} under {heading}. Did they fail, "
                    "so that they and their fish are to be left out?"
                )
                answers = [f"without:{'|'.join(failed)}"]
        if answers:
            choice.options = {**choice.options, **rule_options(answers)}
            choice.insist(question, *answers, UNUSED)


def _is_yes(value: str) -> bool:
    return bool(_YES.fullmatch(value.casefold()))


def _picked_by_hand(words: str, values: list[str]) -> list[str]:
    """The values that mark fish which were measured besides the random sample."""
    pattern = r"n|no|f|false|0" if re.fullmatch(r"(is )?random( sample)?", words) else "non.?random"
    return [value for value in values if re.fullmatch(pattern, value.casefold())]


def _lengths_among_weights(values: list[str]) -> list[str]:
    """The units of length, if a column has those of weight too, as one for any measure would."""
    lengths = [each for each in values if each.casefold() in ("mm", "cm", "in", "m")]
    return lengths if any(each.casefold() in ("g", "kg", "lb", "oz") for each in values) else []


def are_fork_lengths(part: Part, rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether a column such as "Length type" says so of all these rows, or of all that are kept."""
    for (at, _), choice in part.choices.items():
        words = glance.words(part.heading(at or 0))
        measure = _KIND_OF_MEASURE.fullmatch(words)
        if at is not None and (
            words in ("measure", "measurement") or (measure and measure["length"])
        ):
            is_picked = choice.value.startswith("only:")
            kinds = {choice.value[5:]} if is_picked else set(cells_at(rows, at)) - {""}
            return bool(kinds) and all(_FORK.fullmatch(glance.words(each)) for each in kinds)
    return False


def _were_caught_before(
    part: Part, rows: Sequence[Sequence[Cell]], places: Mapping[str, int], is_marked: Bools
) -> bool:
    """Whether recaptures repeat this survey's fish, and are not of fish marked in other years.

    Tags show that. Without tags, they repeat other fish's lengths, or none comes early on.
    """
    if "length" not in places:
        return False
    words = {at: glance.words(part.heading(at)) for at, _ in part.choices if at is not None}
    lengths = cells_at(rows, places["length"])
    tags = [at for at in words if OF_ONE_FISH.fullmatch(words[at]) and "tag" in words[at]]
    dated = [at for at in words if re.search(r"\b(year|date)\b", words[at])][:1]
    years = [[year_of(as_text(cell)) for cell in cells_at(rows, at)] for at in dated]
    names = cells_at(rows, tags[0]) if tags else lengths
    fish = list(zip(names, *years, strict=True))
    first = {
        fish[row]: lengths[row] for row in np.flatnonzero(~is_marked) if not is_gap(names[row])
    }
    again = [row for row in np.flatnonzero(is_marked) if fish[row] in first]
    if tags:
        # Rows with one tag and one length have a question of their own, on the role `fish_id`.
        return any(first[fish[row]] != lengths[row] for row in again)
    others = Counter(fish[row] for row in np.flatnonzero(~is_marked))
    match_by_chance = 1 - list(others.values()).count(1) / max(others.total(), 1)
    is_late = (1 - is_marked.argmax() / len(rows)) ** is_marked.sum() < _BY_CHANCE
    are_repeats = len(again) == is_marked.sum() and match_by_chance ** len(again) < _BY_CHANCE
    return bool(is_late or are_repeats)


def _total_among(labels: list[str], counts: list[Cell]) -> str:
    """A label such as "All", if its rows count as many fish as all the other rows do."""
    for total in (label for label in set(labels) if _ALL.fullmatch(label.casefold())):
        fish = np.nan_to_num([glance.number(cell) for cell in counts])
        if fish.any() and np.isclose(2 * fish[np.array(labels) == total].sum(), fish.sum(), 0.02):
            return total
    return ""


def _failed(words: str, values: list[str], is_of_nets: bool) -> list[str]:
    """The values, given with the commonest first, that seem to mark a net which failed."""
    failed = [value for value in values if _FAILED.search(value.casefold())]
    if not (flag := VALIDITY.search(words)):
        answers = [each.casefold() for each in values]
        # A net that only caught nothing did not fail.
        is_of_catch = re.search("present|caught|catch|fish|tax|spec", words)
        if is_of_nets and answers in (["y", "n"], ["yes", "no"]) and not is_of_catch:
            return values[1:]
        return failed
    failed += [v for v in values if (_YES if flag["bad"] else _NO).fullmatch(v.casefold())]
    if not failed and not flag["bad"] and set(values) - {""} == {"0", "1"} and values[0] == "1":
        return ["0"]
    # Codes mean nothing to us, but among nets the commonest is most likely the good one.
    return failed or (list(filter(None, values[1:])) if is_of_nets else [])


def _is_of_whole_sets(sets: list[str], values: list[str]) -> bool:
    """Whether a value nearly always holds for all the rows of a set, as no fish's remark does."""
    rows = [row for row in zip(sets, values, strict=True) if row[0]]
    changes = [one[0] != other[0] for one, other in pairwise(rows) if one[1] != other[1]]
    return sum(changes) >= 0.8 * len(changes)


def _share_a_set(table: Table, some: Bools, others: Bools) -> bool:
    """Whether any set has rows of both kinds."""
    if "set" not in table.headings:
        return False
    sets = table.numbered_by(table.column("set"))
    return bool(np.intersect1d(sets[some], sets[others]).size)


def leave_out_rows(table: Table, part: Part) -> None:
    """Follow each such role that a column of `part` has. That column is among the table's."""
    for (at, _), choice in part.choices.items():
        if at is None or not rule_options([choice.value]):
            continue
        heading, (rule, _, listed) = shorten(part.heading(at), 150), choice.value.partition(":")
        column = next((c for k, c in table.groups.items() if k.lower() == heading.lower()), None)
        wanted = {shorten(value.strip(), 200).casefold() for value in listed.split("|")}
        texts = column.texts if column else []
        is_named = np.array(
            [any(map(is_gap, wanted)), *(text.casefold() in wanted for text in texts)]
        )
        if not column or not is_named.any():
            message = f"No net or fish has {quote(listed)} under {quote(heading)}."
            if rule == "only":
                raise ScenarioError(message)
            table.notes.append(f"Check: no row is left out. {message}")
            continue
        kept = is_named[column.codes] == (rule == "only")
        lost = table.counts[~kept & (table.column("length").codes > 0)].sum()
        is_given = column.codes > 0
        if _share_a_set(table, kept & is_given, ~kept):
            table.keep_fish(kept)
        else:
            # The fish's table says nothing of a net that caught none.
            is_unknown = ~is_given & (table.column("length").codes == 0) & (part is table.part)
            table.keep_rows(kept | (is_unknown & (table.column("count").codes == 0)))
        table.notes.append(f"By {quote(heading)}, rows with {lost:,.0f} fish are left out.")
