"""A bare Dash page: one slider, and the explorer's first charts as ready-made plain dictionaries.

It does no modelling. `python bare.py --port N` serves it with the same server as fishdash.
"""

import sys
from typing import Any

import dash
from dash import Input, Output, dcc, html
from flask import Flask

import fishdash
from fishdash.figures.theme import LIGHT
from fishdash.pages.length.layout import LENGTH
from fishdash.scenario.length.result import LengthScenario


def create() -> Flask:
    charts = [chart for chart in LENGTH.charts if chart.tab == "time"]
    results = [
        LengthScenario.check(fishdash.preset("case_3") | {"alpha": -0.005 * step}).run()
        for step in range(7)
    ]
    figures = [[chart.figure(result, LIGHT) for chart in charts] for result in results]
    app = dash.Dash(__name__, health_endpoint="healthz", update_title="")
    size = {"width": 470, "height": 383, "display": "inline-block"}
    graphs = [
        dcc.Graph(id=f"{chart.key}-frame", style=size, config={"displayModeBar": False})
        for chart in charts
    ]
    slider = dcc.Slider(0, 100, 1, value=0, id="slider", updatemode="drag")
    app.layout = html.Div([slider, *graphs], style={"width": 1000})

    @app.callback([Output(graph.id, "figure") for graph in graphs], Input("slider", "value"))  # type: ignore[attr-defined]
    def update(value: int) -> list[Any]:
        return figures[value % len(figures)]

    return app.server


if __name__ == "__main__":
    from granian import Granian
    from granian.constants import Interfaces

    port = int(sys.argv[sys.argv.index("--port") + 1])
    Granian(
        "bare:create", factory=True, port=port, interface=Interfaces.WSGI, blocking_threads=8
    ).serve()
