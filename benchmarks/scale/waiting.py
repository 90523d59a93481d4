"""Real workers, many to a process, whose engine waits where the real one would search."""

import hashlib
import struct
import threading
import time
from unittest.mock import patch

from cofactor.common.store.server import Server
from cofactor.kernel.search import Builder
from cofactor.worker import pacing, sessions
from cofactor.worker.engines.contract import new_session, unpack
from cofactor.worker.rq_worker import Worker

from .trees import Node, cut

PAYLOAD = struct.Struct("<QQ184x")
"""As large as a task of a formula with 200 variables."""


class WaitingEngine:
    """It counts a solution for each microsecond of work, so the job's count is known."""

    gains_from_counts, repetitions, cache_bytes = False, 0, 0

    def __init__(self, root, runner, on_start):
        self._root, self._runner, self._on_start = root, runner, on_start
        self._builder, self._session = Builder(keeps_trace=False), new_session()

    def start(self, task, alone):
        self._task, self._began = task, time.monotonic()
        self._node = Node(*PAYLOAD.unpack(task.payload)) if task.payload else self._root
        self._on_start()

    def run(self, seconds):
        """After one slice it sleeps until its work is stolen: many slices would need cores."""
        claim = self._runner._turn.claim
        end = self._began + self._node.work / 1e6
        checkpoint = self._began + pacing.checkpoint(claim.eager_for, claim.losses)
        grace = self._began + pacing.grace(claim.crowd)
        time.sleep(max(0, min(max(seconds, grace - time.monotonic()), end - time.monotonic())))
        left = min(end, checkpoint) - time.monotonic()
        is_victim = left > 0 and self._runner.store.is_victim(claim, left)
        return is_victim or time.monotonic() >= end

    def hand_back(self, grain):
        builder, elapsed = self._builder, time.monotonic() - self._began
        branches = cut(self._node, elapsed * 1e6, grain)
        done = self._node.work - sum(node.work for node, _ in branches)
        time.sleep(max(0, done / 1e6 - elapsed))
        payloads = [PAYLOAD.pack(*node) for node, _ in branches]
        keys = [hashlib.blake2b(payload, digest_size=16).digest() for payload in payloads]
        bits = [bit for bit in range(done.bit_length()) if done >> bit & 1]
        values = [builder.conjunction([], range(1, bit + 1), []) for bit in bits]
        root = builder.disjunction(values + list(map(builder.hole, keys, payloads)))
        fragment, children = unpack(builder.finish(root), self._task, self._session)
        shares = {key.hex(): share for key, (_, share) in zip(keys, branches, strict=True)}
        children = [type(child)(child.id, child.payload, shares[child.id]) for child in children]
        return fragment, sorted(children, key=lambda child: -child.share)

    def export_counts(self):
        return b""


class ThreadWorker(Worker):
    def _install_signal_handlers(self):
        pass


def serve(url, numbers, root, first_tasks):
    """Never returns. Each worker notes in `first_tasks` when it began its first."""
    own = threading.local()

    def work(number):
        def on_start():
            first_tasks[number] = first_tasks[number] or time.monotonic()

        worker = ThreadWorker(Server(url), f"waiting-{number}", sessions.Resources(memory=1 << 30))
        own.open = lambda: WaitingEngine(root, worker._runner, on_start)
        worker.work()

    with patch.multiple(
        sessions, make_plan=lambda *_, **__: b"plan", open_engine=lambda *_: own.open()
    ):
        for number in numbers:
            threading.Thread(target=work, args=[number], daemon=True).start()
        threading.Event().wait()
