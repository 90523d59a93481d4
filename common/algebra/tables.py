"""Truth tables as integers: bit r is the value in row r, and bit i of r is variable i's value."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from functools import lru_cache


def ones(n: int) -> int:
    """The constant 1 over n variables."""
    return (1 << (1 << n)) - 1


@lru_cache(maxsize=64)
def column(i: int, n: int) -> int:
    """Variable i, as a function of n variables."""
    return widen(ones(i) << (1 << i), i + 1, n)


def widen(table: int, n: int, wider: int) -> int:
    for i in range(n, wider):
        table |= table << (1 << i)
    return table


def fix(table: int, i: int, value: bool, n: int) -> int:
    """Substitute a constant for variable i, which stays a variable of the table."""
    if value:
        half = table & column(i, n)
        return half | half >> (1 << i)
    half = table & ~column(i, n)
    return half | half << (1 << i)


def rearrange(table: int, old: Sequence[str], new: Sequence[str]) -> int:
    """The same function over other variables. It must not depend on those that are dropped."""
    order = [*old, *(name for name in new if name not in old)]
    n = len(order)
    table = widen(table, len(old), n)
    for i, name in enumerate(new):
        j = order.index(name)
        if j != i:
            distance = (1 << j) - (1 << i)
            differing = (table ^ table >> distance) & column(i, n) & ~column(j, n)
            table ^= differing | differing << distance
            order[i], order[j] = order[j], order[i]
    return table & ones(len(new))


def rows(table: int) -> Iterator[int]:
    """The rows in which the function is 1."""
    for i, byte in enumerate(table.to_bytes((table.bit_length() + 7) // 8, "little")):
        if byte:
            yield from (8 * i + bit for bit in range(8) if byte >> bit & 1)


def cover(
    lower: int, upper: int, n: int, term: tuple[int, ...] = ()
) -> Generator[tuple[int, ...], None, int]:
    """Yield an irredundant sum of terms between the two bounds, and return its table.

    This is the algorithm of Minato and Morreale. The literals of variable i are i + 1 and -(i + 1).
    """
    if not lower:
        return 0
    if upper == ones(n):
        yield term
        return upper
    lower1, lower0 = lower >> (1 << n - 1), lower & ones(n - 1)
    upper1, upper0 = upper >> (1 << n - 1), upper & ones(n - 1)
    sum0 = yield from cover(lower0 & ~upper1, upper0, n - 1, (-n, *term))
    sum1 = yield from cover(lower1 & ~upper0, upper1, n - 1, (n, *term))
    both = yield from cover(lower0 & ~sum0 | lower1 & ~sum1, upper0 & upper1, n - 1, term)
    return (sum1 | both) << (1 << n - 1) | sum0 | both
