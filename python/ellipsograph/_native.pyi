from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Job",
    "Photo",
    "Reading",
    "Table",
    "covariance_axes",
    "css_color",
    "paints",
    "read_bytes",
    "read_columns",
    "read_file",
    "run_command",
]

_Pair: TypeAlias = tuple[int, int]

VERSION: str

@final
class Table:
    def __new__(
        cls,
        len: int,
        x: NDArray[np.float64],
        y: NDArray[np.float64],
        rx: NDArray[np.float64],
        ry: NDArray[np.float64],
        angle: NDArray[np.float64],
        label: NDArray[np.uint32] | None = None,
        color: NDArray[np.int64] | None = None,
        paint: NDArray[np.int64] | None = None,
        width: NDArray[np.int64] | None = None,
        start: NDArray[np.float64] | None = None,
        end: NDArray[np.float64] | None = None,
    ) -> Self: ...
    def __len__(self) -> int: ...
    def column(self, name: str) -> NDArray[Any] | None: ...
    def translated(self, dx: float, dy: float) -> Table: ...
    def resized(self, kx: float, ky: float) -> Table: ...
    @staticmethod
    def joined(tables: Sequence[Table], renumbers: bool) -> Table: ...
    def composed(
        self, roles: bytes, mode: str, paint: int
    ) -> tuple[Table, list[int], list[str]]: ...
    def write(self, path: str | PathLike[str], is_ds9: bool) -> list[str]: ...

@final
class Photo:
    def __new__(
        cls, samples: NDArray[Any], levels: tuple[float, float] | None, background: int | None
    ) -> Self: ...
    @property
    def levels(self) -> tuple[float, float]: ...

@final
class Job:
    def __new__(
        cls,
        table: Table,
        look: tuple[str, int, int, int, int | None, bool],
        regions: Sequence[int] | None = None,
    ) -> Self: ...
    def check(self, shape: _Pair, backend: str) -> None: ...
    def corner(self) -> _Pair: ...
    def reach(self, origin: _Pair) -> _Pair: ...
    def touching(self, origin: _Pair, shape: _Pair) -> NDArray[np.uint32]: ...
    def foresee(self, origin: _Pair, shape: _Pair, is_crop: bool) -> list[str]: ...
    def draw(
        self,
        out: NDArray[Any],
        origin: _Pair,
        backend: str,
        photo: Photo | None,
        is_whole: bool,
    ) -> list[str]: ...

@final
class Reading:
    @property
    def table(self) -> Table: ...
    @property
    def rows(self) -> NDArray[np.uint32]: ...
    @property
    def groups(self) -> NDArray[np.uint32]: ...
    @property
    def group_names(self) -> list[str]: ...
    @property
    def group_values(self) -> list[str]: ...
    @property
    def roles(self) -> NDArray[np.uint8]: ...
    @property
    def summary(self) -> str: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def faults(self) -> dict[str, str]: ...

def read_file(path: str | PathLike[str], settings: Mapping[str, object]) -> Reading: ...
def read_bytes(data: bytes, settings: Mapping[str, object]) -> Reading: ...
def read_columns(
    columns: Sequence[tuple[str, NDArray[np.float64] | list[str]]],
    units: Sequence[str],
    settings: Mapping[str, object],
) -> Reading: ...
def covariance_axes(
    matrices: NDArray[np.float64], sigmas: NDArray[np.float64], is_stack: bool
) -> NDArray[np.float64]: ...
def paints() -> list[str]: ...
def css_color(text: str) -> int: ...
def run_command(arguments: Sequence[str]) -> int: ...
