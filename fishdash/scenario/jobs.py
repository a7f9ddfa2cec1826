"""Work that may be too long to do while a slider moves."""

import hashlib
from collections.abc import Callable
from typing import Any, TypedDict

import orjson

Summary = dict[str, Any]
Progress = Callable[[float], None]


class KeptJob(TypedDict):
    """What the browser keeps of a finished job, and sends back with later requests."""

    fingerprint: str
    summary: Summary


class Job:
    """`work` reports its progress from 0 to 1, and gives a small summary that JSON can hold.

    The browser keeps the summary of a long job with its `fingerprint`, which is a digest
    of the `inputs`, and offers it back with later requests. A `quick` job is simply done.
    """

    def __init__(self, inputs: object, quick: bool, work: Callable[[Progress], Summary]) -> None:
        self.fingerprint = hashlib.sha256(orjson.dumps(inputs)).hexdigest()[:20]
        self.quick = quick
        self._work = work
        self._summary: Summary | None = None

    def offer(self, kept: KeptJob) -> None:
        if kept.get("fingerprint") == self.fingerprint:
            self._summary = kept["summary"]

    def finish(self, progress: Progress = lambda done: None) -> Summary:
        if self._summary is None:
            self._summary = self._work(progress)
        return self._summary

    def ready(self) -> Summary | None:
        """The summary, if it can be had at once."""
        return self.finish() if self.quick else self._summary
