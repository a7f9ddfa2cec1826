"""Does the job named by its argument for the scenario on standard input. See ui/jobs.py."""

import os
import sys

from fishdash.scenario import files


def _say(**line: object) -> None:
    sys.stdout.buffer.write(files.strict_json(line) + b"\n")
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(19)
    job = files.from_json(sys.stdin.buffer.read()).run().job(sys.argv[1])
    summary = job.finish(lambda done: _say(progress=done))
    _say(fingerprint=job.fingerprint, summary=summary)
