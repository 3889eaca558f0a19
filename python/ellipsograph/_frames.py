"""The named columns of a data frame, whoever made it."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._values import aligned, mask_of

Cells = NDArray[np.float64] | list[str]

#: Beyond this a float no longer tells whole numbers apart, such as those that name groups.
_EXACT = 2**53


def named_columns(frame: Any) -> list[tuple[str, Any]] | None:
    """None if it is no table."""
    if isinstance(frame, Mapping):
        return [(str(name), column) for name, column in frame.items()]
    if hasattr(frame, "columns") and hasattr(getattr(frame, "index", None), "names"):
        # In pandas, names may repeat, and a column may have become the index.
        columns = [(str(name), column) for name, column in frame.items()]
        levels = [it for it in frame.index.names if it is not None and it not in frame.columns]
        return columns + [(str(name), frame.index.get_level_values(name)) for name in levels]
    names = getattr(getattr(frame, "dtype", None), "names", None)
    for attribute in ("colnames", "column_names", "columns"):
        names = names or getattr(frame, attribute, None)
    return None if names is None else [(str(name), frame[name]) for name in names]


def cells_of(columns: list[tuple[str, Any]]) -> list[tuple[str, Cells]]:
    """A scalar among them stands for every row."""
    arrays = [_array(column) for _, column in columns]
    count = next((len(array) for array in arrays if array.ndim), 1)
    return [
        (name, _cells(array if array.ndim else np.broadcast_to(array, count), mask_of(column)))
        for (name, column), array in zip(columns, arrays, strict=True)
    ]


def unit_of(column: object) -> str:
    unit = getattr(column, "unit", None)
    return "" if unit is None else str(unit)


def _array(column: Any) -> NDArray[Any]:
    try:
        array = np.asarray(column)
    except (TypeError, ValueError):
        return np.fromiter(column, object)
    # Among texts, numpy would make a text of a missing value too.
    return (
        np.array(column, object)
        if array.dtype.kind == "U" and isinstance(column, list | tuple)
        else array
    )


def _cells(array: NDArray[Any], mask: NDArray[Any] | None) -> Cells:
    if array.ndim > 1:
        return [f"an array of shape {array.shape[1:]}"] * len(array)
    kind = array.dtype.kind
    if kind in "bf" or (kind in "iu" and np.abs(array).max(initial=0) <= _EXACT):
        return aligned(array if mask is None else np.where(mask, np.nan, array), np.float64)
    texts = [_text(cell) for cell in (array.astype(str) if kind in "Mm" else array).tolist()]
    if mask is None or mask.ndim != 1:
        return texts
    return ["" if is_masked else text for text, is_masked in zip(texts, mask, strict=True)]


def _text(cell: object) -> str:
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
