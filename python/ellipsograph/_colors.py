"""Colours as matplotlib's users give them. A code has red in its lowest byte and alpha in its
fourth."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._messages import DrawWarning, warn
from ._values import Array, Codes, each, numbers, plain, require

ColorLike: TypeAlias = str | ArrayLike | Sequence[Any]

WHITE = 0xFFFF_FFFF
#: The four bytes of a colour, read as its code.
_CODE = np.dtype("<u4")


def color_codes(value: object, name: str = "color") -> Codes:
    """One code for one colour, or a code for each."""
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], Real):
        color, alpha = value
        alpha_code = _of_channels(np.array([0, 0, 0, alpha], float), name)
        return color_codes(color, name) & 0xFF_FFFF | alpha_code
    array = plain(value, name)
    if array.dtype.kind in "biuf":
        return _of_channels(array, name)
    return each(array, name, one_color, np.int64)


def check_not_classes(value: Any, count: int) -> None:
    """Warns of 3 or 4 numbers for as many ellipses, which were perhaps meant one for each."""
    if count not in (3, 4) or isinstance(value, str | tuple) or not hasattr(value, "__len__"):
        return
    array = plain(value, "color")
    if array.shape != (count,) or array.dtype.kind not in "biuf":
        return
    # A list, or bytes, are the usual ways to write one colour, unless that would not show.
    is_usual = isinstance(value, list) or array.dtype == np.uint8
    if not is_usual or (count == 4 and array[3] == 0):
        message = (
            f"color is {count} numbers for {count} ellipses, and was taken for one colour; give a "
            "tuple if that is right, or turn the values into colours, as with a matplotlib colormap"
        )
        warn([message], DrawWarning)


def one_color(value: object, name: str = "it") -> int:
    if isinstance(value, bytes):
        value = value.decode()
    if isinstance(value, str):
        return _named(value)
    is_sequence = isinstance(value, Sequence | np.ndarray)
    if not is_sequence or (codes := color_codes(value, name)).size != 1:
        raise ValueError(f"{name} must be one colour")
    return int(codes.item())


def to_rgba(codes: Codes) -> NDArray[np.uint8]:
    return codes.astype(_CODE).view(np.uint8).reshape(-1, 4)


def _named(text: str) -> int:
    try:
        return _native.css_color(text)
    except ValueError as unknown:
        # Whoever writes "r", "C0" or "tab:blue" has matplotlib, and it knows their colour cycle.
        try:
            from matplotlib.colors import to_rgba

            return one_color(to_rgba(text))
        except (ImportError, ValueError):
            raise unknown from None


def _of_channels(array: Array, name: str) -> Codes:
    if array.shape == (0,):
        return np.empty(0, np.int64)
    if array.shape[-1:] not in ((3,), (4,)):
        raise ValueError(
            f"{name} has the shape {array.shape}, but a colour is a name, or 3 or 4 numbers; "
            "turn values into colours first, as with a matplotlib colormap"
        )
    channels = array if array.dtype == np.uint8 else _as_bytes(array, name)
    if array.shape[-1] == 4:
        rgba = np.ascontiguousarray(channels, np.uint8)
    else:
        rgba = np.full((*array.shape[:-1], 4), 255, np.uint8)
        rgba[..., :3] = channels
    return rgba.view(_CODE).astype(np.int64).reshape(array.shape[:-1] or 1)


def _as_bytes(array: Array, name: str) -> Array:
    """The channels as whole numbers from 0 to 255."""
    # (1, 0, 0) is red, as in matplotlib; so is (255, 0, 0).
    full = 255 if array.dtype.kind in "iu" and (array > 1).any() else 1
    channels = numbers(array, name)
    cause = "floats run from 0 to 1, and integers from 0 to 255"
    require((channels >= 0) & (channels <= full), name, array, cause)
    return np.rint(channels * (255 // full))
