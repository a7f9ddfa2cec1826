"""The Docker image's health check. It exits 0 if the server answers. Standard library only."""

import os
import re
import sys
from collections.abc import Mapping
from http.client import HTTPConnection
from pathlib import Path


def is_healthy(command: str, settings: Mapping[str, str]) -> bool:
    """For the server that was started by a `command`, with these environment `settings`."""
    given = re.search(r"--port\W+(\d+)", command)
    port = given[1] if given else settings.get("PORT", "").strip() or "8050"
    prefix = settings.get("DASH_ROUTES_PATHNAME_PREFIX") or settings.get("DASH_URL_BASE_PATHNAME")
    connection = HTTPConnection("127.0.0.1", int(port), timeout=4)
    try:
        connection.request("GET", f"{prefix or '/'}healthz")
        # Any other path gives the page, and so a status of 200 too.
        return connection.getresponse().read() == b"OK"
    except OSError:
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    sys.exit(not is_healthy(Path("/proc/1/cmdline").read_text(), os.environ))
