"""The shape of each of a survey's tables. The user chooses it; a guess is only the first choice."""

from collections import Counter

from fishdash.scenario.errors import ScenarioError
from fishdash.scenario.survey.inputs import SurveyInputs
from fishdash.tables.headings import whole_header
from fishdash.tables.one_table import NOTHING_CHOSEN, one_table, sole
from fishdash.tables.preview import NOT_USED, UNUSED, Part, ask_among
from fishdash.tables.survey import glance
from fishdash.tables.survey.across import fish_across
from fishdash.tables.survey.candidates import Candidate
from fishdash.tables.survey.roles import with_named
from fishdash.tables.upload import Source, Upload
from fishdash.tables.words import EFFORT, NET, OF_ONE_FISH, SET

SHAPES = {
    "fish": "A row for each fish",
    "tally": "A tally by length",
    "key": "An age-length key",
    "aged": "Aged fish, picked from the catch",
    "lengths": "Columns of lengths",
    "across": "Several fish in each row",
    "effort": "A row for each net or run",
}
OF_THE_CATCH = "fish", "across", "tally", "lengths"
_RELEASED_NAME = "table"


def _candidate(source: Source, scenario: SurveyInputs) -> Candidate:
    part, options = source.part, SHAPES | NOT_USED
    if part.given("role") == _RELEASED_NAME:
        choice = part.choose("role", {_RELEASED_NAME: ""}, UNUSED)
        choice.options, choice.value = options, "fish"
    else:
        choice = part.choose("role", options, UNUSED)
    header = glance.find_header(part, with_named(scenario))
    return Candidate(source, choice, header, fish_across(header, with_named(scenario)))


def choose_shapes(upload: Upload, scenario: SurveyInputs) -> dict[str, list[Part]]:
    """The files and sheets that are used, by their shape."""
    every = [_candidate(source, scenario) for source in upload.sources if not source.error]
    free = [each for each in every if not each.choice.chosen]
    used = [each for each in every if each.choice.chosen and each.choice.value != UNUSED]
    of_fish = [each for each in (*used, *free) if each.has("length") or each in used]
    nets = [each for each in free if any(map(each.lists_sets_of, of_fish))]
    free = [each for each in free if each not in nets]
    main = [each for each in used if each.choice.value in OF_THE_CATCH]
    fitting = [each for each in free if each.has("length") or each.likely_shapes != ("fish",)]
    if used and not free and all(each.choice.value == "effort" for each in used):
        raise ScenarioError(
            f"{used[0].part.name} lists the nets or runs. Add the table of the fish that they "
            "caught, or else choose another shape."
        )
    may_ask = not any(each.part.given("role") == _RELEASED_NAME for each in used)
    if may_ask:
        _ask_about_aged_fish(main or fitting, free)
    if main:
        guessed = [each for each in fitting if each.is_like(main[0])]
        is_all = len(guessed) == len(fitting)
        for each in guessed if is_all else ():
            each.choice.suggest(main[0].choice.value)
    elif fitting or not any(each.choice.value != "effort" for each in used):
        main = _guess_the_catch(fitting or (free if len(free) == 1 else []), free)
    nets = [each for each in nets if any(map(each.lists_sets_of, main))]
    if len(nets) == 1 and not any(each.choice.value == "effort" for each in used):
        nets[0].choice.suggest("effort")
    of_nets = [each.headings for each in every if each.choice.value == "effort"]
    for each in every if may_ask and main else ():
        if each.headings in of_nets:
            each.choice.suggest("effort")
        if each.choice.value == UNUSED and not each.choice.chosen:
            _ask_if_it_belongs(each, main, every)
    upload.preview.settle()
    shapes: dict[str, list[Part]] = {}
    for each in every:
        if each.choice.value != UNUSED:
            shapes.setdefault(each.choice.value, []).append(each.part)
    return shapes


def tables_of_fish(upload: Upload, scenario: SurveyInputs) -> list[Part]:
    """Where no other shape will do: all with the same headings, or else the one that is meant."""
    parts = [source.part for source in upload.sources if not source.error]
    wanted, roles = with_named(scenario)[:1], {_RELEASED_NAME: "Fish"}
    headers = {p: whole_header(p.sheets, wanted) for p in parts if p.given("role") != UNUSED}
    alike = {tuple(each.sheet.rows[each.row]) for each in headers.values() if each}
    fitting = [part for part, header in headers.items() if header]
    others = [part for part in headers if part.given("role") and part not in fitting]
    if len(fitting) < 2 or len(alike) > 1 or others:
        return [one_table(upload, roles, lambda part: part in fitting)[1]]
    for part in parts:
        part.choose("role", roles | NOT_USED, _RELEASED_NAME if part in fitting else UNUSED)
    return fitting


def _ask_about_aged_fish(catches: list[Candidate], free: list[Candidate]) -> None:
    for aged in free:
        if others := [each for each in catches if each is not aged and aged.may_be_aged_from(each)]:
            question = (
                f"Are the aged fish of {aged.part.name} also among the fish of "
                f"{others[0].part.name}? If so, the two are joined."
            )
            shape = "key" if aged.likely_shapes[0] == "key" else "aged"
            others[0].choice.suggest(others[0].likely_shapes[0])
            otherwise = "fish" if aged.is_like(others[0]) else UNUSED
            aged.choice.ask(question, shape, otherwise)
            no = "No, they are other fish" if otherwise == "fish" else "No, leave them out"
            aged.choice.word_answers("Yes, join them", no)
            aged.part.preview.settle()


def _ask_if_it_belongs(spare: Candidate, main: list[Candidate], every: list[Candidate]) -> None:
    """A table that would go unused is a question if it has other fish, or lists the nets."""
    name, catch = spare.part.name, main[0]
    words = [glance.words(cell) for cell in spare.headings]
    is_own_file = all(spare.source.file != each.source.file for each in main)
    lengths = Counter(spare.numbers("length").tolist())
    # Each net's catch by species may be in one table, and its effort in another.
    has_nets = any(each.choice.value == "effort" and not each.has("count") for each in every)
    may_list_nets = not has_nets or (is_own_file and not spare.has("count"))
    signs = sum(any(map(pattern.fullmatch, words)) for pattern in (NET, EFFORT))
    may_be_joined = is_own_file and not lengths
    has_the_species = may_be_joined and catch.needs_species_from(spare)
    is_of_fish = may_be_joined and spare.matches(catch, OF_ONE_FISH)
    if (
        may_be_joined
        and not is_of_fish
        and (spare.matches(catch, SET) or (spare.lists_visits_of(catch) and not has_the_species))
    ):
        signs += 1
    if lengths and spare.likely_shapes[0] == catch.likely_shapes[0]:
        is_copy = any(lengths <= Counter(each.numbers("length").tolist()) for each in main)
        if is_copy and not is_own_file:
            return
        question = f"{name} has lengths too. Are they more fish of the same survey?"
        spare.choice.ask(question, catch.choice.value, UNUSED)
        spare.choice.word_answers("Yes, read them too", "No, leave them out")
    elif not lengths and may_list_nets and signs >= (1 if is_own_file else 2):
        question = f"Does {name} list the nets or runs that caught the fish of {catch.part.name}?"
        spare.choice.ask(question, "effort", UNUSED)
        spare.choice.word_answers("Yes, join them", "No, leave it out")
    elif has_the_species:
        spare.choice.ask(
            f"{name} has the species, and {catch.part.name} does not, but they cannot be joined. "
            "Export the fish with a column of species, or leave it out to pool them all.",
            UNUSED,
        )
    elif may_be_joined and spare.has("count") and spare.shared_with(catch):
        question = f"Does {name} give each net's whole catch, of which {catch.part.name} has some?"
        spare.choice.ask(question, "effort", UNUSED)
        spare.choice.word_answers("Yes, join them", "No, leave it out")
    elif is_own_file and (lengths or is_of_fish or any(map(spare.has, ("age", "count", "weight")))):
        spare.choice.ask(f"{name} is about fish too, but would not be used. What does it hold?")


def _guess_the_catch(fitting: list[Candidate], free: list[Candidate]) -> list[Candidate]:
    """All that fit, if their headings are the same; or else the one that is meant."""
    if not fitting:
        question = "No file or sheet has the usual headings. Which is the fish?"
        ask_among((each.choice for each in free), question if free else NOTHING_CHOSEN)
    fitting = [each for each in fitting if each.has("length")] or fitting
    if not all(map(fitting[0].is_like, fitting)):
        source, _ = sole([(each.source, each.choice) for each in fitting], "have such a table")
        fitting = [each for each in fitting if each.source is source]
    first, *others = fitting[0].likely_shapes
    for each in fitting:
        each.choice.suggest(first)
    if first == "across":
        fitting[0].choice.insist(
            f"{fitting[0].part.name} has more than one column of lengths. Does each row hold "
            "several fish, or only one?",
            first,
            *others,
        )
    elif others:
        fitting[0].choice.insist(
            f"{fitting[0].part.name} does not seem to have a row for each fish. It looks like "
            f"{SHAPES[first].lower()}. What is its shape?",
            first,
            *others,
        )
    return fitting
