"""Solves a formula through the embedded server and two workers: python examples/demo.py [FILE]"""

import sys
import time
from itertools import islice
from pathlib import Path

from cofactor.api.execution import search
from cofactor.api.question import Question, Watcher
from cofactor.api.solutions import Solutions
from cofactor.common.deadline import Deadline
from cofactor.common.errors import CofactorError, InputError
from cofactor.common.numbers import decimal
from cofactor.common.tasks import Options
from cofactor.common.text import printable
from cofactor.coordinator.cluster.temporary import TemporaryCluster
from cofactor.formats.input.load import load

WORKERS = 2
SECONDS = 60
ROWS, ROW_WIDTH = 100, 200
"""No more than this is shown of the solutions."""

SMALL, SMALL_BUDGET = 64, 20
"""A formula of so few variables would be one task, which shows nothing of the queue."""


class TaskCounter(Watcher):
    is_due, tasks = True, 0

    def show_search(self, update, _):
        self.tasks = update.tasks_done


def solve(formula):
    """The answer, and the number of tasks that it took."""
    options = Options(task_budget=SMALL_BUDGET if formula.variables <= SMALL else None)
    with TemporaryCluster() as cluster:
        cluster.start(WORKERS)
        while not cluster.is_ready():
            time.sleep(0.01)
        counter, deadline = TaskCounter(), Deadline(SECONDS)
        question = Question(
            formula, {}, options, redis=cluster.url, deadline=deadline, watcher=counter
        )
        answer = search(question, formula)
    if deadline.interrupted:
        raise KeyboardInterrupt
    return answer, counter.tasks


def written(solution, names):
    if names:
        text = ", ".join(printable(names.get(v, str(v))) for v in solution if v > 0) or "(none)"
    else:
        text = " ".join(map(str, solution))
    return text if len(text) <= ROW_WIDTH else f"{text[:ROW_WIDTH].rpartition(' ')[0]} ..."


def main(path):
    formula = load(path)
    print(
        f"Solving {printable(Path(path).name)} through the embedded server and {WORKERS} workers."
    )
    if formula.names:
        print("Each row has the variables that are true.")
    print(flush=True)

    answer, tasks = solve(formula)
    count = answer.count
    rows = ROWS if count <= ROWS else 10
    for solution in islice(Solutions(answer.formula, answer.segments()), rows):
        print(written(solution, formula.names))
    if count > rows:
        print("... `cofactor solve` lists them all, and `cofactor sample` draws some at random.")
    found = f"{decimal(count)} solution{'s' * (count != 1)} in {tasks} task{'s' * (tasks != 1)}"
    print(f"\n{found}." if answer.complete else f"\nStopped after {SECONDS} s: at least {found}.")
    return 0 if answer.complete else 3


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1] if sys.argv[1:] else Path(__file__).with_name("queens-8.cnf")))
    except CofactorError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
