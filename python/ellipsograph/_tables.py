"""Between native tables and their columns."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._colors import color_codes
from ._values import (
    NONE,
    PAINTS,
    Array,
    Codes,
    aligned,
    broadcast,
    degrees,
    paint_codes,
    pixels,
    wholes,
)

NAMES = ("x", "y", "rx", "ry", "angle", "label", "color", "paint", "width", "start", "end")


def _labels(value: object, name: str) -> Array:
    return wholes(value, name, 0).astype(np.uint32)


#: What checks each argument of `Ellipses` that is no style.
_CHECKS: dict[str, Callable[[object, str], Array]] = {
    "x": pixels,
    "y": pixels,
    "rx": pixels,
    "ry": pixels,
    "angle": degrees,
    "label": _labels,
    "start": degrees,
    "end": degrees,
}


def style_codes(color: object, paint: object, width: object) -> dict[str, Codes]:
    """A column for each of `color`, `paint` and `width` that is not None."""
    codes = {}
    if color is not None:
        codes["color"] = color_codes(color)
    if paint is not None:
        codes["paint"] = paint_codes(paint)
    if width is not None:
        # Only an outline needs a width, and a paint that is not given may become one.
        is_solid = paint is not None and (codes["paint"] > PAINTS.index("outline")).all()
        codes["width"] = np.maximum(wholes(width, "width", 0 if is_solid else 1), 1)
    return codes


def checked_columns(
    arguments: Mapping[str, object], color: object, paint: object, width: object
) -> dict[str, Array]:
    """A column for each of these `arguments` of `Ellipses`, and for each style that is not None."""
    style = style_codes(color, paint, width)
    columns = {}
    for name, value in arguments.items():
        columns[name] = _CHECKS[name](value, name)
    return columns | style


def table_of(columns: dict[str, Array], count: int | None = None) -> _native.Table:
    """`count` is for columns that may each be a single value."""
    size, flat = broadcast(columns)
    return _native.Table(size if count is None else count, **flat)


def table_of_unpickled(columns: Mapping[str, Array]) -> _native.Table:
    """An unpickled column may start at any byte, in either byte order."""
    return table_of({name: aligned(it, it.dtype.newbyteorder("=")) for name, it in columns.items()})


def columns_of(table: _native.Table) -> dict[str, Array]:
    return {name: column for name in NAMES if (column := table.column(name)) is not None}


def picked(columns: Mapping[str, Array], key: Any) -> dict[str, Array]:
    return {name: np.ascontiguousarray(column[key]) for name, column in columns.items()}


def filled_in(table: _native.Table, style: Mapping[str, Codes]) -> _native.Table:
    """`table` with `style`, a value for each ellipse, for those that give none."""
    columns = columns_of(table)
    for name, codes in style.items():
        if codes.size != len(table):
            raise ValueError(f"{name} has {codes.size} values, but there are {len(table)} ellipses")
        own = columns.get(name, np.array(NONE))
        columns[name] = np.where(own == NONE, codes.ravel(), own)
    return table_of(columns)


def digest(value: object) -> str:
    """A text that is equal for equal arrays, plain values and dicts of them."""
    if isinstance(value, Mapping):
        value = [(name, digest(item)) for name, item in value.items()]
    data = (
        np.ascontiguousarray(value).data if isinstance(value, np.ndarray) else repr(value).encode()
    )
    return hashlib.sha256(data).hexdigest()
