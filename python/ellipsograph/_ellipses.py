"""`Ellipses`: making a set, looking into it, and making others of it."""

import os
from collections.abc import Iterable, Sequence
from types import EllipsisType
from typing import Any, Never, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _covariance, _export
from ._colors import WHITE, ColorLike, check_not_classes, to_rgba
from ._contents import Contents, frozen
from ._images import Images
from ._tables import checked_columns, digest, table_of
from ._values import NONE, PAINTS, Array, factor_pair, finite, kind_of


class Ellipses(Images):
    """An immutable sequence of ellipses, which threads may share.

    Each argument is one value for all, or an array-like with one for each.

    x, y
        The centres, in pixels. Pixel centres are at whole numbers, and y is the row.
    rx, ry
        The radii. Without `ry` they are circles.
    angle
        Degrees by which `rx` is turned from +x towards +y.
    color
        CSS names, or RGB or RGBA as floats from 0 to 1 or as integers up to 255.
    label
        What `labels` draws. By default they are numbered from 1, and indexing keeps their numbers.
    paint
        "outline", "fill", or "interior" for the pixels whose centres are inside.
    width
        Of an outline, in pixels. It grows inwards.
    start, end
        Degrees of t in (rx cos t, ry sin t), between which an arc or a sector is kept.

    The five drawing methods share these arguments:

    shape
        (rows, columns); a third axis of channels is passed over. By default that of `out`, or else
        out to the farthest ellipse.
    origin
        The (x, y) of the first pixel, or "auto" to start at the top left ellipse.
    backend
        "auto", "gpu", "cpu" or "reference". All give the same pixels.
    out
        An array to overwrite and return.
    chunks
        Makes the result a lazy Dask array with such chunks.
    paint, width
        For ellipses that give none.
    """

    __slots__ = ("__weakref__", "_contents")

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        rx: ArrayLike,
        ry: ArrayLike | None = None,
        angle: ArrayLike = 0.0,
        *,
        color: ColorLike | None = None,
        label: ArrayLike | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
        start: ArrayLike | None = None,
        end: ArrayLike | None = None,
    ) -> None:
        if (start is None) != (end is None):
            raise ValueError("an arc needs a start and an end; give both or neither")
        arguments: dict[str, object] = {"x": x, "y": y, "rx": rx}
        if ry is not None:
            arguments["ry"] = ry
        arguments["angle"] = angle
        if label is not None:
            arguments["label"] = label
        if start is not None:
            arguments |= {"start": start, "end": end}
        columns = checked_columns(arguments, color, paint, width)
        columns.setdefault("ry", columns["rx"])
        self._contents = Contents(table_of(columns))
        check_not_classes(color, len(self))

    @classmethod
    def from_covariance(
        cls,
        means: ArrayLike,
        covariances: ArrayLike,
        probability: ArrayLike = 0.95,
        *,
        color: ColorLike | None = None,
        label: ArrayLike | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
    ) -> Self:
        """The confidence ellipses that hold `probability` of normal distributions.

        `means` is (n, 2) and `covariances` (n, 2, 2), both in the order x, y; either may be one
        for all.
        """
        x, y, rx, ry, angle = _covariance.geometry(means, covariances, probability)
        return cls(x, y, rx, ry, angle, color=color, label=label, paint=paint, width=width)

    @classmethod
    def _of(cls, contents: Contents) -> Self:
        ellipses = object.__new__(cls)
        ellipses._contents = contents
        return ellipses

    def __len__(self) -> int:
        return len(self._contents.table)

    def __getitem__(self, key: int | slice | ArrayLike) -> Self:
        """Indexes as a numpy array does, but an integer gives a set of length 1."""
        if not isinstance(key, slice) and np.ndim(key) > 1 or isinstance(key, tuple | None):
            raise IndexError("ellipses have one axis")
        return self._of(self._contents.picked(key))

    def __repr__(self) -> str:
        return f"<Ellipses of length {len(self)}>"

    def __array__(self, *_: object, **__: object) -> Never:
        raise TypeError(
            "Ellipses are no array: take a column such as .x, all columns with .to_dict(), or an "
            "image with .mask() or .draw(), and join sets with ellipsograph.concatenate"
        )

    def __getstate__(self) -> dict[str, Any]:
        return self._contents.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._contents = Contents.of_state(state)

    def __dask_tokenize__(self) -> str:
        return digest(self._contents.state())

    def translated(self, dx: float, dy: float) -> Self:
        """A set that is moved by so many pixels.

        >>> Ellipses(30, 20, 5).translated(-10, 2).x
        array([20.])
        """
        dx, dy = finite(dx, "dx"), finite(dy, "dy")
        return self._of(self._contents.moved(lambda table: table.translated(dx, dy)))

    def resized(self, factor: float | Sequence[float], ky: float | None = None) -> Self:
        """Their image in a picture that is resized by one factor, or by (kx, ky).

        The picture's corner stays, so x becomes (x + 0.5) kx - 0.5. Outlines keep their widths.

        >>> small = Ellipses(19.5, 11.5, 8).resized(1 / 4)
        >>> small.x, small.rx
        (array([4.5]), array([2.]))
        """
        across, down = factor_pair(factor if ky is None else (factor, ky), "factor")
        return self._of(self._contents.moved(lambda table: table.resized(across, down)))

    def replace(
        self,
        *,
        x: ArrayLike | EllipsisType = ...,
        y: ArrayLike | EllipsisType = ...,
        rx: ArrayLike | EllipsisType = ...,
        ry: ArrayLike | EllipsisType = ...,
        angle: ArrayLike | EllipsisType = ...,
        color: ColorLike | EllipsisType | None = ...,
        label: ArrayLike | EllipsisType | None = ...,
        paint: ArrayLike | EllipsisType | None = ...,
        width: ArrayLike | EllipsisType | None = ...,
        start: ArrayLike | EllipsisType | None = ...,
        end: ArrayLike | EllipsisType | None = ...,
    ) -> Self:
        """A set with other values, one for all or one for each.

        What was not set stays unset. None unsets a style or an arc, and numbers labels from 1.

        >>> wide = Ellipses([5, 9], 5, 2, label=[7, 8]).replace(rx=6)
        >>> wide.rx.tolist(), wide.ry.tolist(), wide.label.tolist()
        ([6.0, 6.0], [2.0, 2.0], [7, 8])
        """
        values = {"x": x, "y": y, "rx": rx, "ry": ry, "angle": angle, "start": start, "end": end}
        styles = {"label": label, "color": color, "paint": paint, "width": width}
        given = {name: it for name, it in (values | styles).items() if it is not ...}
        removed = [name for name in (*styles, "start", "end") if given.get(name, ...) is None]
        had_arcs = "start" in self._contents.columns
        has = [name not in removed and (had_arcs or name in given) for name in ("start", "end")]
        if has[0] != has[1]:
            raise ValueError("an arc needs a start and an end; give both or neither")
        new = {name: it for name, it in given.items() if name not in removed}
        style = [new.pop(name, None) for name in ("color", "paint", "width")]
        columns = checked_columns(new, *style)
        for name, column in columns.items():
            if column.size not in (1, len(self)):
                raise ValueError(
                    f"{name} has {column.size} values, but there are {len(self)} ellipses"
                )
        check_not_classes(color, len(self))
        return self._of(
            self._contents.replaced({name: it.ravel() for name, it in columns.items()}, removed)
        )

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """New arrays for a data frame, which `read` takes back.

        A style that none has is left out. Colours are text, and empty where none was given.

        >>> list(Ellipses(30, 20, 5, color="red").to_dict())
        ['x', 'y', 'rx', 'ry', 'angle', 'label', 'color']
        """
        return _export.to_dict(self._contents)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Saves them as a table (.csv) or as DS9's regions (.reg), which `read` takes back.

        The file appears whole, or what was there stays. What it cannot hold brings a warning.

        >>> Ellipses(30, 20, 5).write("spots.reg")
        >>> read("spots.reg").x
        array([30.])
        """
        _export.write(self._contents, path)

    def _codes(self, name: str, default: int) -> Array:
        codes = self._contents.columns.get(name, np.broadcast_to(NONE, len(self)))
        return np.where(codes == NONE, default, codes)

    @property
    def x(self) -> NDArray[np.float64]:
        return self._contents.columns["x"].view()

    @property
    def y(self) -> NDArray[np.float64]:
        return self._contents.columns["y"].view()

    @property
    def rx(self) -> NDArray[np.float64]:
        return self._contents.columns["rx"].view()

    @property
    def ry(self) -> NDArray[np.float64]:
        return self._contents.columns["ry"].view()

    @property
    def angle(self) -> NDArray[np.float64]:
        return self._contents.columns["angle"].view()

    @property
    def start(self) -> NDArray[np.float64]:
        """0 for a whole ellipse."""
        return self._contents.columns.get("start", np.broadcast_to(0.0, len(self))).view()

    @property
    def end(self) -> NDArray[np.float64]:
        """360 for a whole ellipse."""
        return self._contents.columns.get("end", np.broadcast_to(360.0, len(self))).view()

    @property
    def label(self) -> NDArray[np.uint32]:
        self._contents.require("label")
        return self._contents.columns["label"].view()

    @property
    def color(self) -> NDArray[np.uint8]:
        """RGBA, (n, 4); white where none was given."""
        self._contents.require("color")
        return frozen(to_rgba(self._codes("color", WHITE)))

    @property
    def paint(self) -> NDArray[np.str_]:
        """Empty where none was given."""
        if (regions := self._contents.regions) is not None:
            return frozen(np.array(PAINTS)[regions.shown_paints()[regions.members]])
        return frozen(np.array([*PAINTS, ""])[self._codes("paint", len(PAINTS))])

    @property
    def width(self) -> NDArray[np.uint32]:
        """1 where none was given."""
        return frozen(self._codes("width", 1).astype(np.uint32))


def concatenate(sets: Iterable[Ellipses], *, renumber: bool = False) -> Ellipses:
    """The ellipses of all `sets`, in order, so that later sets are drawn over earlier ones.

    Labels are kept, unless `renumber` counts from 1 again.

    >>> nuclei, spots = Ellipses([5, 15], 5, 4), Ellipses(5, 5, 1)
    >>> concatenate([nuclei, spots]).label.tolist()
    [1, 2, 1]
    >>> concatenate([nuclei, spots], renumber=True).label.tolist()
    [1, 2, 3]
    """
    if isinstance(sets, Ellipses) or not isinstance(sets, Iterable):
        raise TypeError(f"sets must be a list of Ellipses, not {kind_of(sets)}")
    parts = []
    for index, part in enumerate(sets):
        if not isinstance(part, Ellipses):
            raise TypeError(f"sets[{index}] must be Ellipses, not {kind_of(part)}")
        parts.append(part._contents)
    return Ellipses._of(Contents.joined(parts, bool(renumber)))
