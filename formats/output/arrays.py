"""Solutions as numpy arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from cofactor.common.formula import Formula
from cofactor.kernel.graph import Patcher, Rows, Style

from .formats import columns_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Arrays:
    """Fills tables of `height` rows from one run after another."""

    def __init__(self, formula: Formula, height: int) -> None:
        try:
            import numpy
        except ImportError as error:
            raise ImportError("arrays need numpy: install 'cofactor-sat[numpy]'") from error
        self._numpy, self._shape = numpy, (height, len(formula.shown))
        # To numpy a bool is a byte, so this text is the table itself.
        style = Style("", "", "", ("\0", "\1", None), {})
        self._patcher = Patcher.lines(style, columns_of(formula), vector=bool(formula.shown))
        self._table, self._filled = self._new_table(), 0

    def fill(self, runs: Iterable[Rows]) -> Iterator[NDArray[np.bool_]]:
        """Gives each table that these runs complete."""
        height, width = self._shape
        for rows in runs:
            while True:
                if self._filled == height:
                    self._table, self._filled = self._new_table(), 0
                block, size = self._patcher.fill(rows, height - self._filled)
                if not size:
                    break
                new = self._numpy.frombuffer(block, self._numpy.bool_).reshape(size, width)
                self._table[self._filled : self._filled + size] = new
                self._filled += size
                if self._filled == height:
                    yield self._table

    def rest(self) -> NDArray[np.bool_]:
        """The rows that no table has taken."""
        return self._table[: self._filled if self._filled < self._shape[0] else 0]

    def _new_table(self) -> NDArray[np.bool_]:
        return self._numpy.empty(self._shape, self._numpy.bool_)
