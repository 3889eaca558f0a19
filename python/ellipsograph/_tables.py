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

_STYLES: dict[str, Callable[[object], Codes]] = {
    "color": color_codes,
    "paint": paint_codes,
}


def style_codes(**style: object) -> dict[str, Codes]:
    """A column for each of `color`, `paint` and `width` that is not None."""
    codes = {
        name: _STYLES[name](value)
        for name, value in style.items()
        if value is not None and name != "width"
    }
    if (width := style.get("width")) is not None:
        # Only an outline needs a width, and a paint that is not given may become one.
        is_solid = (codes.get("paint", np.array(NONE)) > PAINTS.index("outline")).all()
        codes["width"] = np.maximum(wholes(width, "width", 0 if is_solid else 1), 1)
    return codes


def checked_columns(arguments: Mapping[str, object]) -> dict[str, Array]:
    """A column for each of the arguments of `Ellipses`."""

    style = style_codes(**{name: arguments.get(name) for name in ("color", "paint", "width")})

    def column(name: str, value: object) -> Array:
        if name in style:
            return style[name]
        if name == "label":
            return wholes(value, name, 0).astype(np.uint32)
        return degrees(value, name) if name in ("angle", "start", "end") else pixels(value, name)

    return {name: column(name, arguments[name]) for name in NAMES if name in arguments}


def table_of(columns: dict[str, Array], count: int | None = None) -> _native.Table:
    """`count` is for columns that may each be a single value."""
    size, flat = broadcast(columns)
    # An unpickled column may start at any byte, in either byte order.
    native = {name: aligned(it, it.dtype.newbyteorder("=")) for name, it in flat.items()}
    return _native.Table(size if count is None else count, **native)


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
