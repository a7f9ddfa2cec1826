"""Whether a lake that is nudged from its equilibrium goes back, or swings about it."""

import numpy as np

from fishdash.model.fishery.equilibrium import Equilibrium
from fishdash.model.fishery.lake import CalibratedLakes
from fishdash.model.fishery.projection import Population
from fishdash.model.fishery.recruitment import wild_recruits
from fishdash.model.management.rules import Rules
from fishdash.model.numerics import Bools

_NUDGE = 1e-6
_FREQUENCIES = 2048


def is_stable(lakes: CalibratedLakes, rules: Rules, equilibrium: Equilibrium) -> Bools:
    """Whether each lake's equilibrium is locally stable, by Nyquist's criterion.

    A lake has two delayed feedbacks: spawning E sets recruits R, and biomass B sets growth G.
    With both cut, one year's recruits and one year's growth are nudged in turn, and their effect on
    E and B is followed for a lifespan. Over all frequencies, the determinant of the two loops then
    winds about 0 once for each swing that grows. This is far quicker than finding eigenvalues.
    """
    resolution, count = equilibrium.life.resolution, len(rules)
    lifespan = len(resolution.ages)
    # Each lake is there three times: left alone, with more recruits, and with more growth.
    rows = np.tile(np.arange(count), 3)
    fish = Population(lakes[rows], equilibrium, rows)
    fish.set_rules(rules[rows])
    more_recruits, more_growth = _NUDGE * np.repeat(np.eye(3)[1:], count, axis=1)
    course, after_die_off = [], fish.numbers.copy()
    for year in range(lifespan + 1):
        fish.set_growth(equilibrium.life.linf_factor[rows] + more_growth * (year == 0))
        spared = fish.die_off()
        if not year:
            fish.numbers = after_die_off
        fish.recruit(equilibrium.recruits[rows] * (1 + more_recruits * (year == 0)), spared)
        course.append([fish.spawning(), fish.live_a_year()["biomass"]])
    values = np.array(course).reshape(lifespan + 1, 2, 3, count)
    responses = np.fft.rfft((values[:, :, 1:] - values[:, :, :1]) / _NUDGE, _FREQUENCIES, axis=0)
    # e_by_r is the response of E to R, and so on.
    (e_by_r, e_by_g), (b_by_r, b_by_g) = np.moveaxis(responses, 0, 2)

    spawning = np.maximum(values[0, 0, 0], 1e-200)
    nudged, level = (wild_recruits(lakes, rules, spawning * x) for x in (1 + _NUDGE, 1))
    slope = (nudged - level) / (_NUDGE * spawning)
    delay = np.exp(-1j * np.linspace(0, np.pi, len(responses)))[:, None]
    r_by_e = slope / np.maximum(equilibrium.recruits, 1e-100) * delay**resolution.recruit_age
    g_by_b = -lakes.crowding / lakes.biomass_today * delay
    loops = (1 - r_by_e * e_by_r) * (1 - g_by_b * b_by_g) - r_by_e * e_by_g * g_by_b * b_by_r
    turns = np.unwrap(np.angle(loops), axis=0)
    return (np.abs(turns[-1]) < np.pi / 2) | (equilibrium.recruits == 0)
