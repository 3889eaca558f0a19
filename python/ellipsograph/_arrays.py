"""The arrays that are drawn over, and drawn into."""

from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._values import Array, aligned

Pair = tuple[int, int]
Levels = tuple[float, float]

DTYPES = {"color": np.uint8, "label": np.uint32, "count": np.uint32, "coverage": np.float32}


class Look(NamedTuple):
    """What the pixels record, and the style codes of ellipses that give none."""

    mode: str
    color: int
    paint: int
    width: int
    background: int | None
    antialias: bool

    def array_shape(self, shape: Pair) -> tuple[int, ...]:
        return (*shape, 4) if self.mode == "color" else shape


def check_photo(over: Any) -> None:
    """It may be lazy, so no pixel is read."""
    if over.ndim not in (2, 3) or over.shape[2:] not in ((), (1,), (3,), (4,)):
        raise ValueError(
            f"over has the shape {over.shape}; it must be grey, RGB or RGBA: (rows, columns), "
            "or that with a last axis of 3 or 4"
        )
    if over.dtype.kind not in "biuf":
        raise ValueError(f"over must be real numbers, not of type {over.dtype}")


def samples_of(over: Array) -> Array:
    """With an axis of channels, and of a type that the native module takes."""
    over = over.reshape(*over.shape[:2], -1)
    dtype = over.dtype.newbyteorder("=")
    if dtype not in (np.uint8, np.uint16):
        # Integer colours within a byte's range are bytes, as for matplotlib's `imshow`.
        is_color = over.shape[2] > 1 and dtype.kind in "iu"
        are_bytes = is_color and over.min() >= 0 and over.max() <= 255
        is_single = np.can_cast(dtype, np.float32)
        dtype = np.dtype(np.uint8 if are_bytes else np.float32 if is_single else np.float64)
    return aligned(over, dtype)


def check_out(out: object, look: Look, shape: Pair) -> None:
    if not isinstance(out, np.ndarray):
        raise ValueError(f"out must be a numpy array, not a {type(out).__name__}")  # noqa: TRY004
    if out.dtype != (dtype := np.dtype(DTYPES[look.mode])):
        raise ValueError(f"out is of type {out.dtype}, not {dtype}")
    if out.shape != look.array_shape(shape):
        raise ValueError(f"out has the shape {out.shape}, not {look.array_shape(shape)}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def fill(
    job: _native.Job,
    look: Look,
    origin: Pair,
    shape: Pair,
    backend: str,
    photo: _native.Photo | None,
    out: Array | None,
    is_whole: bool,
) -> tuple[Array, list[str]]:
    """The image, which is `out` if there is one, and the warnings that drawing it brought."""
    is_direct = out is not None and out.flags.c_contiguous and out.ctypes.data % 4 == 0
    image = np.asarray(out) if is_direct else np.empty(look.array_shape(shape), DTYPES[look.mode])
    messages = job.draw(image.view(np.uint32).reshape(shape), origin, backend, photo, is_whole)
    if out is not None and not is_direct:
        out[...] = image
    return image if out is None else out, messages
