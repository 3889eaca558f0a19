"""`read`: files and data frames, each in its tool's convention."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, overload

from numpy.typing import ArrayLike

from . import _sizes, _sources
from ._colors import ColorLike
from ._contents import Contents
from ._ellipses import Ellipses
from ._groups import Groups, combined, members_of
from ._messages import ReadWarning, warn
from ._regions import Regions
from ._tables import style_codes
from ._values import NONE, factor_pair, kind_of, wholes

Columns: TypeAlias = Mapping[str, str | int | None] | str
Factors: TypeAlias = float | Sequence[float]

_log = logging.getLogger("ellipsograph")


class _Options(TypedDict, total=False):
    format: str | None
    columns: Columns | None
    no_header: bool
    sheet: str | None
    decimal: Literal["point", "comma"] | None
    pixel_size: ArrayLike | None
    scale: Factors | None
    invert_y: int | None
    radius: ArrayLike | None
    scale_radii: ArrayLike
    angle_unit: Literal["degrees", "radians"] | None
    radians: bool
    arcs: bool
    full_axes: bool
    reverse_angle: bool
    one_based: bool
    color_by: str | None
    label_by: str | None
    shape: tuple[int, int] | None
    skip_invalid: bool
    color: ColorLike | None
    paint: str | None
    width: int | None


@overload
def read(source: Any, *, group_by: None = ..., **options: Unpack[_Options]) -> Ellipses: ...
@overload
def read(source: Any, *, group_by: str, **options: Unpack[_Options]) -> dict[str, Ellipses]: ...
@overload
def read(
    source: Any, *, group_by: list[str] | tuple[str, ...], **options: Unpack[_Options]
) -> dict[tuple[str, ...], Ellipses]: ...
def read(
    source: Any,
    *,
    format: str | None = None,
    columns: Columns | None = None,
    no_header: bool = False,
    sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    pixel_size: ArrayLike | None = None,
    scale: Factors | None = None,
    invert_y: int | None = None,
    radius: ArrayLike | None = None,
    scale_radii: ArrayLike = 1.0,
    angle_unit: Literal["degrees", "radians"] | None = None,
    radians: bool = False,
    arcs: bool = False,
    full_axes: bool = False,
    reverse_angle: bool = False,
    one_based: bool = False,
    color_by: str | None = None,
    label_by: str | None = None,
    group_by: str | Sequence[str] | None = None,
    shape: tuple[int, int] | None = None,
    skip_invalid: bool = False,
    color: ColorLike | None = None,
    paint: str | None = None,
    width: int | None = None,
) -> Ellipses | dict[Any, Ellipses]:
    """Reads ellipses as the command does, whose options these are: see `ellipsograph render -h`.

    source
        A path, an open file, or a table: of pandas, polars, astropy, Arrow or xarray, a structured
        array, or a dict of columns.
    columns
        Which column holds which field, as in {"x": "long"}. None for a name ignores the field.
    pixel_size, radius, scale_radii
        Each may also be the name of a column, or an array with a value for each row. Two pixel
        sizes are those of x and y. Columns with a unit are converted to that of `pixel_size`.
    group_by
        Makes the result a dict, with the ellipses of each value of this column under its text. A
        number finds its text too. With several columns, the keys are tuples.
    shape
        The rows and columns of the pictures, for lengths in percent of a size that is not stated.
    color, paint, width
        For rows that give none.

    The columns and the convention that were applied go to the logger "ellipsograph", as INFO.
    """
    if pixel_size is not None and scale is not None:
        raise ValueError("scale is the inverse of pixel_size; give one of them")
    if radians and angle_unit == "degrees":
        raise ValueError('radians does not go with angle_unit="degrees"')
    texts = {"format": format, "sheet": sheet, "decimal": decimal, "angle_unit": angle_unit}
    texts |= {"color_by": color_by, "label_by": label_by}
    for argument, text in texts.items():
        if not isinstance(text, str | None):
            raise TypeError(f"{argument} must be a name, not {kind_of(text)}")
    groupings = list(group_by) if isinstance(group_by, list | tuple) else [group_by]
    if group_by is not None and not (groupings and all(isinstance(it, str) for it in groupings)):
        raise TypeError(
            f"group_by is {group_by!r}: it must be the name of a column, or a list of them"
        )
    style = _one_style(color=color, paint=paint, width=width)
    sizes, factors = _sizes.settings_of(radius, scale_radii)
    settings = (
        texts
        | sizes
        | style
        | {
            "columns": _column_pairs(columns),
            "header": not no_header,
            "scale": None if scale is None else factor_pair(scale, "scale"),
            "invert_y": None if invert_y is None else wholes(invert_y, "invert_y", 1).item(),
            "angle_unit": "radians" if radians else angle_unit,
            "picture_size": None if shape is None else _picture_size(shape),
            "arcs": bool(arcs),
            "full_axes": bool(full_axes),
            "reverse_angle": bool(reverse_angle),
            "one_based": bool(one_based),
            "skip_invalid": bool(skip_invalid),
        }
    )
    name, read_with, pixel_settings = _sources.reader(source, pixel_size)
    settings |= pixel_settings

    def phrased(message: object) -> str:
        return f"{name}: {message}" if name else str(message)

    try:
        reading, *others = (read_with(settings | {"group_by": it}) for it in groupings)
    except ValueError as error:
        raise ValueError(phrased(error)) from None
    _log.info("%s", phrased(f"read as {reading.summary}"))
    # One column may settle what another leaves in doubt.
    doubts = [text for text in reading.warnings if all(text in other.warnings for other in others)]
    warn(map(phrased, doubts), ReadWarning)

    contents = Contents(reading.table, {field: phrased(it) for field, it in reading.faults.items()})
    if reading.roles.size:
        if paint is not None:
            reading, *others = (
                read_with(settings | {"paint": None, "group_by": it}) for it in groupings
            )
        contents = Contents.of_regions(Regions.of_reading(reading, style["paint"]), {})
    for argument, values in factors.items():
        contents = _sizes.scaled(contents, reading.rows, values, argument, bool(skip_invalid))
    if group_by is None:
        return Ellipses._of(contents)
    keys, groups = (
        (reading.group_names, reading.groups)
        if isinstance(group_by, str)
        else combined([reading, *others])
    )
    return Groups(
        zip(
            keys,
            (Ellipses._of(contents.picked(it)) for it in members_of(groups, len(keys))),
            strict=True,
        )
    )


def _picture_size(shape: object) -> tuple[int, int]:
    sides = wholes(shape, "shape", 1).ravel().tolist()
    if len(sides) != 2:
        raise ValueError(f"shape is {shape!r}: it must be (rows, columns)")
    return sides[1], sides[0]


def _column_pairs(columns: Columns | None) -> list[tuple[str, str]]:
    if isinstance(columns, str):
        parts = [pair.partition("=") for pair in columns.split(",")]
        if not all(sign for _, sign, _ in parts):
            raise ValueError(f'columns is {columns!r}: it must be as in "x=long,y=lat", or a dict')
        return [(field, name.strip()) for field, _, name in parts]
    if not isinstance(columns, Mapping | None):
        raise TypeError(f'columns must be a dict such as {{"x": "long"}}, not {kind_of(columns)}')
    return [
        (str(field), "" if name is None else str(name)) for field, name in (columns or {}).items()
    ]


def _one_style(**style: object) -> dict[str, int | None]:
    codes = style_codes(**style)
    if several := [name for name, column in codes.items() if column.size != 1]:
        raise ValueError(f"{several[0]} must be one for all; the drawing methods take one for each")
    return dict.fromkeys(style) | {name: it.item() for name, it in codes.items() if it != NONE}
