"""From what `read` is given to a way of reading it."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import _frames, _native
from ._foreign import attribute, unified
from ._values import factor_pair, kind_of

#: The column that an array of pixel sizes becomes.
_PIXEL_SIZES = "the argument pixel_size"


def reader(
    source: Any, pixel_size: Any
) -> tuple[str, Callable[[Mapping[str, object]], _native.Reading], dict[str, object]]:
    """Its name, a way to read it, and the settings for `pixel_size`."""
    columns = None if isinstance(source, str | os.PathLike) else _frames.named_columns(source)
    pixel_size = unified(pixel_size, "pixel_size")
    pixels: dict[str, object] = {"pixel_size": None}
    if isinstance(pixel_size, str):
        pixels["pixel_size_column"] = pixel_size
    elif pixel_size is not None and np.size(pixel_size) > 2 and columns is not None:
        columns.append((_PIXEL_SIZES, pixel_size))
        pixels["pixel_size_column"] = _PIXEL_SIZES
    elif pixel_size is not None:
        pixels["pixel_size"] = factor_pair(pixel_size, "pixel_size")

    if columns is not None:
        stated = next(
            (it for name, it in columns if name == pixels.get("pixel_size_column")), pixel_size
        )
        unit: Any = attribute(stated, "unit")
        # Astronomers state it for each pixel.
        if "pix" in map(str, getattr(unit, "bases", ())) and str(unit) != "pix":
            unit = unit * next(it for it in unit.bases if str(it) == "pix")
        return "", partial(_native.read_columns, *_frames.cells_of(columns, unit)), pixels
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        with path.open("rb") as file:
            if path.is_file():
                return str(path), partial(_native.read_file, path), pixels
            # A pipe can be read but once, and may block where Ctrl-C would not reach it.
            return reader(file, pixel_size)
    if not hasattr(source, "read"):
        raise TypeError(
            f"source must be a path, a file or a table of named columns, not {kind_of(source)}"
        )
    content = source.read()
    data = content.encode() if isinstance(content, str) else bytes(content)
    return str(getattr(source, "name", "")), partial(_native.read_bytes, data), pixels
