"""All that a set of ellipses carries, and what each edit makes of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from . import _native
from ._regions import Regions
from ._tables import columns_of, picked, table_of, table_of_unpickled
from ._values import Array

#: Version 2 adds arcs, unusable colours, and DS9's regions as shapes. Without those a set is
#: still pickled as version 1.
_PICKLE_VERSION = 2


@dataclass(frozen=True, eq=False)
class Contents:
    table: _native.Table
    #: Why there are no labels, or no colours, if a file's were unusable.
    faults: Mapping[str, str] = field(default_factory=dict)
    regions: Regions | None = None
    _columns: dict[str, Array] = field(default_factory=dict, init=False)

    @classmethod
    def of_regions(cls, regions: Regions, faults: Mapping[str, str]) -> Self:
        return cls(regions.table(), faults, regions)

    @property
    def columns(self) -> dict[str, Array]:
        """Read-only, and kept once they were asked for."""
        if not self._columns:
            self._columns.update({name: frozen(it) for name, it in columns_of(self.table).items()})
        return self._columns

    def require(self, name: str) -> None:
        if name in self.faults:
            raise ValueError(self.faults[name])

    def picked(self, key: Any) -> Self:
        if self.regions is not None:
            return self.of_regions(self.regions.picked(key), self.faults)
        return type(self)(table_of(picked(self.columns, key)), self.faults)

    def moved(self, move: Callable[[_native.Table], _native.Table]) -> Self:
        regions = self.regions and replace(self.regions, shapes=move(self.regions.shapes))
        return type(self)(move(self.table), self.faults, regions)

    def replaced(self, new: Mapping[str, Array], removed: Iterable[str] = ()) -> Self:
        changed = {*new, *removed}
        kept = {name: it for name, it in self.columns.items() if name not in changed}
        table = table_of(kept | dict(new), len(self.table))
        faults = {name: it for name, it in self.faults.items() if name not in changed}
        return type(self)(table, faults, self.regions and self.regions.with_members(table, changed))

    @classmethod
    def joined(cls, parts: Sequence[Self], renumbers: bool) -> Self:
        faults = {name: it for part in reversed(parts) for name, it in part.faults.items()}
        if renumbers:
            faults.pop("label", None)
        table = _native.Table.joined([part.table for part in parts], renumbers)
        if all(part.regions is None for part in parts):
            return cls(table, faults)
        regions = Regions.joined([it.regions or Regions.of_plain(it.table) for it in parts])
        return cls(table, faults, regions.with_members(table, ["label"] if renumbers else []))

    def state(self) -> dict[str, Any]:
        """Plain values, for a pickle."""
        columns = self._columns or columns_of(self.table)
        state: dict[str, Any] = {
            "columns": columns,
            "label_fault": self.faults.get("label"),
            "regions": None,
        }
        if "start" not in columns and "color" not in self.faults and self.regions is None:
            return {"version": 1} | state
        state["color_fault"] = self.faults.get("color")
        if self.regions is not None:
            state["regions"] = vars(self.regions) | {"shapes": columns_of(self.regions.shapes)}
        return {"version": _PICKLE_VERSION} | state

    @classmethod
    def of_state(cls, state: Mapping[str, Any]) -> Self:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("these ellipses were pickled by a later ellipsograph; upgrade it")
        faults = {name: it for name in ("label", "color") if (it := state.get(f"{name}_fault"))}
        columns, regions = state["columns"], state["regions"]
        if regions is None:
            return cls(table_of_unpickled(columns), faults)
        if state["version"] == 1:
            return cls.of_regions(Regions.of_first_pickle(regions, columns), faults)
        shapes = table_of_unpickled(regions["shapes"])
        return cls.of_regions(Regions(**regions | {"shapes": shapes}), faults)


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array
