"""Whether this worker has time to spare, which a drag may use for more frames.

It is judged by the clock and not by CPU time, so a host that rations its CPU counts as busy too.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

T = TypeVar("T")

SPARE_HEADER = "Fishdash-Spare"
"""Invites a drag to send more without waiting for each reply. See assets/flights.js."""

_MEMORY_SECONDS = 1.0
_MOST_BUSY_SHARE = 0.7
_MOST_REPLIES_AT_ONCE = 2


class Occupancy:
    """The share of recent time in which a reply was being made, as a moving average."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._replies, self._busy_share, self._updated = 0, 0.0, clock()

    def has_spare_time(self) -> bool:
        return self._count(0) < _MOST_BUSY_SHARE and self._replies <= _MOST_REPLIES_AT_ONCE

    def counting(self, lines: Iterator[T]) -> Iterator[T]:
        """The same lines. The worker is busy until the last is made, or its user leaves."""
        self._count(1)
        try:
            yield from lines
        finally:
            self._count(-1)

    def _count(self, more_replies: int) -> float:
        with self._lock:
            now = self._clock()
            kept = math.exp((self._updated - now) / _MEMORY_SECONDS)
            self._busy_share = kept * self._busy_share + (1 - kept) * (self._replies > 0)
            self._replies, self._updated = self._replies + more_replies, now
            return self._busy_share
