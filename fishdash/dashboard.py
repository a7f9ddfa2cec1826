"""The Dash application."""

from pathlib import Path

import dash
from flask import Flask

from fishdash.pages import PAGES
from fishdash.scenario.files import LARGEST_FILE
from fishdash.ui import callbacks, shell
from fishdash.ui.compression import compress

# A wheel carries the assets inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
_ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="ICON">{%css%}</head>
<body><noscript>fishdash needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app() -> dash.Dash:
    # Mantine 3 needs React 19. Dash's only other switch is an environment variable that
    # must be set before it is imported.
    dash._dash_renderer._set_react_version("19.2.4")
    app = dash.Dash(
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
    callbacks.register(app, PAGES)
    # Room for a file in base64 beside the scenario being edited and its last good form.
    app.server.config["MAX_CONTENT_LENGTH"] = 4 * LARGEST_FILE
    compress(app.server)
    return app


def create_server() -> Flask:
    return create_app().server
