"""Solutions as tables with a named boolean column for each variable, for pandas and for Arrow."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from cofactor.common import defaults
from cofactor.common.errors import InputError
from cofactor.common.formula import Formula

from .formats import Format

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def data_frame(formula: Formula, table: Callable[[], NDArray[np.bool_]]) -> Any:
    return _library("pandas").DataFrame(table(), columns=_names(formula), copy=False)


def arrow_stream(
    formula: Formula, tables: Callable[[int], Iterable[NDArray[np.bool_]]], schema: object
) -> object:
    """`tables` gives arrays of up to so many rows. To read just the schema does not call it."""
    if not formula.shown:
        raise InputError("no variable is shown, and a table needs a column")
    arrow = _library("pyarrow")
    own = arrow.schema([arrow.field(name, arrow.bool_(), False) for name in _names(formula)])

    def batches() -> Iterator[object]:
        for table in tables(1 + defaults.ARROW_BATCH_CELLS // len(formula.shown)):
            yield arrow.record_batch(list(table.T.copy()), schema=own)

    return arrow.RecordBatchReader.from_batches(own, batches()).__arrow_c_stream__(schema)


def _names(formula: Formula) -> list[str]:
    return Format("parquet", names=True).column_names(formula)


def _library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        raise ImportError(f"this table needs {name}: pip install {name} numpy") from error
