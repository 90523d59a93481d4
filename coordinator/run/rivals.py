"""The rivals of a plan that is made in this process: threads, on cores that are still idle."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from cofactor.common.formula import Formula
from cofactor.common.tasks import Options
from cofactor.worker.engines.contract import Log
from cofactor.worker.rivals import count_as_rival

from .inline import interrupts_held

if TYPE_CHECKING:
    from threading import Thread


class LocalRivals:
    def __init__(self, formula: Formula, options: Options, cores: int, log: Log | None) -> None:
        self._formula, self._options, self._cores, self._log = formula, options, cores, log
        self._threads: list[Thread] = []
        self._solved: dict[int, bytes] = {}
        self._is_wanted = True

    def invite(self, most: int) -> bytes | None:
        from threading import Thread

        for number in range(len(self._threads) + 1, min(most, self._cores) + 1):
            with interrupts_held(), suppress(RuntimeError):  # The system may have no thread left.
                thread = Thread(target=self._race, args=[number])
                thread.start()
                self._threads.append(thread)
        if not self._solved:
            return None
        number, plan = self._solved.popitem()
        if self._log:
            self._log(f"plan: none, because rival {number} gave the count")
        return plan

    def call_off(self) -> None:
        self._is_wanted = False

    def close(self) -> None:
        self.call_off()
        for thread in self._threads:
            thread.join()

    def _race(self, number: int) -> None:
        if plan := count_as_rival(self._formula, self._options, number, lambda: self._is_wanted):
            self._solved[number] = plan
