"""`python app.py` serves the dashboard; `app:server` is its WSGI application."""

from fishdash.cli import main
from fishdash.dashboard import create_app

app = create_app()
server = app.server

if __name__ == "__main__":
    raise SystemExit(main())
