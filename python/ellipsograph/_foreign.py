"""What other libraries' arrays and columns hold beside their values: nulls, masks and units."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: Beyond this a float no longer tells whole numbers apart, such as those that name groups.
EXACT = 2**53


def attribute(value: Any, name: str) -> Any:
    """None if there is none. pandas would give a row or a column of that name for one."""
    return (
        None
        if hasattr(type(value), "iloc") and not hasattr(type(value), name)
        else getattr(value, name, None)
    )


def mask_of(value: object) -> NDArray[Any] | None:
    """The mask of a numpy or astropy masked array, if it hides anything."""
    mask = attribute(value, "mask")
    return np.asarray(mask) if isinstance(mask, np.ndarray | np.bool_) and mask.any() else None


def unit_of(column: Any) -> str:
    """As astropy, pint, unyt or xarray states it; empty if there is none."""
    attributes = getattr(column, "attrs", None)
    stated = attributes if isinstance(attributes, Mapping) else {}
    inner = column if attribute(column, "dims") is None else column.data
    units = (attribute(inner, "unit"), attribute(inner, "units"))
    unit = next((it for it in (*units, *map(stated.get, ("units", "unit"))) if it is not None), "")
    return "" if str(unit) == "dimensionless" else str(unit)


def unified(value: Any, name: str) -> Any:
    """A list of astropy's quantities as one quantity, and anything else as it is."""
    is_list = isinstance(value, list | tuple) or getattr(value, "dtype", None) == np.dtype(object)
    if not is_list or getattr(value, "ndim", 1) != 1:
        return value
    first: Any = next(iter(value), None)
    if not hasattr(first, "to_value"):
        return value
    try:
        return np.array([item.to_value(first.unit) for item in value]) * first.unit
    except (AttributeError, TypeError, ValueError):
        raise ValueError(f"{name} must all be in units like its first, {first.unit}") from None


def array_of(column: Any) -> NDArray[Any]:
    """In which each item has its own value, and a null is None or NaN."""
    # Arrow's own conversion gives a dictionary's nulls one of its values.
    if hasattr(column, "to_pylist") and hasattr(getattr(column, "type", None), "value_type"):
        return np.fromiter(column.to_pylist(), object)
    # numpy has no such type, and polars panics when it is asked for one.
    if str(attribute(column, "dtype")) in ("Int128", "UInt128"):
        return np.fromiter(column.to_list(), object)
    try:
        array = np.asarray(column)
    except (TypeError, ValueError):
        # It is ragged, or its items have units.
        return np.fromiter(column, object)
    is_rounded = array.dtype.kind == "f" and array.ndim == 1 and not isinstance(column, np.ndarray)
    if not (is_rounded and (np.abs(array) >= np.float64(EXACT)).any()):
        return array
    # Whole numbers became floats, to make room for a null.
    if hasattr(column, "cat") and hasattr(column, "iloc"):
        return np.take(
            np.array([*column.cat.categories, None], object), np.asarray(column.cat.codes)
        )
    lister = getattr(column, "to_pylist", None) or getattr(column, "to_list", None)
    return np.fromiter(lister(), object) if lister else np.array(column, object)
