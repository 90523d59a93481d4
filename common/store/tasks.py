"""The worker's side of the store: claim a task, hold it, commit it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from redis.commands.core import Script

from cofactor.common import defaults
from cofactor.common.tasks import Fragment, Task

from . import keys, records
from .line import Line
from .log import Page, ask_for_fragments, fragments_from
from .scripts import source
from .server import Server

LEASE_MS = round(defaults.LEASE * 1000)


class StandByError(Exception):
    """The queue is not for this worker now: `rq suspend` says so, or a job's crew is full."""


@dataclass(frozen=True)
class Claim:
    """A task that is leased to this worker."""

    job: str
    task: str
    record: bytes
    version: int
    plan_id: str
    """Empty until the job has a plan."""
    losses: int
    """How many workers died or fell silent with it."""
    eager_for: float | None
    """The job's age in seconds, if someone wants its answers early."""
    alone: bool = False
    """Whether its fragment must stand alone."""
    crowd: int = 1
    """How many workers had a task then, of any job."""


class Backlog(NamedTuple):
    """What a job has in Redis for its archive."""

    archive: str
    unloaded: int
    done: int
    size: int
    part: int
    """The bytes that a part should have."""
    is_throttled: bool
    is_searched: bool

    @property
    def is_due(self) -> bool:
        return self.is_searched or self.size >= self.part or (self.is_throttled and self.size > 0)


class TaskStore:
    """Each method is safe to call again after an error. One thread may beat while another works."""

    def __init__(self, server: Server, worker: str) -> None:
        self.server, self.worker = server, worker
        self.redis = server.connect()
        self._inbox = Line(server, self.redis, "BLPOP", keys.INBOX % worker, defaults.INBOX_WAIT)
        move = "BLMOVE", keys.QUEUE, keys.INTERMEDIATE, "LEFT", "RIGHT", defaults.IDLE_WAIT
        self._arrivals = Line(server, self.redis, *move)
        self._told: list[tuple[str, Any]] = []
        self._scripts: dict[str, Script] = {}

    def _run(self, name: str, *arguments: str | bytes | float) -> Any:
        if name not in self._scripts:
            self._scripts[name] = self.redis.register_script(source(name))
        with self.server.errors():
            return self._scripts[name](args=arguments)

    def check(self) -> None:
        with self.server.optional():
            self.server.check(self.redis.info())

    def heartbeat(
        self,
        claim: Claim | None,
        about: Mapping[str, Any],
        spent: float = 0.0,
        *,
        may_yield: bool = False,
    ) -> bool:
        """Whether to hand the task back."""
        job, task = (claim.job, claim.task) if claim else ("", "")
        arguments = self.worker, LEASE_MS, job, task, spent * 1000, int(may_yield)
        news = [item for pair in about.items() if pair not in self._told for item in pair]
        reply = self._run("heartbeat", *arguments, int(bool(self._told)), *news)
        if reply == -1:
            self._told = []
            return self.heartbeat(claim, about, spent, may_yield=may_yield)
        self._told = list(about.items())
        return bool(reply)

    def leave(self, worker: str, cause: str) -> None:
        self._run("leave", worker, cause)

    def claim(self) -> Claim | str | None:
        """The next task, if there is one. Text is the id of a foreign RQ job, now off the queue."""
        reply = self._run("claim", self.worker, LEASE_MS)
        if reply == 0:
            raise StandByError
        if len(reply) <= 1:
            return str(reply[0].decode(errors="replace")) if reply else None
        job, task, record, version, plan_id, losses, age, alone, crowd = reply
        eager_for = age / 1000 if age >= 0 else None
        return Claim(
            job.decode(),
            task.decode(),
            record,
            version,
            plan_id.decode(),
            losses,
            eager_for,
            bool(alone),
            crowd,
        )

    def take_slot(self, job: str, prefix: str, last_slot: str) -> int:
        """A number that makes, after the prefix, a channel that no other has or listens to."""
        return int(self._run("slot", job, prefix, last_slot))

    def join_crew(self, job: str) -> int:
        """How many places its crew has left, or -1 if there was none for this machine."""
        return int(self._run("crew", job, self.worker, round(defaults.CREW_LEASE * 1000)))

    def wait(self, seconds: float) -> bool:
        """Block for so long at most. True if it is time to claim again."""
        return bool(self._arrivals.look(seconds))

    def is_victim(self, claim: Claim, seconds: float = 0.0) -> bool:
        """Whether the server has said to hand this task back. It sends nothing to find out."""
        while replies := self._inbox.look(seconds):
            if replies[0] and replies[0][1].decode() == keys.RQ_ID % (claim.job, claim.task):
                return True
        return False

    def inputs(self, job: str, *names: str) -> list[Any]:
        with self.server.errors():
            return list(self.redis.hmget(keys.INPUTS % job, names))

    def ended(self, jobs: list[str]) -> list[str]:
        """Those of the jobs that are done, cancelled, failed or deleted."""
        with self.server.errors():
            scores = self.redis.zmscore(keys.SERVED, jobs) if jobs else []
        return [job for job, score in zip(jobs, scores, strict=True) if score is None]

    def commit(
        self,
        claim: Claim,
        fragment: Fragment,
        children: Sequence[Task],
        *,
        earlier: int,
        plan: bytes,
        spent: float,
        core_use: int = 0,
    ) -> bool:
        """False if it is refused. `earlier` counts the fragments that its session committed before.

        `plan` is the record of the engine's plan if the job has none yet, and else empty.
        """
        entry, nodes, chunks = records.pack_fragment(fragment)
        plan_id = records.plan_id(plan) if plan else claim.plan_id
        arguments: list[str | bytes | float] = [claim.job, claim.task, self.worker, spent * 1000]
        arguments += [fragment.session, earlier, plan_id, plan, entry, nodes]
        size = fragment.size + defaults.ENTRY_BYTES
        arguments += [int(fragment.alone), size, core_use, len(chunks), *chunks]
        for child in children:
            arguments += [child.id, child.share, records.pack_bytes("task", child.payload)]
        return bool(self._run("commit", *arguments))

    def throttle(self, job: str) -> bool:
        """Have the job wait until its fragments have left a full server. False if none will."""
        return bool(self._run("throttle", job))

    def backlog(self, job: str) -> Backlog | None:
        """None if the job has stopped."""
        names = "state", "archive", "unloaded", "done", "stock", "room", "held", "open"
        with self.server.errors():
            fields: list[Any] = list(self.redis.hmget(keys.JOB % job, names))
        state, archive, unloaded, done, size, limit, throttled, open = fields
        if state not in (b"queued", b"running"):
            return None
        numbers = int(unloaded or 0), int(done), int(size or 0), int(limit or 2) // 2
        return Backlog(archive.decode(), *numbers, bool(throttled), int(open) <= 1)

    def log(self, job: str, start: int, end: int) -> Page:
        return Page(*self._run("log", job, start, end))

    def fragments(self, job: str, entries: Sequence[records.Entry]) -> list[Fragment]:
        with self.server.errors():
            pipeline = ask_for_fragments(self.redis.pipeline(transaction=False), job, entries)
            return fragments_from(entries, pipeline.execute())

    def unload(
        self, job: str, start: int, end: int, last_entry: bytes, summary: Fragment | None, part: str
    ) -> bool:
        """Name the part that has these entries, and free them. False if it is refused."""
        record = records.pack_entry(summary) if summary else b""
        return bool(self._run("unload", job, end, last_entry, record, part, start))

    def parts(self, job: str) -> list[str]:
        with self.server.errors():
            names: list[Any] = list(self.redis.lrange(keys.PARTS % job, 0, -1))
        return [name.decode() for name in names]

    def moved(self, job: str, sealed: int | None) -> None:
        self._run("moved", job, self.worker, -1 if sealed is None else sealed)

    def release(self, claim: Claim) -> None:
        """Give a task back as it was."""
        self._run("release", claim.job, f"{claim.task}:{self.worker}")

    def fail(self, claim: Claim, reason: str) -> None:
        self._run("stop", claim.job, "failed", reason, f"{claim.task}:{self.worker}")
