"""A discrete-event simulation of the load test, for clusters that two cores cannot stand in for.

Work is stolen and handed back by the rules of `stealing.lua` and `worker.pacing`.
"""

import heapq
from collections import deque
from itertools import count
from typing import NamedTuple

from cofactor.common import defaults
from cofactor.worker import pacing

from .trees import Node, cut

ROUND_TRIP = 0.0005
"""Seconds, assumed for a local network."""


class Costs(NamedTuple):
    """Of the server's CPU."""

    task: float
    """Seconds to queue, claim and commit one."""
    worker: float
    """The part of a core that one takes by being there."""


class Outcome(NamedTuple):
    efficiency: float
    server: float


class Simulation:
    def __init__(self, workers, seconds, costs):
        self._workers, self._seconds, self._costs = workers, seconds, costs
        self._queue = deque([(Node(round(workers * seconds * 1e6), 1), 1.0)])
        self._idle, self._called = workers, set()
        self._running = {}  # a ticket for each task, with its node, share, start and crowd
        self._largest, self._events, self._tickets = [], [], count()
        self._now = self._server_free = 0.0
        self._tasks = 0

    def run(self):
        self._deal()
        while self._events:
            time, _, step, arguments = heapq.heappop(self._events)
            if step != self._hand_back or arguments[0] in self._running:
                self._now = time
                step(*arguments)
        busy = self._tasks * self._costs.task / self._now + self._workers * self._costs.worker
        return Outcome(self._seconds / self._now, busy)

    def _at(self, time, step, *arguments):
        heapq.heappush(self._events, (time, next(self._tickets), step, arguments))

    def _call(self):
        """When a claim's or a commit's reply is in. The server takes one at a time."""
        spare = max(0.01, 1 - self._workers * self._costs.worker)
        self._server_free = max(self._server_free, self._now) + self._costs.task / 2 / spare
        return self._server_free + ROUND_TRIP

    def _deal(self):
        while self._idle and self._queue:
            self._idle -= 1
            (node, share), ticket, began = self._queue.popleft(), next(self._tickets), self._call()
            self._running[ticket] = node, share, began, self._workers - self._idle
            heapq.heappush(self._largest, (-share, ticket))
            longest = min(node.work / 1e6 + 1e-6, pacing.checkpoint(None, losses=0))
            self._at(began + longest, self._hand_back, ticket)
        while self._idle > 4 * len(self._called) and self._largest:
            ticket = heapq.heappop(self._largest)[1]
            if ticket in self._running:
                self._called.add(ticket)
                began, crowd = self._running[ticket][2:]
                heard = max(self._now, began + pacing.grace(crowd)) + defaults.SLICE
                self._at(heard, self._hand_back, ticket)

    def _hand_back(self, ticket):
        node, share, began, crowd = self._running.pop(ticket)
        age = self._now - began
        branches = cut(node, age * 1e6, pacing.grain(crowd, age))
        done = node.work - sum(child.work for child, _ in branches)
        children = [(child, share * part) for child, part in branches]
        self._at(max(self._now, began + done / 1e6), self._send, ticket, children)

    def _send(self, ticket, children):
        self._at(self._call(), self._commit, ticket, children)

    def _commit(self, ticket, children):
        self._called.discard(ticket)
        self._queue.extendleft(reversed(children))
        self._idle += 1
        self._tasks += 1
        self._deal()
