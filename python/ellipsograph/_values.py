"""From any array-like to a plain array, or to an error that names the argument and the index."""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._foreign import array_of, mask_of, unified, unit_of

Array: TypeAlias = NDArray[Any]
#: A column of colours, paints or widths.
Codes: TypeAlias = NDArray[np.int64]

#: The code of an ellipse that gives none.
NONE = -1
PAINTS = _native.paints()
GREATEST = 2**32 - 1
#: Values of exactly these types have no mask, null or unit. Looking for one would take longer than
#: drawing a small image.
_BARE_TYPES = frozenset((np.ndarray, float, int, str))
_DEGREES = (
    dict.fromkeys(("rad", "radian"), math.degrees(1))
    | dict.fromkeys(("arcmin", "arcminute"), 1 / 60)
    | dict.fromkeys(("arcsec", "arcsecond"), 1 / 3600)
)


def place(name: str, shape: tuple[int, ...], position: int) -> str:
    """As in `x[3]`, for a position in C order."""
    if np.prod(shape) == 1:
        return name
    return f"{name}[{', '.join(map(str, np.unravel_index(position, shape)))}]"


def require(is_fine: Array, name: str, values: Array, cause: str) -> None:
    if not is_fine.all():
        position = int(np.argmin(is_fine))
        value = values.flat[position]
        raise ValueError(f"{place(name, values.shape, position)} is {value}: {cause}")


def kind_of(value: object) -> str:
    """Its type, for a message."""
    return "None" if value is None else f"a value of type {type(value).__name__}"


def plain(value: Any, name: str) -> Array:
    if type(value) in _BARE_TYPES:
        return np.asarray(value)
    if (mask := mask_of(value)) is not None:
        raise ValueError(f"{place(name, mask.shape, int(np.argmax(mask)))} is masked")
    return array_of(value)


def each(items: Array, name: str, convert: Callable[[Any], float], dtype: type[Any]) -> Array:
    """`convert` of each item. It is called once for each distinct text."""
    known: dict[str, float] = {}
    converted = np.empty(items.size, dtype)
    for position, item in enumerate(items.ravel().tolist()):
        try:
            if not isinstance(item, str):
                converted[position] = convert(item)
            elif (code := known.get(item)) is None:
                converted[position] = known[item] = convert(item)
            else:
                converted[position] = code
        except (TypeError, ValueError, OverflowError) as error:
            raise ValueError(f"{place(name, items.shape, position)} is {item!r}: {error}") from None
    return converted.reshape(items.shape or 1)


def aligned(array: Array, dtype: DTypeLike) -> Array:
    """As the native module reads it: of this type, in C order, and not at just any byte."""
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def numbers(value: object, name: str) -> NDArray[np.float64]:
    """NaN passes, for the caller to refuse."""
    if type(value) is float:
        return np.array((value,))
    array = value if type(value) is np.ndarray else plain(value, name)
    kind = array.dtype.kind
    if kind == "O":
        return each(array, name, float, np.float64)
    if kind not in "biuf":
        raise ValueError(f"{name} must be real numbers, not of type {array.dtype}")
    return aligned(array, np.float64)


def _may_have_unit(value: object) -> bool:
    """The items of an array of objects may have units of their own."""
    if type(value) is np.ndarray:
        return bool(value.dtype.hasobject)
    return type(value) not in _BARE_TYPES


def pixels(value: object, name: str) -> NDArray[np.float64]:
    if not _may_have_unit(value):
        return numbers(value, name)
    value = unified(value, name)
    if (unit := str(getattr(value, "unit", None) or "pix")) not in ("pix", ""):
        raise ValueError(f"{name} is in {unit}, and must first become pixels")
    return numbers(value, name)


def degrees(value: object, name: str) -> NDArray[np.float64]:
    """A unit is honoured, whichever library states it."""
    if not _may_have_unit(value):
        return numbers(value, name)
    value = unified(value, name)
    unit: Any = getattr(value, "unit", None)
    if unit is None or not str(unit):
        factor = _DEGREES.get(unit_of(value).lower().removesuffix("s"), 1.0)
    else:
        try:
            factor = float(unit.to("deg"))
        except (AttributeError, ValueError):
            raise ValueError(f"{name} is in {unit}, which is no unit of angle") from None
    return numbers(value, name) if factor == 1 else numbers(value, name) * factor


def finite(value: object, name: str) -> float:
    """One number of pixels."""
    array = pixels(value, name)
    if array.size != 1 or not math.isfinite(array.item()):
        raise ValueError(f"{name} is {value!r}: it must be one finite number")
    return float(array.item())


def wholes(value: object, name: str, least: int) -> Codes:
    array = numbers(value, name)
    is_whole = (array >= least) & (array <= GREATEST) & (array == np.floor(array))
    require(is_whole, name, array, f"it must be a whole number from {least} to {GREATEST}")
    return array.astype(np.int64)


def paint_codes(value: object, name: str = "paint") -> Codes:
    if type(value) is str and value in PAINTS:
        return np.array((PAINTS.index(value),), np.int64)
    return each(plain(value, name), name, _paint_code, np.int64)


def _paint_code(paint: str) -> int:
    if paint != "" and paint not in PAINTS:
        raise ValueError(f"use one of {', '.join(PAINTS)}")
    return PAINTS.index(paint) if paint else NONE


def whole_pair(value: Any, name: str, meaning: str) -> tuple[int, int]:
    try:
        first, second = value
        return operator.index(first), operator.index(second)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is {value!r}: it must be two integers, {meaning}") from None


def broadcast(columns: dict[str, Array]) -> tuple[int, dict[str, Array]]:
    """Their common size, and each of them flat, with that size or a single value.

    Unlike numpy it adds no axes, as a column of n beside a row of n is seldom meant to be n².
    """
    shape: tuple[int, ...] = ()
    first = ""
    for name, column in columns.items():
        if column.shape == shape or column.size == 1:
            continue
        if not shape:
            first, shape = name, column.shape
        elif column.ndim == len(shape) and all(
            1 in pair or pair[0] == pair[1] for pair in zip(shape, column.shape, strict=True)
        ):
            shape = np.broadcast_shapes(shape, column.shape)
        elif column.ndim == len(shape) == 1:
            raise ValueError(f"{name} has {column.size} values, but {first} has {shape[0]}")
        else:
            raise ValueError(f"{name} has the shape {column.shape}, but {first} has {shape}")
    if len(shape) <= 1:
        return shape[0] if shape else 1, {name: it.ravel() for name, it in columns.items()}
    flat = {
        name: np.broadcast_to(it.reshape(-1) if it.size == 1 else it, shape).flatten()
        for name, it in columns.items()
    }
    return int(np.prod(shape)), flat


def real_pair(value: object, name: str) -> tuple[float, float]:
    if (pair := numbers(value, name)).shape != (2,):
        raise ValueError(f"{name} is {value!r}: it must be two numbers")
    return float(pair[0]), float(pair[1])


def factor_pair(value: object, name: str) -> tuple[float, float]:
    """From one factor for both axes, or one for each."""
    factors = numbers(value, name).ravel()
    if factors.size not in (1, 2) or not (np.isfinite(factors) & (factors > 0)).all():
        raise ValueError(
            f"{name} is {value!r}: it must be a finite number above zero, or two numbers"
        )
    return float(factors[0]), float(factors[-1])
