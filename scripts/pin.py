"""Write requirements.txt and requirements-dev.txt from pyproject.toml. Needs uv on PATH.

Pins already there are kept unless --upgrade is given.
"""

import sys

from environment import must

if __name__ == "__main__":
    pin = ["uv", "pip", "compile", "pyproject.toml", "--quiet", "--universal", "--no-annotate"]
    pin += ["--python-version", "3.11", "--custom-compile-command", "python scripts/pin.py"]
    must(*pin, *sys.argv[1:], "--output-file", "requirements.txt")
    with_tools = ["--extra", "dev", "--constraint", "requirements.txt"]
    must(*pin, *sys.argv[1:], *with_tools, "--output-file", "requirements-dev.txt")
