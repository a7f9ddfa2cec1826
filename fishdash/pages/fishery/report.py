"""What the fishery page puts in its report and workbook."""

from fishdash.figures.fishery import ranges, today, unknowns
from fishdash.figures.fishery.first_years import first_years_figure, lean_years
from fishdash.figures.format import number
from fishdash.figures.management.labels import measures_of, rule_names
from fishdash.figures.management.over_time import over_time_figure
from fishdash.figures.theme import LIGHT
from fishdash.model.fishery.plausible import UNKNOWNS
from fishdash.pages.events import report as events
from fishdash.pages.fishery import caveats, reach, sentences, survey, verdict
from fishdash.pages.fishery.inputs import inputs_of
from fishdash.pages.fishery.standing import standing
from fishdash.pages.management import report as shared
from fishdash.pages.management.sentences import TextTable
from fishdash.scenario.fishery.result import FisheryResult
from fishdash.ui.page import File


def report(result: FisheryResult, link: str, *, events_first: bool = False) -> File:
    row, names, named = result.managed.chosen, rule_names(result), measures_of(result)
    key = verdict.in_doubt(result, row)
    studied = result.scenario.with_value("view.decided", key).run()
    studied.verdict = result.verdict
    subject = f"{named[key].name} under “{names[row]}”"
    charts = {
        "What each rule changes": ranges.ranges_figure(result, LIGHT),
        "Fish kept in the first years": first_years_figure(result, LIGHT, "harvested"),
        f"{subject}, by each unknown": unknowns.scans_figure(studied, LIGHT),
        f"{subject}, by compensation and crowding": unknowns.dials_figure(studied, LIGHT),
        "Large fish caught in the first years": over_time_figure(result, LIGHT, "caught_large"),
        "Length at age today": today.growth_figure(result, LIGHT),
        "Sizes today": today.sizes_figure(result, LIGHT),
    }
    found = result.scenario.survey
    given = [(each.label, each.text, each.source) for each in inputs_of(result)]
    return shared.report(
        result,
        link,
        charts,
        survey.charts(result, found) if found else {},
        goal_doubt=_goal_doubt(result),
        of_events=events.charts(result),
        events=events.section(result, first=events_first),
        standing=standing(result),
        lead=_lead(result),
        answers=_answers(result),
        comparison=sentences.comparison(result),
        comparison_notes=sentences.comparison_notes(result),
        more=[_spreads(result)],
        inputs=[
            ((["Input", "Value", "Where it came from"], given), ""),
            ((["Unknown", "In the plausible lakes"], _ranges(result).items()), ""),
            *([(survey.answers(found, result.units), "")] if found else []),
        ],
        assumptions=_assumptions(result),
        survey=found
        and (survey.sample_sizes(found), survey.findings(result, found), found.cautions),
    )


def report_of_events(result: FisheryResult, link: str) -> File:
    return report(result, link, events_first=True)


def workbook(result: FisheryResult, link: str) -> File:
    given, names = inputs_of(result), rule_names(result)
    heads = "Input", "Value", "Unit", "Where it came from"
    sheets = {
        "Plausible lakes": ranges.ranges_table(result),
        "Inputs": {head: [each[k] for each in given] for k, head in enumerate(heads)},
        "Today at age": today.growth_table(result),
        "Today's sizes": today.sizes_table(result),
    }
    about = {"Today": standing(result)} | {
        f"Verdict on {name}": " ".join([headline, *details])
        for name, (headline, details) in zip(names[1:], _answers(result), strict=True)
    }
    sheets, about = sheets | events.sheets(result), about | events.about(result)
    if found := result.scenario.survey:
        columns, rows = survey.findings(result, found)
        sheets["Survey"] = dict(zip(columns, zip(*rows, strict=True), strict=False))
        about |= {"Survey": survey.sample_sizes(found), "Its limits": " ".join(found.cautions)}
        about |= {
            f"Survey: {asked}": said for asked, said in survey.answers(found, result.units)[1]
        }
    about |= {"Plausible lakes": _lead(result), "Comparison": sentences.comparison_notes(result)}
    if doubt := _goal_doubt(result):
        about["Doubt about the goal"] = doubt
    assumed = {f"Assumption {k}": text for k, text in enumerate(_assumptions(result), start=1)}
    return shared.workbook(
        result,
        link,
        sentences.outcomes(result, result.managed.outcomes),
        sheets,
        about,
        _ranges(result) | assumed,
    )


def _goal_doubt(result: FisheryResult) -> str:
    """The doubts about other goals only say which button to press."""
    goal = result.scenario.goal
    return caveats.best_limit_doubt(result) if goal and goal.target == "yield" else ""


def _answers(result: FisheryResult) -> list[tuple[str, list[str]]]:
    """A warning that holds for several rules is given once."""
    answers, said = [], set[str]()
    for row in range(1, len(result.managed.rules)):
        decides, warnings = caveats.explanation(result, row, verdict.in_doubt(result, row))
        details = [miss.text for miss in reach.of_rule(result, row)]
        if result.managed.rules[row].years and result.verdict.count:
            details.append(verdict.at_its_end(result, row))
        details += [
            verdict.sizes_disagree(result, row),
            verdict.large_fish(result, row),
            lean_years(result, row),
            decides,
            *warnings,
        ]
        new = [detail for detail in details if detail and detail not in said]
        said.update(warnings)
        headline = verdict.headline(result, row)
        answers.append(
            (f"If survival stays as it is: {headline}" if result.has_events else headline, new)
        )
    return answers


def _lead(result: FisheryResult) -> str:
    found = result.verdict
    lead = " ".join([verdict.side_by_side(result), *caveats.misentered(result)]).strip()
    if not found.varied:
        return lead
    dropped = found.settings.count - found.count
    left_out = f" Another {dropped:,} were drawn, but could not last under today's fishing."
    growth = (
        "a growth that fits the survey, and" if found.doubt else "the growth that was entered, but"
    )
    return (
        f"{lead} A plausible lake has {growth} other values for natural "
        "mortality, the capture rate, compensation (how much better the young survive when "
        "spawners are few) and crowding (how much more fish slow each other's growth). Each rule "
        f"was run in {found.count:,} of them.{left_out if dropped else ''}"
    ).strip()


def _spreads(result: FisheryResult) -> TextTable:
    named, names = measures_of(result), rule_names(result)
    rows = [
        [named[key].name, *(ranges.spread_text(result, row, key) for row in range(1, len(names)))]
        for key in ranges.ranged(result)
    ]
    return ["Change as a share of today's, in nine plausible lakes out of ten", *names[1:]], rows


def _ranges(result: FisheryResult) -> dict[str, str]:
    return {
        verdict.UNKNOWNS[key].capitalize(): sentences.plausible_range(result, key)
        for key in UNKNOWNS
    }


def _assumptions(result: FisheryResult) -> list[str]:
    random, stocked = result.managed.random, result.managed.arrays.stocked.any()
    is_lognormal = result.verdict.is_mortality_lognormal
    drawn = ", but what the survey gives is likeliest near its middle" if is_lognormal else ""
    return [
        "The lake is at rest today under today's rule, and has the growth and mortality that "
        "were entered.",
        "A lake is overfished for growth if less fishing would yield more from each recruit, at "
        "today's growth. It is overfished for spawning if its SPR is under the floor given.",
        *survey.assumptions(result.scenario),
        "There is one species, and the sexes are alike. Natural mortality is the same at every "
        "age.",
        "Anglers fish as hard under a rule as they do today, unless the rule says otherwise above.",
        "From the smallest length caught, anglers catch and keep every legal size as readily.",
        *(["Stocked fish live and spawn as wild ones do."] if stocked else []),
        "Every value within a plausible range counts equally, or for compensation every ratio"
        f"{drawn}. A share of the lakes is therefore not a measured probability.",
        f"The {random.runs:,} random runs are of the lake as entered, with any changes to "
        "survival, and with year classes that vary "
        f"by a coefficient of {number(random.year_class_cv)}. A run has collapsed if it ends below "
        f"{random.collapse_below:.0%} of today's biomass.",
    ]
