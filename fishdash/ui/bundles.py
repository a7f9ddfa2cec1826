"""The scripts and styles that a page loads: as few files as may be, which browsers keep.

On a slow network each further file costs a round trip, on every page that is opened.
"""

import hashlib
import re
from functools import cache
from pathlib import Path
from typing import Any

import dash
import plotly
from plotly.offline import get_plotlyjs

from fishdash.ui.replies import Reply

# A wheel carries the assets inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parents[1]
_ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_PLOTLY = f"_fishdash/plotly-{plotly.__version__}.js"
_KEPT = {"Cache-Control": "max-age=31536000"}
_GRID = r'<script src="([^"]*/dash_ag_grid\.[^"]*)"></script>'
# Dash's tables are not used. Its polyfill is for browsers too old for Mantine, and slows the rest.
_UNUSED = r'<script src="[^"]*/dash/(deps/polyfill@|dash_table/)[^"]*"></script>'
_LATE = '<script id="{}-library" type="text/plain" src="{}"></script>'


class BundledDash(dash.Dash):
    """Serves the scripts in assets as one file, and the styles as another, each in name order."""

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, assets_folder=str(_ASSETS), include_assets_files=False, **options)
        self._script = self._serve_joined("js", "text/javascript")
        self._styles = self._serve_joined("css", "text/css")
        self.server.add_url_rule(self.config.routes_pathname_prefix + _PLOTLY, view_func=_plotly)

    def _serve_joined(self, extension: str, kind: str) -> str:
        """The address, which changes with the content, so no browser keeps an old copy."""
        content = b"\n".join(each.read_bytes() for each in sorted(_ASSETS.glob(f"*.{extension}")))
        path = f"_fishdash/{hashlib.sha256(content).hexdigest()[:16]}.{extension}"
        reply = content, _KEPT | {"Content-Type": f"{kind}; charset=utf-8"}
        self.server.add_url_rule(self.config.routes_pathname_prefix + path, path, lambda: reply)
        return self.config.requests_pathname_prefix + path

    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """The two largest bundles are only named, and the scripts load each when it is needed."""
        scripts = re.sub(_GRID, _LATE.format("grid", r"\1"), re.sub(_UNUSED, "", parts["scripts"]))
        chart = _LATE.format("chart", self.config.requests_pathname_prefix + _PLOTLY)
        parts["scripts"] = f'{scripts}{chart}<script src="{self._script}"></script>'
        parts["css"] += f'<link rel="stylesheet" href="{self._styles}">'
        return dash.Dash.interpolate_index(self, **parts)


@cache
def _plotly() -> Reply:
    return get_plotlyjs().encode(), _KEPT | {"Content-Type": "text/javascript"}
