"""The reference engine's plan and payloads. Jobs store them, so a change needs a new VERSION.

payload  msgpack of [VERSION, clauses]. The clauses are sorted, and each is by rising variable.
         Its key, which is the task's id, is its BLAKE2b hash of 16 bytes.
plan     msgpack of [VERSION, variables, projection or nil, clauses], and then its key. A weighted
         count has two more fields: [variable, its two weights in hexadecimal]s, and the precision.
"""

from __future__ import annotations

from hashlib import blake2b
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import msgpack

from cofactor.common.algebra.cnf import Clauses, normalize
from cofactor.common.constraints import encode
from cofactor.common.deadline import NEVER, Deadline
from cofactor.common.errors import JobError
from cofactor.common.formula import Formula
from cofactor.common.tasks import Task

if TYPE_CHECKING:
    from cofactor.kernel.graph import Weights

VERSION = 1
KEY_BYTES = 16


class Plan(NamedTuple):
    variables: int
    projection: tuple[int, ...] | None
    clauses: Clauses
    weights: Weights | None = None


def make_plan(
    formula: Formula, weights: Weights | None = None, deadline: Deadline = NEVER
) -> bytes:
    formula = encode(formula, check=deadline.check)
    clauses = normalize(formula.clauses())
    fields: list[object] = [VERSION, formula.variables, formula.projection, clauses]
    if weights:
        fields += [[(v, f"{yes:x}", f"{no:x}") for v, yes, no in weights[0]], weights[1]]
    body: bytes = msgpack.packb(fields)
    return body + key_of(body)


def payload_of(C: Clauses) -> bytes:
    payload: bytes = msgpack.packb([VERSION, sorted(C)])
    return payload


def key_of(record: bytes) -> bytes:
    return blake2b(record, digest_size=KEY_BYTES).digest()


def read_plan(plan: bytes) -> Plan:
    match _fields("the plan", plan[:-KEY_BYTES], plan[-KEY_BYTES:].hex()):
        case (int(variables), projection, clauses, *weights) if (
            0 <= variables < 2**31
            and _are_clauses(clauses, variables)
            and (projection is None or _are_variables(projection, variables))
        ):
            return Plan(variables, projection, clauses, _weights(weights) if weights else None)
    raise _damaged("the plan")


def _weights(fields: list[Any]) -> Weights:
    try:
        rows, precision = fields
        return [(int(v), int(yes, 16), int(no, 16)) for v, yes, no in rows], int(precision)
    except (ValueError, TypeError):
        raise _damaged("the plan") from None


def read_task(task: Task, plan: Plan) -> Clauses:
    match _fields(f"task {task.id}", task.payload, task.key):
        case (tuple(clauses),) if _are_clauses(clauses, plan.variables):
            return clauses
    raise _damaged(f"task {task.id}")


def _fields(what: str, record: bytes, key: str) -> tuple[Any, ...]:
    if key_of(record).hex() != key:
        raise _damaged(what)
    try:
        version, *fields = msgpack.unpackb(record, use_list=False)
    except (ValueError, TypeError):
        raise _damaged(what) from None
    if version != VERSION:
        raise JobError(f"{what} has a format that this Cofactor does not know: upgrade Cofactor")
    return tuple(fields)


def _are_clauses(clauses: object, variables: int) -> bool:
    return isinstance(clauses, tuple) and all(_is_clause(c, variables) for c in clauses)


def _is_clause(clause: object, variables: int) -> bool:
    return (
        isinstance(clause, tuple)
        and all(type(literal) is int for literal in clause)
        and all(a < b for a, b in pairwise((0, *map(abs, clause), variables + 1)))
    )


def _are_variables(projection: Any, variables: int) -> bool:
    return _is_clause(projection, variables) and all(x > 0 for x in projection)


def _damaged(what: str) -> JobError:
    return JobError(f"{what} of the reference engine is damaged: submit the job again")
