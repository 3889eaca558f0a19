"""The groups that `read` gives for `group_by`."""

from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._ellipses import Ellipses
from ._values import Array


class Groups(dict[Any, Ellipses]):
    """A dict whose keys are texts, or tuples of them, in which a number finds its text."""

    @cached_property
    def _by_value(self) -> dict[object, object]:
        return {_value(key): key for key in reversed(self)}

    def _own(self, key: object) -> object:
        parts = key if isinstance(key, tuple) else (key,)
        if super().__contains__(key) or not any(isinstance(part, Real) for part in parts):
            return key
        return self._by_value.get(_value(key), key)

    def __getitem__(self, key: object) -> Ellipses:
        return super().__getitem__(self._own(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(self._own(key))

    def get(self, key: object, default: Any = None) -> Any:
        return super().get(self._own(key), default)

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickles then hold no name of ours but `Ellipses`.
        return dict, (dict(self),)


def _value(key: object) -> object:
    """A key that is equal for all ways to write a number."""
    if isinstance(key, tuple):
        return tuple(map(_value, key))
    try:
        return number if (number := Decimal(str(key))).is_finite() else key
    except InvalidOperation:
        return key


def combined(readings: Sequence[_native.Reading]) -> tuple[list[Any], Array]:
    """The tuples of values, in order of first appearance, and each ellipse's index among them."""
    numbers = np.column_stack([reading.groups for reading in readings])
    distinct, firsts, groups = np.unique(numbers, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(firsts)

    def keys_of(texts: list[list[str]]) -> list[Any]:
        return [tuple(of[n] for of, n in zip(texts, row, strict=True)) for row in distinct[order]]

    keys = keys_of([reading.group_values for reading in readings])
    if len(set(keys)) < len(keys):
        # Pictures of one name that the other columns do not tell apart.
        keys = keys_of([reading.group_names for reading in readings])
    return keys, np.argsort(order)[groups.ravel()]


def members_of(groups: Array, count: int) -> list[Array]:
    """The indices of the ellipses in each of `count` groups, some of which may have none."""
    ends = np.cumsum(np.bincount(groups, minlength=count))
    return np.split(np.argsort(groups, kind="stable"), ends)[:-1]
