"""An image as a Dask array, each of whose tasks holds only the ellipses that touch its chunk."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._arrays import Levels, Look, Pair, fill, native_photo
from ._messages import DrawWarning, warn
from ._tables import columns_of, digest, picked, table_of_unpickled
from ._values import Array

try:
    import dask.array as da
    from dask.base import tokenize
    from dask.highlevelgraph import HighLevelGraph
except ImportError as error:
    raise ImportError("chunks needs Dask: install the extra, ellipsograph[dask]") from error


@dataclass(frozen=True, repr=False, eq=False)
class _Chunk:
    columns: dict[str, Array]
    regions: list[int] | None
    look: Look
    origin: Pair
    shape: Pair
    backend: str
    levels: Levels | None

    def __call__(self, over: Array | None = None) -> Array:
        job = _native.Job(table_of_unpickled(self.columns), self.look[:6], self.regions)
        photo = None
        if over is not None:
            photo = native_photo(np.asanyarray(over), self.levels, self.look.background)
        image, messages = fill(
            job, self.look, self.origin, self.shape, self.backend, photo, None, is_whole=False
        )
        warn(messages, DrawWarning)
        return image


def array(
    table: _native.Table,
    regions: list[int] | None,
    look: Look,
    origin: Pair,
    shape: Pair,
    backend: str,
    chunks: Any,
    over: Any,
    levels: Levels | None,
) -> Any:
    job, columns = _native.Job(table, look[:6], regions), columns_of(table)
    if isinstance(chunks, tuple) and len(chunks) == 3:
        # A chunk has all channels, whatever the picture's own chunks have.
        chunks = chunks[:2]
    try:
        heights, widths = da.core.normalize_chunks(chunks, shape, dtype=np.uint32)
    except (TypeError, ValueError, ZeroDivisionError) as error:
        raise ValueError(f"chunks is {chunks!r}: {error}") from None
    job.check((min(heights), min(widths)), backend)
    job.check((max(heights), max(widths)), backend)
    if over is not None:
        over, levels = _in_chunks(over, levels, (heights, widths))

    layout = (origin, heights, widths, backend, levels, None if over is None else over.name)
    name = f"ellipsograph-{look.mode}-{tokenize(digest(columns), regions, repr(look), layout)}"
    channels = look.array_shape(shape)[2:]
    tasks = {}
    for (i, top, height), (j, left, width) in itertools.product(_spans(heights), _spans(widths)):
        corner, size = (origin[0] + left, origin[1] + top), (height, width)
        touching = job.touching(corner, size)
        rows = None if regions is None else [regions[it] for it in touching]
        chunk = _Chunk(picked(columns, touching), rows, look, corner, size, backend, levels)
        below = () if over is None else ((over.name, i, j, 0),)
        tasks[(name, i, j) + (0,) * len(channels)] = (chunk, *below)
    graph = HighLevelGraph.from_collections(name, tasks, [] if over is None else [over])
    all_chunks = (heights, widths, channels) if channels else (heights, widths)
    return da.Array(graph, name, all_chunks, dtype=look.dtype)


def _spans(sizes: tuple[int, ...]) -> list[tuple[int, int, int]]:
    """The number, the start and the size of each chunk along an axis."""
    return list(zip(itertools.count(), itertools.accumulate(sizes, initial=0), sizes))


def _in_chunks(over: Any, levels: Levels | None, chunks: Any) -> tuple[Any, Levels | None]:
    """The photo with an axis of channels, and levels for all of it, so that no seam shows."""
    if isinstance(over, np.ndarray):
        if over.dtype != np.uint8:
            levels = native_photo(over, levels, None).levels
    elif over.dtype != np.uint8 and levels is None:
        raise ValueError(f"over is lazy and of type {over.dtype}, so give levels=(black, white)")
    if not isinstance(over, da.Array):
        over = da.from_array(
            over, (*chunks, -1)[: over.ndim], asarray=not np.ma.isMaskedArray(over)
        )
    return (over[..., None] if over.ndim == 2 else over).rechunk((*chunks, -1)), levels
