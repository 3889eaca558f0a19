"""One call of a drawing method: settling its origin and shape, and drawing now or lazily."""

import os
from typing import Any

import numpy as np

from . import _native
from ._arrays import Levels, Look, Pair, check_out, check_photo, fill, native_photo, photo_of
from ._messages import DrawWarning, warn
from ._values import kind_of, whole_pair

#: Short of the ends of 64 bits, so that both sides of any image are within them.
_FARTHEST = 2**62


def render(
    table: _native.Table,
    regions: list[int] | None,
    look: Look,
    shape: object,
    origin: object,
    backend: str,
    out: Any,
    chunks: object,
    over: Any = None,
    levels: Levels | None = None,
) -> Any:
    if chunks is not None and out is not None:
        raise ValueError("out does not go with chunks; dask.array.store writes into an array")
    if not isinstance(backend, str):
        raise TypeError(f'backend must be a name such as "cpu", not {kind_of(backend)}')
    if over is not None:
        if isinstance(over, str | os.PathLike):
            raise TypeError(
                "over must be an array; read the file first, as with tifffile or Pillow"
            )
        over = photo_of(over, may_be_lazy=chunks is not None)
        check_photo(over)
    elif levels is not None:
        raise ValueError("levels are for the picture of over, and there is none")

    job = _native.Job(table, look[:6], regions)
    is_auto = isinstance(origin, str) and origin == "auto"
    corner = job.corner() if is_auto else _origin(origin)
    size = _shape(shape, over, out)
    # Whoever gives a shape or an origin may well mean to crop.
    is_crop = (size is not None and over is None) or not (is_auto or corner == (0, 0))
    size = size or _reach(job, len(table), corner)
    if out is not None:
        check_out(out, look, size)

    if chunks is not None:
        from . import _lazy

        lazy = _lazy.array(table, regions, look, corner, size, backend, chunks, over, levels)
        warn(job.foresee(corner, size, is_crop), DrawWarning)
        return lazy
    job.check(size, backend)
    photo = None if over is None else native_photo(over, levels, look.background)
    warn(job.foresee(corner, size, is_crop), DrawWarning)
    image, messages = fill(job, look, corner, size, backend, photo, out, is_whole=True)
    warn(messages, DrawWarning)
    return image


def _origin(origin: object) -> Pair:
    x, y = whole_pair(origin, "origin", '(x, y), or "auto"')
    if not (-_FARTHEST <= x <= _FARTHEST and -_FARTHEST <= y <= _FARTHEST):
        raise ValueError(f"origin is {origin}: the limit is 2^62 either way")
    return x, y


def _shape(shape: object, over: Any, out: Any) -> Pair | None:
    """The one that was asked for, or that an array implies."""
    if shape is None:
        implied = next((it.shape[:2] for it in (over, out) if getattr(it, "ndim", 0) >= 2), None)
        return None if implied is None else _shape(implied, None, None)
    size = whole_pair(_without_channels(shape), "shape", "(rows, columns)")
    if min(size) < 1 or max(size) > _FARTHEST:
        raise ValueError(f"shape is {size}: a side must be at least 1, and within the limits")
    if over is not None and over.shape[:2] != size:
        raise ValueError(f"shape is {size}, but over has {over.shape[:2]}; slice over to crop it")
    return size


def _without_channels(shape: Any) -> Any:
    if isinstance(shape, tuple) and len(shape) == 2:
        return shape
    # Channels that come first would pass for rows, so those must be few, or fewer than the rest.
    has_channels = (
        isinstance(shape, tuple | list | np.ndarray)
        and np.shape(shape) == (3,)
        and shape[2] <= max(4, min(shape[:2]) - 1)
    )
    return tuple(shape[:2]) if has_channels else shape


def _reach(job: _native.Job, count: int, origin: Pair) -> Pair:
    if count == 0:
        raise ValueError("there is no ellipse to size the image by; give a shape")
    try:
        return job.reach(origin)
    except ValueError as error:
        raise ValueError(f"to reach the farthest ellipse, {error}; give a shape") from None
