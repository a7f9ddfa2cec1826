"""Whether a lake that is nudged from its long run goes back, or swings about it."""

import numpy as np

from fishdash.model.fishery.lake import Grain, Lakes
from fishdash.model.fishery.projection import Population
from fishdash.model.fishery.recruitment import wild_recruits
from fishdash.model.fishery.rest import Rest
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools

_NUDGE = 1e-6
_FREQUENCIES = 2048


def is_stable(lakes: Lakes, grain: Grain, rules: Rules, rest: Rest) -> Bools:
    """By Nyquist's test on the two delayed loops: spawning to recruits, and biomass to growth.

    With both loops cut, one year's recruits and one year's growth are nudged in turn, and their
    effect on spawning and biomass is followed for a lifespan. The loops' determinant then winds
    about 0 once for each swing that grows.
    """
    count, lifespan = len(rules), len(grain.ages)
    rows = np.tile(np.arange(count), 3)
    fish = Population(lakes[rows], grain, rest, rows)
    fish.follow(rules[rows])
    more_recruits, more_growth = _NUDGE * np.repeat(np.eye(3)[1:], count, axis=1)
    course = []
    for year in range(lifespan + 1):
        fish.grow_to(rest.life.scale[rows] + more_growth * (year == 0))
        fish.enter(rest.recruits[rows] * (1 + more_recruits * (year == 0)))
        course.append([fish.spawning(), fish.live()["biomass"]])
    values = np.array(course).reshape(lifespan + 1, 2, 3, count)
    responses = np.fft.rfft((values[:, :, 1:] - values[:, :, :1]) / _NUDGE, _FREQUENCIES, axis=0)
    (e_by_r, e_by_s), (b_by_r, b_by_s) = np.moveaxis(responses, 0, 2)

    spawning = np.maximum(values[0, 0, 0], 1e-200)
    slope = wild_recruits(lakes, spawning * (1 + _NUDGE)) - wild_recruits(lakes, spawning)
    slope *= (1 - rules.newborn_kill) / lakes.spared / (_NUDGE * spawning)
    delay = np.exp(-1j * np.linspace(0, np.pi, len(responses)))[:, None]
    r_by_e = slope / np.maximum(rest.recruits, 1e-100) * delay**grain.recruit_age
    s_by_b = -lakes.crowding / lakes.biomass * delay
    loops = (1 - r_by_e * e_by_r) * (1 - s_by_b * b_by_s) - r_by_e * e_by_s * s_by_b * b_by_r
    turns = np.unwrap(np.angle(loops), axis=0)
    return (np.abs(turns[-1]) < np.pi / 2) | (rest.recruits == 0)
