"""Security headers, and plain words in place of a server error."""

import flask
from dash import Dash
from werkzeug.exceptions import HTTPException

from fishdash.ui.replies import failure


def guard(app: Dash) -> None:
    # Mantine, Plotly and the grid all write their styles into the page.
    policy = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data: blob:",
        "font-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'self'",
    ]
    headers = {
        "Content-Security-Policy": "; ".join(policy),
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "SAMEORIGIN",
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    }

    server: flask.Flask = app.server

    @server.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(headers)
        return response

    @server.errorhandler(Exception)
    def refuse(error: Exception) -> HTTPException | flask.Response:
        """Our own routes answer for themselves, so this is a malformed request to Dash's."""
        if isinstance(error, HTTPException):
            return error
        failure(error)
        return flask.Response("fishdash could not read that request.", 400, mimetype="text/plain")
