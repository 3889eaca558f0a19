"""A set as columns for a data frame, or as a file."""

import os
from pathlib import Path

import numpy as np

from ._colors import to_rgba
from ._contents import Contents
from ._messages import warn
from ._values import NONE, PAINTS, Array, kind_of

#: The column that tells `read` to take `start` and `end` for arcs.
_ARCS_MARK = "ellipsograph_arcs"


def to_dict(contents: Contents) -> dict[str, Array]:
    _tell_losses(contents)
    columns = {name: it.copy() for name, it in contents.columns.items()}
    if (colors := columns.get("color")) is not None:
        distinct, places = np.unique(colors, return_inverse=True)
        texts = np.array(["#" + it.tobytes().hex() for it in to_rgba(distinct)])
        columns["color"] = np.where(distinct == NONE, "", texts)[places]
    if (paints := columns.get("paint")) is not None:
        columns["paint"] = np.array([*PAINTS, ""])[paints]
    if (widths := columns.get("width")) is not None and (widths == NONE).any():
        columns["width"] = np.where(widths == NONE, np.nan, widths)
    if "start" in columns:
        columns[_ARCS_MARK] = np.ones(len(contents.table), np.uint8)
    return columns


def write(contents: Contents, path: str | os.PathLike[str]) -> None:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the name of a .csv or .reg file, not {kind_of(path)}")
    name = os.fsdecode(path)
    if (ending := Path(name).suffix.lower()) not in (".csv", ".reg"):
        raise ValueError(f"path is {name!r}: it must end in .csv, or in .reg for DS9")
    _tell_losses(contents)
    try:
        messages = contents.table.write(name, ending == ".reg")
    except OSError as error:
        raise type(error)(f"cannot write {name}: {error}") from None
    warn(messages, UserWarning)


def _tell_losses(contents: Contents) -> None:
    losses = [f"the {name}s that could not be read are not exported" for name in contents.faults]
    if contents.regions is not None and not contents.regions.are_plain():
        kinds = "annuli, sectors, fills and excluded regions"
        losses.append(f"DS9's {kinds} are exported as the plain ellipses that bound them")
    warn(losses, UserWarning)
