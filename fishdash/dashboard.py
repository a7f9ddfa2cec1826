"""The Dash application."""

import mimetypes
import re
from functools import cache, lru_cache
from pathlib import Path

import dash
import plotly
from dash import ALL, ClientsideFunction, Input, Output
from dash.development.base_component import Component
from plotly.offline import get_plotlyjs

from fishdash.pages import PAGES
from fishdash.scenario.files import LARGEST_FILE
from fishdash.ui import shell
from fishdash.ui.compression import compress
from fishdash.ui.headers import guard
from fishdash.ui.replies import Reply
from fishdash.ui.routes import add_routes

# A wheel carries the assets inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
_ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_PLOTLY = f"_fishdash/plotly-{plotly.__version__}.js"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="ICON">{%css%}</head>
<body><noscript>fishdash needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


class _Dashboard(dash.Dash):
    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """The two largest bundles are only named, and the scripts load each when it is needed."""
        late = '<script id="{}-library" type="text/plain" src="{}"></script>'
        grid = r'<script src="([^"]*/dash_ag_grid\.[^"]*)"></script>'
        parts["scripts"] = re.sub(grid, late.format("grid", r"\1"), parts["scripts"])
        parts["scripts"] += late.format("chart", self.config.requests_pathname_prefix + _PLOTLY)
        return dash.Dash.interpolate_index(self, **parts)


@cache
def _plotly() -> Reply:
    headers = {"Content-Type": "text/javascript", "Cache-Control": "max-age=31536000"}
    return get_plotlyjs().encode(), headers


def create_app(*, background: bool = True) -> dash.Dash:
    """Without a `background` process, heavy requests are answered in place."""
    # Mantine 3 needs React 19. Dash's only other switch is an environment variable that
    # must be set before it is imported.
    dash._dash_renderer._set_react_version("19.2.4")
    # Windows takes these from its registry, where other programs often leave "text/plain".
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    app = _Dashboard(
        __name__,
        title="fishdash",
        update_title="",
        assets_folder=str(_ASSETS),
        suppress_callback_exceptions=True,
        health_endpoint="healthz",
        enable_mcp=False,
    )
    app.index_string = _INDEX.replace("ICON", app.get_asset_url("fish.svg"))
    app.layout = shell.root()
    _add_callbacks(app)
    add_routes(app, "fishdash.pages:PAGES", background)
    app.server.add_url_rule(app.config.routes_pathname_prefix + _PLOTLY, view_func=_plotly)
    guard(app)
    # Room for a file in base64 beside the scenario being edited and its last good form.
    app.server.config["MAX_CONTENT_LENGTH"] = 4 * LARGEST_FILE
    compress(app.server)
    return app


def _add_callbacks(app: dash.Dash) -> None:
    by_path = {page.path: page for page in PAGES}

    @app.callback(Output("screen", "children"), Input("address", "pathname"))
    @lru_cache(maxsize=32)
    def show_page(address: str) -> list[Component]:
        prefix = app.config.requests_pathname_prefix
        page = by_path.get(address.removeprefix(prefix.rstrip("/")).strip("/"))
        return shell.screen(page, PAGES, prefix) if page else shell.not_found(prefix)

    # Dash runs a callback for a newly shown page only if it has an output there.
    start = ClientsideFunction("fishdash", "start")
    app.clientside_callback(start, Output("settings", "clear_data"), Input("settings", "data"))
    cells = ClientsideFunction("fishdash", "cells")
    app.clientside_callback(
        cells, Input({"grid": ALL}, "cellValueChanged"), prevent_initial_call=True
    )
