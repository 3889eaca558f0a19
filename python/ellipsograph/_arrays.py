"""The arrays that are drawn over, and drawn into."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._foreign import mask_of
from ._values import Array, aligned, kind_of

Pair = tuple[int, int]
Levels = tuple[float, float]

_DTYPES: dict[str, np.dtype[Any]] = {
    "color": np.dtype(np.uint8),
    "label": np.dtype(np.uint32),
    "count": np.dtype(np.uint32),
    "coverage": np.dtype(np.float32),
    "mask": np.dtype(np.bool_),
}


class Look(NamedTuple):
    """What the pixels record, and the style codes of ellipses that give none."""

    mode: str
    color: int
    paint: int
    width: int
    background: int | None
    antialias: bool
    dtype: np.dtype[Any]

    def array_shape(self, shape: Pair) -> tuple[int, ...]:
        return (*shape, 4) if self.mode == "color" else shape


def dtype_of(mode: str, dtype: DTypeLike | None) -> np.dtype[Any]:
    if dtype is None:
        return _DTYPES[mode]
    try:
        if np.dtype(dtype).kind in "iu":
            return np.dtype(dtype)
    except TypeError:
        pass
    raise ValueError(f"dtype is {dtype!r}: it must be an integer type; mask() gives booleans")


def photo_of(over: Any, may_be_lazy: bool) -> Any:
    """An array that keeps any mask, or a lazy one as it is."""
    if hasattr(over, "getpalette") and over.mode not in ("1", "L", "RGB", "RGBA", "I", "F"):
        # Pillow's own array would be of indices or inks.
        has_alpha = "A" in over.mode.upper().replace("LAB", "") or "transparency" in over.info
        over = over if over.mode.startswith("I;") else over.convert("RGBA" if has_alpha else "RGB")
    if hasattr(over, "dims") and hasattr(over, "data"):
        over = over.data
    if may_be_lazy and hasattr(over, "chunks"):
        return over
    over = over.compute() if hasattr(over, "dask") else over
    mask = mask_of(over)
    array = np.asarray(over)
    return array if mask is None else np.ma.masked_array(array, np.broadcast_to(mask, array.shape))


def check_photo(over: Any) -> None:
    """It may be lazy, so no pixel is read."""
    if over.ndim not in (2, 3) or over.shape[2:] not in ((), (1,), (3,), (4,)):
        raise ValueError(
            f"over has the shape {over.shape}; it must be grey, RGB or RGBA: (rows, columns), "
            "or that with a last axis of 3 or 4"
        )
    if over.dtype.kind not in "biuf":
        raise ValueError(f"over must be real numbers, not of type {over.dtype}")


def native_photo(over: Array, levels: Levels | None, background: int | None) -> _native.Photo:
    """What is masked is like NaN: black, and of no weight in the levels."""
    if (mask := mask_of(over)) is None:
        return _native.Photo(_samples_of(np.asarray(over)), levels, background)
    samples = _samples_of(np.where(mask, 0, np.asarray(over)).astype(over.dtype))
    mask = np.broadcast_to(mask, over.shape).reshape(samples.shape)
    if samples.dtype.kind == "f":
        return _native.Photo(np.where(mask, np.nan, samples), levels, background)
    if levels is None and (kept := samples[~mask.any(axis=2)]).size:
        levels = _native.Photo(kept[None], None, None).levels
    floats = np.where(mask, np.nan, samples).astype(np.float32)
    floats[..., 3:] /= np.iinfo(samples.dtype).max
    return _native.Photo(floats, levels, background)


def _samples_of(over: Array) -> Array:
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
        raise ValueError(f"out must be a numpy array, not {kind_of(out)}")  # noqa: TRY004
    if out.dtype != look.dtype:
        raise ValueError(f"out is of type {out.dtype}, not {look.dtype}")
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
    dtype = look.dtype if look.dtype.isnative else look.dtype.newbyteorder("=")
    is_direct = out is not None and _can_draw_in(out, look)
    image = np.asarray(out) if is_direct else np.empty(look.array_shape(shape), dtype)
    pixels = image.view(np.uint8) if look.mode == "mask" else image
    messages = job.draw(pixels, origin, backend, photo, is_whole)
    if out is None:
        return image.astype(look.dtype, copy=False), messages
    if not is_direct:
        out[...] = image
    return out, messages


def _can_draw_in(out: Array, look: Look) -> bool:
    """Whether the native module can fill `out` itself, with no copy."""
    # A value that does not fit must leave `out` as it was.
    may_overflow = look.mode in ("label", "count") and np.iinfo(out.dtype).max < 2**32 - 1
    return (
        out.flags.c_contiguous
        and out.dtype.isnative
        and out.ctypes.data % max(4, out.itemsize) == 0
        and not may_overflow
    )
