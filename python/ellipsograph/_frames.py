"""The named columns of a data frame, whoever made it."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._foreign import EXACT, array_of, attribute, mask_of, unified, unit_of
from ._values import aligned

Cells = NDArray[np.float64] | list[str]


def named_columns(frame: Any) -> list[tuple[str, Any]] | None:
    """None if it is no table."""
    if type(frame).__name__ == "LazyFrame":
        raise TypeError("source is a LazyFrame: it must be in memory, as source.collect() is")
    if attribute(frame, "data_vars") is not None:
        # xarray keeps coordinates apart, and some may be along other axes.
        axes = {(), *(it.dims for it in frame.data_vars.values())}
        columns = [(str(name), frame[name]) for name in frame.data_vars]
        coords = [(str(name), frame[name]) for name in frame.coords]
        return columns + [(name, it) for name, it in coords if it.dims in axes or len(axes) == 1]
    if isinstance(frame, Mapping):
        return [(str(name), column) for name, column in frame.items()]
    if hasattr(frame, "columns") and hasattr(getattr(frame, "index", None), "names"):
        # In pandas, names may repeat, and a column may have become the index.
        columns = [(str(name), column) for name, column in frame.items()]
        levels = [it for it in frame.index.names if it is not None and it not in frame.columns]
        return columns + [(str(name), frame.index.get_level_values(name)) for name in levels]
    if hasattr(frame, "column_names") and hasattr(frame, "itercolumns"):
        # In Arrow too, names may repeat.
        return list(zip(frame.column_names, frame.itercolumns(), strict=True))
    names = getattr(getattr(frame, "dtype", None), "names", None)
    for listing in ("colnames", "column_names", "columns"):
        names = names or getattr(frame, listing, None)
    return None if names is None else [(str(name), frame[name]) for name in names]


def cells_of(
    columns: list[tuple[str, Any]], pixel: Any
) -> tuple[list[tuple[str, Cells]], list[str]]:
    """The cells and the unit of each column. A scalar among them stands for every row.

    `pixel` is the unit of a pixel's size, if that has one. Lengths are converted to it.
    """
    values = [_converted(unified(column, name), pixel) for name, column in columns]
    arrays = [_array(column) for column, _ in values]
    count = next((len(array) for array in arrays if array.ndim), 1)
    cells = [
        (name, _cells(array if array.ndim else np.broadcast_to(array, count), mask_of(column)))
        for (name, column), array in zip(columns, arrays, strict=True)
    ]
    return cells, [unit for _, unit in values]


def _converted(column: Any, pixel: Any) -> tuple[Any, str]:
    """With its unit. An angle is left in degrees or radians, unless pixels are angles too."""
    unit = unit_of(column)
    if unit and pixel is not None:
        for target in pixel, pixel**2:
            try:
                return _array(column) * (1 / target.to(unit)), str(target)
            except (TypeError, ValueError):
                continue
    own: Any = attribute(column, "unit")
    if getattr(own, "physical_type", None) == "angle" and unit not in (
        "deg",
        "rad",
        "arcsec",
        "arcmin",
    ):
        return _array(column) * own.to("deg"), "deg"
    return column, unit


def _array(column: Any) -> NDArray[Any]:
    array = array_of(column)
    # Among texts, numpy would make a text of a missing value too.
    is_mixed = array.dtype.kind == "U" and isinstance(column, list | tuple)
    return np.array(column, object) if is_mixed else array


def _cells(array: NDArray[Any], mask: NDArray[Any] | None) -> Cells:
    if array.ndim > 1:
        return [f"an array of shape {array.shape[1:]}"] * len(array)
    kind = array.dtype.kind
    if kind in "bf" or (kind in "iu" and np.abs(array).max(initial=0) <= EXACT):
        return aligned(array if mask is None else np.where(mask, np.nan, array), np.float64)
    if kind in "Mm":
        array = np.where(np.isnat(array), "", array.astype(str))
    texts = [_text(cell) for cell in array.tolist()]
    if mask is None or mask.ndim != 1:
        return texts
    return ["" if is_masked else text for text, is_masked in zip(texts, mask, strict=True)]


def _text(cell: object) -> str:
    is_null = cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant")
    if is_null or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
