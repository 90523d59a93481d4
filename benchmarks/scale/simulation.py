"""A discrete-event simulation of workers that share one Redis. No search runs here.

Workers walk a recorded tree depth first, and poll and hand back by the rules of `worker.pacing`.
Left out: work that is repeated because caches and learned clauses are not shared, and the
messages by which count-only jobs lessen that.
"""

import heapq
from collections import deque
from itertools import count
from typing import NamedTuple

from cofactor.common import defaults
from cofactor.worker import pacing


class Outcome(NamedTuple):
    seconds: float
    tasks: int
    redis_load: float


class Simulation:
    """A worker is a generator that yields the time at which it goes on."""

    def __init__(self, recording, costs, workers, *, searching=None, round_trip=0.0):
        self._recording, self._costs, self._round_trip = recording, costs, round_trip
        self._searching = searching or recording.searching
        self._queue = deque([recording.root])
        self._open, self._done = 1, 0
        self._idle, self._blocked = {}, {}  # ordered sets
        self._now = self._redis_free = self._redis_busy = 0.0
        self._workers = [self._work(worker) for worker in range(workers)]
        self._events, self._tickets, self._latest = [], count(), {}

    def run(self):
        for worker in range(len(self._workers)):
            self._wake(worker, 0.0)
        while self._open:
            self._now, ticket, worker = heapq.heappop(self._events)
            if self._latest[worker] == ticket:
                self._wake(worker, next(self._workers[worker]))
        return Outcome(self._now, self._done, self._redis_busy / self._now)

    def _wake(self, worker, time):
        self._latest[worker] = next(self._tickets)
        heapq.heappush(self._events, (time, self._latest[worker], worker))

    def _call(self, cost, part=1.0):
        """When the reply is in. Redis serves one call at a time."""
        self._redis_free = max(self._redis_free, self._now) + cost.redis * part
        self._redis_busy += cost.redis * part
        return self._redis_free + max(cost.worker - cost.redis, 0) * part + self._round_trip

    def _work(self, worker):
        cold = self._recording.loading
        while True:
            if not self._queue:
                yield self._call(self._costs.poll, 2)  # a claim that finds nothing, and the wait
                if not self._queue:
                    self._idle[worker] = self._blocked[worker] = None
                    yield self._now + defaults.IDLE_WAIT
                    self._blocked.pop(worker, None)
                continue
            stack = [self._queue.popleft()]
            self._idle.pop(worker, None)
            planning = 0 if self._done else self._recording.planning
            yield self._call(self._costs.task, 0.5) + cold + planning
            cold = 0
            yield from self._search(stack)
            yield self._call(self._costs.task, 0.5) + self._recording.splitting
            self._commit(stack)

    def _search(self, stack):
        began, next_poll = self._now, pacing.poll_interval(0)
        while True:
            until = self._now
            while stack and until < began + next_poll:
                piece = stack.pop()
                until += piece.work * self._searching
                stack += piece.children
            yield until
            age = self._now - began
            if not stack or age >= pacing.checkpoint(began, losses=0):
                return
            # A piece cannot be cut, but the polls that fall within it are paid for.
            polls = 1 + (age - next_poll) // pacing.poll_interval(age)
            next_poll = age + pacing.poll_interval(age)
            wanted = bool(self._idle) and not self._queue
            if wanted:
                del self._idle[next(iter(self._idle))]
            yield self._call(self._costs.poll, polls)
            if wanted:
                return

    def _commit(self, children):
        self._queue.extendleft(reversed(children))
        self._open += len(children) - 1
        self._done += 1
        for worker in list(self._blocked)[: len(children)]:
            del self._blocked[worker]
            self._wake(worker, self._now + self._round_trip / 2)
