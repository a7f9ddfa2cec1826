"""A projection matrix in plain words."""

from collections.abc import Iterable

import numpy as np

from fishdash.figures.format import against_one, number, per_cent, superscript
from fishdash.model.outcomes import halving_time
from fishdash.scenario.grids import Rate
from fishdash.scenario.matrix.result import MatrixResult

_MOST_IN_EQUATION = 8


def steps(result: MatrixResult, count: float) -> str:
    text = number(count, 3)
    return f"{text} {result.scenario.step}{'' if text == '1' else 's'}"


def answer(result: MatrixResult) -> str:
    sentence = _long_run(result)
    if (own := result.start_growth) is not None:
        fate = _change(result, own) if own else "dies out"
        if not result.scenario.start(result.cycle).any():
            fate = "has no fish"
        sentence = (
            f"Your start {fate}. With fish in every stage, {sentence[0].lower()}{sentence[1:]}"
        )
    if result.conditions.crowded:
        last, time = result.projection.fish[-1].sum(), steps(result, result.scenario.steps)
        sentence += f" With crowding, it has {number(last)} fish after {time}."
    if (table := result.scenario.jensen) and result.egg_form_growth is not None:
        sentence += f" That leaves out the eggs of fish under age {table.recruit_age}."
    return sentence


def _long_run(result: MatrixResult) -> str:
    growth, conditions = result.demography.growth, result.conditions
    opening = "While sparse, the population" if conditions.crowded else "The population"
    if result.varying_growth is not None:
        return (
            f"{opening} {_change(result, result.varying_growth)}, over its good and bad "
            f"{result.scenario.step}s."
        )
    # Crowding can even out the year classes that would otherwise never mix.
    period = 1 if conditions.crowded else result.demography.spectrum.period
    sentence = f"{opening} {_change(result, growth)}"
    if period > 1:
        sentence += f", on average: it never settles, but repeats every {steps(result, period)}"
    return f"{sentence}."


def _change(result: MatrixResult, growth: float) -> str:
    if growth == 0:
        return "is gone within a few steps"
    if abs(growth - 1) < 1e-12:
        return "holds steady"
    time = steps(result, float(f"{abs(halving_time(growth)):.2g}"))
    verb, effect = ("increases", "doubling") if growth > 1 else ("shrinks", "halving")
    every = time.removeprefix("1 ")
    return f"{verb} by {per_cent(abs(growth - 1))} a {result.scenario.step}, {effect} every {every}"


def _rate_in_words(result: MatrixResult, to: int, source: int) -> str:
    """What the matrix's entry in row `to` and column `source` stands for."""
    cycle, here, there = result.cycle, result.names[source], result.names[to]
    if source < cycle.waiting:
        return "the survival of the young until they are recruited"
    if result.is_whole:
        # A whole matrix does not say which of its entries are births.
        return f"what each fish in {here} adds to {there} a {result.scenario.step} later"
    births = f"the young born to fish in {here}"
    survival = (
        f"surviving and staying in {here}" if to == source else f"survival from {here} to {there}"
    )
    if not cycle.survival[to, source]:
        return births
    return f"{survival}, together with {births}" if cycle.fecundity[to, source] else survival


def reason(result: MatrixResult) -> str:
    found, parts = result.demography, []
    if (whole := result.egg_form_growth) is not None:
        parts.append(
            f"The egg form counts those young spawners: there λ is {against_one(whole)}, and the "
            f"population {_change(result, whole)}."
        )
    if found.elasticity is not None:
        to, source = np.unravel_index(found.elasticity.argmax(), found.elasticity.shape)
        parts.append(
            f"No rate matters more than {_rate_in_words(result, int(to), int(source))}. Raising it "
            f"by 1% raises λ by {number(found.elasticity.max(), 2)}%."
        )
    elif found.growth:
        parts.append(
            "Separate groups of stages increase equally fast, so no one mix or rate decides."
        )
    if found.spectrum.reducible:
        parts.append(
            "Some stages can never be reached from others, as when old fish stop breeding."
        )
    if result.conditions.crowded or result.conditions.varies:
        parts.append(
            "Crowding and varying survival change the projection; the tiles below leave them out."
        )
    return " ".join(parts)


def needed(result: MatrixResult, rate: Rate) -> str:
    value, nearest = result.break_even(rate)
    if value is None:
        extreme = "0" if nearest > 1 else f"its highest, {number(rate.most)}"
        limit = f"even at {extreme}, λ is {against_one(nearest)}"
        return f"“{rate.label}” cannot hold numbers steady: {limit}."
    change = ""
    if rate.value and value != rate.value:
        way = "more" if value > rate.value else "less"
        change = f", which is {per_cent(abs(value / rate.value - 1))} {way}"
    values = f"{number(value, 5)} rather than {number(rate.value, 5)}"
    return f"To hold numbers steady, “{rate.label}” must be {values}{change}."


def founders(result: MatrixResult) -> str:
    if result.is_whole:
        return ""
    count, stage = result.scenario.branching.founders, result.names[result.founder_stage]
    who = f"{count:,} founder{'s' if count > 1 else ''} in {stage}"
    order = (
        "A fish must live through the step to spawn."
        if result.cycle.after_breeding
        else "Each fish spawns before it risks death."
    )
    if result.conditions.crowded or result.conditions.varies:
        order += " Crowding and varying survival are left out."
    if result.extinction == 1:
        return f"A population from {who} is certain to die out in the end. {order}"
    return (
        f"The chance that a population from {who} ever dies out is "
        f"{per_cent(result.extinction, 3)}. {order}"
    )


def equation(result: MatrixResult) -> list[str]:
    """The characteristic equation: for a Leslie matrix, first with each term's factors."""
    matrix = result.demography.matrix
    size = len(matrix)
    if size > _MOST_IN_EQUATION:
        return [f"It is written out for up to {_MOST_IN_EQUATION} stages."]

    def power(exponent: int) -> str:
        return {0: "", 1: " λ"}.get(exponent, f" λ{superscript(exponent)}")

    def written(terms: Iterable[tuple[int, float, str]]) -> str:
        """A term is its place after the first, counting from 0, its sign, and its factor."""
        rest = "".join(
            f" {'+' if sign > 0 else '−'} {text}{power(size - 1 - k)}" for k, sign, text in terms
        )
        return f"{power(size)}{rest} = 0".strip()

    onward = matrix.diagonal(-1)
    if np.count_nonzero(matrix[1:]) != np.count_nonzero(onward):
        coefficients = np.poly(result.demography.spectrum.eigenvalues).real[1:]
        noise = 1e-12 * result.demography.growth ** np.arange(1, size + 1)
        kept = [(k, c) for k, c in enumerate(coefficients) if abs(c) > noise[k]]
        return [written((k, c, number(abs(c), 4)) for k, c in kept)]
    factors = {age: [*onward[:age], young] for age, young in enumerate(matrix[0]) if young}
    return [
        written((age, -1, " × ".join(number(x, 4) for x in each)) for age, each in factors.items()),
        written((age, -1, number(float(np.prod(each)), 4)) for age, each in factors.items()),
    ]
