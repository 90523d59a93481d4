"""A server with real workers and coordinators around it, and a blocking way to drive its jobs."""

import asyncio
from itertools import count

from cofactor.api.client import Client
from cofactor.common.store.server import Server
from cofactor.common.store.tasks import TaskStore
from cofactor.worker.runner import Runner
from cofactor.worker.sessions import Resources

from .processes import Service, cofactor, wait_for

SHORT_LEASE = {"COFACTOR_TEST_LEASE": "1.5"}


class Cluster:
    def __init__(self, server, folder, url=None, environment=None):
        self.server, self.url = server, url or server.url
        self.environment = environment or {}
        self._folder, self._numbers, self._services = folder, count(), []
        self._loop = asyncio.new_event_loop()
        self._runner = None
        self.client = Client(self.url)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for service in self._services:
            service.kill()
        self.run(self.client.close())
        self._loop.close()

    def run(self, call):
        """The result of a call to the client or to one of its jobs."""
        return self._loop.run_until_complete(call)

    def start(self, command, *arguments, environment=None, **more):
        stem = self._folder / f"{command}-{next(self._numbers)}"
        arguments = [command, *arguments, "--redis", self.url]
        self._services.append(
            Service(arguments, stem, self.environment | (environment or {}), **more)
        )
        return self._services[-1]

    def start_workers(self, processes=1, *arguments, **more):
        service = self.start("worker", "--processes", processes, *arguments, **more)
        wait_for(lambda: service.log.count("is ready") >= processes)
        return service

    def start_coordinator(self):
        service = self.start("coordinator")
        wait_for(lambda: "is ready" in service.log)
        return service

    def command(self, *arguments, **more):
        return cofactor(*arguments, "--redis", self.url, **more)

    def submit(self, source, **options):
        return self.run(self.client.submit(source, **options))

    def status(self, job):
        return self.run(job.status())

    def work(self, tasks):
        """Do so many tasks in this process, or all there are: a job is then half done for sure."""
        if not self._runner:
            self._runner = Runner(TaskStore(Server(self.url), "test"), Resources())
        for _ in range(tasks):
            if not (claim := self._runner.store.claim()):
                return
            self._runner.run(claim)

    def wait_until(self, job, condition):
        """The first status that meets the condition. Unlike `Job.wait`, it repairs nothing."""
        return wait_for(lambda: condition(status := self.status(job)) and status)

    def workers(self):
        return self.run(self.client.workers())

    def busy_worker(self):
        return wait_for(lambda: next((worker for worker in self.workers() if worker.job), None))

    def solutions(self, job):
        """All of them, sorted, so that a repeated one shows."""
        return sorted(map(tuple, self.run(job.results())))
