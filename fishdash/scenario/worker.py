"""Does the job named by its argument for the scenario on standard input. See ui/jobs.py."""

import os
import sys
import time
from functools import partial

from fishdash.scenario import files

MOST_MINUTES = 15


def _say(**line: object) -> None:
    sys.stdout.buffer.write(files.strict_json(line) + b"\n")
    sys.stdout.buffer.flush()


def _report(deadline: float, done: float) -> None:
    if time.monotonic() > deadline:
        _say(failure=f"That took over {MOST_MINUTES} minutes, and was stopped. Try fewer runs.")
        sys.exit()
    _say(progress=done)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(19)
    job = files.from_json(sys.stdin.buffer.read()).run().job(sys.argv[1])
    summary = job.finish(partial(_report, time.monotonic() + 60 * MOST_MINUTES))
    _say(fingerprint=job.fingerprint, summary=summary)
