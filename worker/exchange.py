"""Workers with separate caches send one another counts, so that splitting does not repeat work.

It is only advice: a message that is lost or refused costs speed and nothing else.
"""

import time
from contextlib import suppress
from typing import Any

from redis import RedisError

from cofactor.common import defaults
from cofactor.common.errors import JobError, ServerError
from cofactor.common.store import keys, records
from cofactor.common.store.tasks import TaskStore

from .engines.contract import Engine


class Exchange:
    """A worker takes a slot in a circle, publishes on its channel, and listens to the others.

    A circle is of one `group`: a worker from each machine, and all of them with the same plan.
    Where they find that they all compute the same, a crew of a few goes on in a circle of its own.
    """

    def __init__(self, store: TaskStore, job: str, group: str, engine: Engine) -> None:
        self._store, self._redis = store, store.redis
        self._job, self._group, self._engine = job, group, engine
        self._repetitions, self._reported = engine.repetitions, 0.0
        self._is_in_crew = False
        self._listener: Any = None
        self._slot = self._channel = ""
        self._is_heard = False
        self._due = 0.0
        self._gained = time.monotonic()
        self.slice = defaults.SLICE
        """How long to search before the next trade."""

    def trade(self) -> None:
        """Publish the engine's new counts, and give it those that others published."""
        self.slice = defaults.SLICE
        if time.monotonic() < self._due:
            return
        try:
            if self._listener is None:
                self._join()
            if self._is_heard and (counts := self._engine.export_counts()):
                self._send(counts)
            self._pace()
            until = time.monotonic() + self.slice  # The search gets half of the time at least.
            while time.monotonic() < until and (heard := self._listener.get_message()):
                if heard["type"] == "message":
                    self._take(heard["data"])
        except (RedisError, OSError, ServerError):
            self.close()
            self._due = time.monotonic() + defaults.EXCHANGE_RETRY_PAUSE

    def is_left_out(self) -> bool:
        """Whether this machine only repeats the search of a crew, and should leave it the job."""
        silent_for, places = time.monotonic() - self._reported, None
        if self._engine.repetitions > self._repetitions and silent_for >= defaults.CREW_PERIOD:
            self._repetitions, self._reported = self._engine.repetitions, time.monotonic()
            with suppress(ServerError):
                places = self._store.join_crew(self._job)
        elif silent_for < defaults.CREW_LEASE:
            return False
        if self._is_in_crew != (places == 0) or places == -1:
            self.close()
            self._is_in_crew, self._due = places == 0, 0.0
        return places == -1

    def close(self) -> None:
        if self._listener is not None:
            self._listener.close()
            self._listener = None

    def _pace(self) -> None:
        """The longer that counts have been of no use, the rarer the trades."""
        now = time.monotonic()
        if self._is_heard and self._engine.gains_from_counts:
            self.slice = defaults.EXCHANGE_SLICE
        if self._engine.gains_from_counts or not self._is_heard:
            self._gained = now
        self._due = now + min((now - self._gained) / 4, defaults.EXCHANGE_LONGEST_PAUSE)

    def _send(self, counts: bytes) -> None:
        message = records.pack("counts", data=counts)
        self._is_heard = self._redis.publish(self._channel, message) != 0

    def _join(self) -> None:
        slot = self._store.take_slot(self._job, self._named("seat-"), self._slot)
        self._slot = self._named(f"seat-{slot}")
        first = slot - slot % defaults.EXCHANGE_CIRCLE
        others = [
            self._named(str(n)) for n in range(first, first + defaults.EXCHANGE_CIRCLE) if n != slot
        ]
        self._channel = self._named(str(slot))
        self._listener = self._redis.pubsub()
        self._listener.subscribe(self._slot, *others)
        self._send(b"")  # Those who were alone learn that they no longer are.

    def _named(self, name: str) -> str:
        return keys.COUNTS_CHANNEL % (
            self._job,
            f"{self._group}:{'crew:' * self._is_in_crew}{name}",
        )

    def _take(self, message: bytes) -> None:
        self._is_heard = True
        with suppress(JobError):
            if counts := records.unpack_bytes("counts", message):
                self._engine.import_counts(counts)
