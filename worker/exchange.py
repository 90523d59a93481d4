"""Workers on a count-only job share cached counts, so that splitting does not repeat work.

It is only advice: a message that is lost or refused costs speed and nothing else.
"""

import time
from contextlib import suppress
from itertools import count
from typing import Any

from redis import Redis, RedisError

from ..common import keys, records
from ..common.errors import JobError
from . import pacing
from .engine import Engine, new_session

CIRCLE = 8
"""Workers on one channel. Each message goes to all of them, so the cost grows as the square."""
LONELY_PAUSE = 0.2
"""Seconds between messages that nobody heard."""
RETRY_PAUSE = 10.0
"""Seconds before a channel that failed is tried again."""


class Exchange:
    def __init__(self, redis: Redis, job: str, plan_id: str, engine: Engine) -> None:
        self._redis, self._job, self._plan_id, self._engine = redis, job, plan_id, engine
        self._sender = new_session().encode()
        self._listener: Any = None
        self._channel = ""
        self._due = 0.0

    def trade(self) -> None:
        """Publish the engine's new counts, and give it those that others published."""
        if time.monotonic() < self._due:
            return
        counts = self._engine.export_counts()
        try:
            if self._listener is None:
                self._join()
            if counts:
                message = records.pack("counts", sender=self._sender, data=counts)
                if self._redis.publish(self._channel, message) == 1:
                    self._due = time.monotonic() + LONELY_PAUSE
            until = time.monotonic() + pacing.SLICE  # The search gets half of the time at least.
            while time.monotonic() < until and (heard := self._listener.get_message()):
                if heard["type"] == "message":
                    self._take(heard["data"])
        except (RedisError, OSError):
            self.close()
            self._due = time.monotonic() + RETRY_PAUSE

    def close(self) -> None:
        if self._listener is not None:
            self._listener.close()
            self._listener = None

    def _join(self) -> None:
        for circle in count():
            self._channel = keys.COUNTS_CHANNEL % (self._job, f"{self._plan_id}:{circle}")
            if self._redis.pubsub_numsub(self._channel)[0][1] < CIRCLE:
                break
        self._listener = self._redis.pubsub()
        self._listener.subscribe(self._channel)

    def _take(self, message: bytes) -> None:
        with suppress(JobError):
            sender, counts = records.unpack("counts", message, "sender", "data")
            if sender != self._sender:
                self._engine.import_counts(counts)
