"""Set up if need be, then run `fishdash` with the arguments given."""

import contextlib
import os
import subprocess
import sys

from environment import PYTHON, prepare

if __name__ == "__main__":
    prepare("requirements.txt")
    command = [str(PYTHON), "-m", "fishdash", *sys.argv[1:]]
    if os.name != "nt":
        os.execv(PYTHON, command)
    with contextlib.suppress(KeyboardInterrupt):
        sys.exit(subprocess.call(command))
