"""The five kinds of image that a set of ellipses draws."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._arrays import Levels, Look, dtype_of
from ._colors import WHITE, ColorLike, check_not_classes, one_color
from ._contents import Contents
from ._drawing import render
from ._tables import filled_in, style_codes
from ._values import NONE, PAINTS, Array, Codes, real_pair

Shape: TypeAlias = Sequence[int] | None
Origin: TypeAlias = Sequence[int] | Literal["auto"]
Backend: TypeAlias = Literal["auto", "gpu", "cpu", "reference"]
Chunks: TypeAlias = int | str | tuple[Any, ...]

_OUTLINE, _INTERIOR = PAINTS.index("outline"), PAINTS.index("interior")


class _Options(TypedDict, total=False):
    origin: Origin
    backend: Backend
    out: Array | None
    paint: ArrayLike | None
    width: ArrayLike | None


class _ColorOptions(_Options, total=False):
    color: ColorLike | None
    background: ColorLike | None
    antialias: bool
    over: ArrayLike | None
    levels: Levels | None


class Images:
    """The drawing methods of `Ellipses`, whose docstring has the arguments that they share."""

    __slots__ = ()

    _contents: Contents

    @overload
    def labels(
        self,
        shape: Shape = ...,
        *,
        chunks: None = ...,
        dtype: None = ...,
        **options: Unpack[_Options],
    ) -> NDArray[np.uint32]: ...
    @overload
    def labels(
        self,
        shape: Shape = ...,
        *,
        chunks: None = ...,
        dtype: DTypeLike,
        **options: Unpack[_Options],
    ) -> NDArray[np.integer[Any]]: ...
    @overload
    def labels(
        self,
        shape: Shape = ...,
        *,
        chunks: Chunks,
        dtype: DTypeLike | None = ...,
        **options: Unpack[_Options],
    ) -> Any: ...
    def labels(
        self,
        shape: Shape = None,
        *,
        origin: Origin = (0, 0),
        backend: Backend = "auto",
        out: Array | None = None,
        chunks: Chunks | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
        dtype: DTypeLike | None = None,
    ) -> Any:
        """The label of the last ellipse on each pixel, or 0.

        `dtype` is an integer type, uint32 by default. A value that does not fit is an error.

        >>> Ellipses([0, 2], 0, 0.5, label=[7, 9]).labels((1, 3), dtype=np.uint8)
        array([[7, 0, 9]], dtype=uint8)
        """
        self._contents.require("label")
        return render(
            *self._styled("label", paint, width, dtype=dtype), shape, origin, backend, out, chunks
        )

    @overload
    def counts(
        self,
        shape: Shape = ...,
        *,
        chunks: None = ...,
        dtype: None = ...,
        **options: Unpack[_Options],
    ) -> NDArray[np.uint32]: ...
    @overload
    def counts(
        self,
        shape: Shape = ...,
        *,
        chunks: None = ...,
        dtype: DTypeLike,
        **options: Unpack[_Options],
    ) -> NDArray[np.integer[Any]]: ...
    @overload
    def counts(
        self,
        shape: Shape = ...,
        *,
        chunks: Chunks,
        dtype: DTypeLike | None = ...,
        **options: Unpack[_Options],
    ) -> Any: ...
    def counts(
        self,
        shape: Shape = None,
        *,
        origin: Origin = (0, 0),
        backend: Backend = "auto",
        out: Array | None = None,
        chunks: Chunks | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
        dtype: DTypeLike | None = None,
    ) -> Any:
        """How many ellipses light each pixel. `dtype` is as for `labels`."""
        return render(
            *self._styled("count", paint, width, dtype=dtype), shape, origin, backend, out, chunks
        )

    @overload
    def mask(
        self, shape: Shape = ..., *, chunks: None = ..., **options: Unpack[_Options]
    ) -> NDArray[np.bool_]: ...
    @overload
    def mask(self, shape: Shape = ..., *, chunks: Chunks, **options: Unpack[_Options]) -> Any: ...
    def mask(
        self,
        shape: Shape = None,
        *,
        origin: Origin = (0, 0),
        backend: Backend = "auto",
        out: Array | None = None,
        chunks: Chunks | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
    ) -> Any:
        """Whether any ellipse lights each pixel, as bool.

        >>> Ellipses([0, 2], 0, 0.5).mask((1, 3))
        array([[ True, False,  True]])
        """
        return render(*self._styled("mask", paint, width), shape, origin, backend, out, chunks)

    @overload
    def coverage(
        self, shape: Shape = ..., *, chunks: None = ..., **options: Unpack[_Options]
    ) -> NDArray[np.float32]: ...
    @overload
    def coverage(
        self, shape: Shape = ..., *, chunks: Chunks, **options: Unpack[_Options]
    ) -> Any: ...
    def coverage(
        self,
        shape: Shape = None,
        *,
        origin: Origin = (0, 0),
        backend: Backend = "auto",
        out: Array | None = None,
        chunks: Chunks | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
    ) -> Any:
        """The share of each pixel that the ellipses cover, summed over them, as float32."""
        return render(*self._styled("coverage", paint, width), shape, origin, backend, out, chunks)

    @overload
    def draw(
        self, shape: Shape = ..., *, chunks: None = ..., **options: Unpack[_ColorOptions]
    ) -> NDArray[np.uint8]: ...
    @overload
    def draw(
        self, shape: Shape = ..., *, chunks: Chunks, **options: Unpack[_ColorOptions]
    ) -> Any: ...
    def draw(
        self,
        shape: Shape = None,
        *,
        origin: Origin = (0, 0),
        backend: Backend = "auto",
        out: Array | None = None,
        chunks: Chunks | None = None,
        paint: ArrayLike | None = None,
        width: ArrayLike | None = None,
        color: ColorLike | None = None,
        background: ColorLike | None = None,
        antialias: bool = False,
        over: ArrayLike | None = None,
        levels: Levels | None = None,
    ) -> Any:
        """A picture: uint8 of (rows, columns, 4), with straight alpha.

        color
            For ellipses that give none; white by default.
        background
            Black by default. Below `over` it only shows if it is given.
        antialias
            Smooth edges.
        over
            A grey, RGB or RGBA array to draw on a copy of. Its first pixel is at `origin`.
        levels
            The values of `over` that become black and white. By default those of its type if they
            show it well, or else two percentiles.
        """
        self._contents.require("color")
        below = None if background is None else one_color(background, "background")
        table, regions, look = self._styled(
            "color", paint, width, color, background=below, antialias=bool(antialias)
        )
        bounds = None if levels is None else real_pair(levels, "levels")
        return render(table, regions, look, shape, origin, backend, out, chunks, over, bounds)

    def _styled(
        self,
        mode: str,
        paint: object,
        width: object,
        color: object = None,
        *,
        dtype: DTypeLike | None = None,
        background: int | None = None,
        antialias: bool = False,
    ) -> tuple[_native.Table, list[int] | None, Look]:
        """The table to draw, the row of each DS9 region in it, and the style for the rest."""
        table, regions, rows = self._contents.table, self._contents.regions, None
        for_all: dict[str, int] = {}
        for_each: dict[str, Codes] = {}
        for name, codes in style_codes(color, paint, width).items():
            if codes.size != 1:
                for_each[name] = codes
            elif codes.item() != NONE:
                for_all[name] = codes.item()
        check_not_classes(color, len(table))
        code = for_all.get("paint", _OUTLINE if mode == "color" else _INTERIOR)
        if for_each:
            table = filled_in(table, for_each)
        if regions is not None:
            table, rows = regions.with_members(table, for_each).drawn(mode, code)
        look = Look(
            mode,
            for_all.get("color", WHITE),
            code,
            for_all.get("width", 1),
            background,
            antialias,
            dtype_of(mode, dtype),
        )
        return table, rows, look
