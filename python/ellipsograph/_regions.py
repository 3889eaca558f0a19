"""DS9's regions, of which one may have several shapes.

What an annulus or an excluded region becomes depends on the image, so each shape keeps its role,
and the library composes them when they are drawn.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from . import _native
from ._messages import ReadWarning, warn
from ._tables import columns_of, filled_in, picked, table_of
from ._values import NONE, PAINTS, Array

#: Bits of the library's `Role`: a shape is shown filled; it is its region's first and last curve.
_SHOWN_FILLED, _ONLY_CURVE = np.uint8(4), np.uint8(16 | 32)


@dataclass(frozen=True, eq=False)
class Regions:
    #: All shapes of the regions, each region's together.
    shapes: _native.Table
    #: For each shape: its region's number, in rising order; its role; and its place in the file.
    region: Array
    role: Array
    row: Array
    #: The shape of each ellipse of the set. A region is drawn whole if any of its shapes is there.
    members: Array

    @classmethod
    def of_reading(cls, reading: _native.Reading, paint: int | None) -> Self:
        """`reading` had no paint, so that its sectors have their spokes."""
        shapes, rows = reading.table, reading.rows
        if paint is not None:
            shapes = filled_in(shapes, {"paint": np.full(len(rows), paint)})
        return cls(shapes, rows.astype(np.int64), reading.roles, rows, np.arange(len(rows)))

    @classmethod
    def of_plain(cls, table: _native.Table) -> Self:
        indices = np.arange(len(table))
        return cls(table, indices, np.zeros(len(table), np.uint8), indices + 1, indices)

    @classmethod
    def of_first_pickle(cls, state: Mapping[str, Any], columns: Mapping[str, Array]) -> Self:
        """That held the file, and `columns` with each region's place for its label."""
        settings = state["settings"]
        reading = _native.read_bytes(state["data"], settings | {"paint": None})
        whole = cls.of_reading(reading, settings["paint"])

        def keys(columns: Mapping[str, Array]) -> Iterable[tuple[float, ...]]:
            return zip(*(columns[it].tolist() for it in ("label", "rx", "ry")), strict=True)

        places = {key: index for index, key in enumerate(keys(columns_of(whole.shapes)))}
        firsts = np.searchsorted(whole.row, columns["label"])
        members = [places.get(key, first) for key, first in zip(keys(columns), firsts, strict=True)]
        return whole.picked(np.array(members, np.int64))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        starts = np.cumsum([0, *(len(it.shapes) for it in parts)])[:-1]
        placed = list(zip(parts, starts, strict=True))
        return cls(
            _native.Table.joined([it.shapes for it in parts], False),
            np.concatenate([np.searchsorted(it.region, it.region) + at for it, at in placed]),
            np.concatenate([it.role for it in parts]),
            np.concatenate([it.row for it in parts]),
            np.concatenate([it.members + at for it, at in placed]),
        )

    def table(self) -> _native.Table:
        return table_of(picked(columns_of(self.shapes), self.members))

    def picked(self, key: Any) -> Self:
        """In the order of `key`. A shape that comes again starts another copy of its region."""
        members = np.atleast_1d(self.members[key])
        order = np.argsort(members, kind="stable")
        repeat = np.empty_like(order)
        repeat[order] = np.arange(len(order)) - np.searchsorted(members[order], members[order])
        starts = np.searchsorted(self.region, self.region[members])
        copies = repeat * len(self.region) + starts
        _, firsts, copy_of = np.unique(copies, return_index=True, return_inverse=True)
        rank, firsts = np.argsort(np.argsort(firsts)), np.sort(firsts)
        sizes = np.searchsorted(self.region, self.region[members[firsts]], "right") - starts[firsts]
        shifts = np.cumsum(sizes) - sizes - starts[firsts]
        region = np.repeat(np.arange(len(sizes)), sizes)
        kept = np.arange(len(region)) - shifts[region]
        shapes = table_of(picked(columns_of(self.shapes), kept))
        members = members + shifts[rank[copy_of]]
        return type(self)(shapes, region, self.role[kept], self.row[kept], members)

    def with_members(self, table: _native.Table, changed: Iterable[str]) -> Self:
        """With the columns of `table` for the members. A style reaches all of their regions."""
        columns, own, role = columns_of(self.shapes), columns_of(table), self.role
        for name in changed:
            if name not in own:
                columns.pop(name, None)
                continue
            blank = {"start": 0.0, "end": 360.0}.get(name, NONE)
            column = columns.setdefault(name, np.full(len(role), blank))
            if name in ("label", "color", "paint", "width"):
                present, firsts = np.unique(self.region[self.members], return_index=True)
                column[:] = own[name][firsts][np.searchsorted(present, self.region)]
            column[self.members] = own[name]
            if name == "paint":
                role = role & ~_SHOWN_FILLED
        return replace(self, shapes=table_of(columns), role=role)

    def shown_paints(self) -> Array:
        """Each shape's paint in a picture."""
        shown, _, _ = self.shapes.composed(self.role.tobytes(), "color", PAINTS.index("outline"))
        return columns_of(shown).get("paint", np.zeros(0, np.int64))

    def are_plain(self) -> bool:
        """Whether every image is that of the members as ordinary ellipses."""
        return not (self.role & ~_ONLY_CURVE).any()

    def drawn(self, mode: str, paint: int) -> tuple[_native.Table, list[int]]:
        """The ellipses to draw in `mode`, and the place in the file of each."""
        table, shapes, messages = self.shapes.composed(self.role.tobytes(), mode, paint)
        warn(messages, ReadWarning)
        return table, self.row[shapes].tolist()
