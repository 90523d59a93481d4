"""Which part of a list is wanted: a shard of it, from an offset, up to a limit."""

import re
from typing import NamedTuple

from cofactor.common.errors import InputError


class Window(NamedTuple):
    limit: int | None = None
    offset: int | None = None
    shard: tuple[int, int] | None = None

    @property
    def needs_whole(self) -> bool:
        """A place in the list means something only once the list is finished."""
        return self.offset is not None or self.shard is not None

    def span(self, total: int) -> tuple[int, int]:
        """The first row and the number of rows. The offset and the limit count within the shard."""
        part, parts = self.shard or (1, 1)
        start, stop = total * (part - 1) // parts + (self.offset or 0), total * part // parts
        size = max(0, stop - start)
        return start, size if self.limit is None else min(size, self.limit)


def parse_shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+)/([0-9]+)", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"a shard is I/N with I from 1 to N, as in 2/8, not {text!r}")
    return int(match[1]), int(match[2])
