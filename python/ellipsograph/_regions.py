"""DS9's regions. What an annulus or an excluded region becomes depends on the image, so they are
read anew for each."""

from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np

from . import _native
from ._messages import ReadWarning, rephrased, warn
from ._tables import columns_of, picked, table_of
from ._values import Array


class Regions(TypedDict):
    """Plain values, as it is a part of pickles."""

    data: bytes
    settings: dict[str, Any]
    #: The warnings that hold for every image, and were given on reading.
    told: list[str]


def regions_of(data: bytes, settings: dict[str, Any], in_color: _native.Reading) -> Regions:
    in_counts = _native.read_bytes(data, settings | {"mode": "count"}).warnings
    told = [message for message in in_color.warnings if message in in_counts]
    return {"data": data, "settings": settings, "told": told}


def reread(
    regions: Regions, rows: Array, mode: str, style: Mapping[str, int]
) -> tuple[_native.Table, list[int]]:
    """The ellipses of the regions at `rows`, and the row of each."""
    settings = regions["settings"] | {"mode": mode}
    settings |= {name: code for name, code in style.items() if settings[name] is None}
    reading = _native.read_bytes(regions["data"], settings)
    untold = (message for message in reading.warnings if message not in regions["told"])
    warn((rephrased(message, counts_from_zero=False) for message in untold), ReadWarning)
    is_kept = np.isin(reading.rows, rows)
    return table_of(picked(columns_of(reading.table), is_kept)), reading.rows[is_kept].tolist()
