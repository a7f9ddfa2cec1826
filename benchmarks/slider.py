"""The server's time for one slider movement, against the same charts from plotly.express.

Ours is the whole HTTP request, with its sentences, indicators and heat map. The baseline is only
solving the model, building the four other charts and writing them as JSON.
"""

import sys

import pandas as pd
import plotly.express as px
from timing import compare, seconds

import fishdash
from fishdash.dashboard import create_app
from fishdash.scenario.length.result import LengthScenario

SCENARIO = fishdash.preset("case_3")
CLIENT = create_app().server.test_client()


def ours() -> None:
    request = {"page": "", "scenario": SCENARIO, "fallback": SCENARIO}
    assert CLIENT.post("/_fishdash/live", json=request).data.count(b'"layout"') == 5


def express() -> None:
    result = LengthScenario.check(SCENARIO).run()
    run, (equilibrium,), weight = result.trajectory, result.analysis.equilibria, result.lake.weight
    figures = [
        px.line(y=run.biomass / 1000).add_hline(equilibrium.biomass / 1000),
        px.bar(y=equilibrium.population * weight / equilibrium.biomass),
        px.line(pd.DataFrame(run.population * weight / 1000)),
        px.line(y=run.p).add_hline(equilibrium.p),
    ]
    for figure in figures:
        figure.to_json()


if __name__ == "__main__":
    sys.exit(not compare("Slider update", seconds(ours, 31), seconds(express, 11), 5))
