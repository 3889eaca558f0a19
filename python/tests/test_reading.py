"""`read`, against the command."""

import gzip
import io
import logging
import os
import pickle
import re
import threading
import warnings
from pathlib import Path

import ellipsograph as eg
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from astropy.table import MaskedColumn, QTable, Table
from conftest import METHODS, ignores_unseen, same

ignores_doubts = pytest.mark.filterwarnings("ignore::ellipsograph.ReadWarning")

STYLED = """x,y,rx,ry,angle,color,paint,width,label,class
20,15,12,6,30,red,,,70,b
30,25,9,9,0,,fill,,,a
40,15,14,5,-20,#00ff0080,outline,3,9,b
"""
IMAGEJ = {
    "X": [6.5, 13.0],
    "Y": [3.9, 7.0],
    "Major": [5.2, 3],
    "Minor": [2.6, 2],
    "Angle": [30, 80],
}
DS9 = """image
circle(20,20,8) # color=red fill=1
annulus(24,20,6,14)
-ellipse(18,20,4,2,30) # width=2
ellipse(40,30,9,4,100)
"""


def flags(options):
    """The command's form of keyword arguments."""
    return [
        f"--{name.replace('_', '-')}"
        + ("" if value is True else f"={value}".translate(str.maketrans("", "", "() ")))
        for name, value in options.items()
    ]


@ignores_unseen
@ignores_doubts
@pytest.mark.parametrize(
    ("text", "options"),
    [
        (STYLED, {}),
        (STYLED, {"color": "teal", "paint": "outline", "width": 2, "scale_radii": 0.5}),
        (STYLED, {"pixel_size": (0.5, 0.25), "invert_y": 160, "one_based": True}),
        (STYLED, {"scale": 2, "full_axes": True, "reverse_angle": True, "radians": True}),
        (STYLED, {"radius": 4, "columns": "x=y,y=x,label=", "format": "table"}),
        (STYLED, {"scale_radii": "width", "angle_unit": "radians"}),
        (
            "9;8;1,500\n5;x;2\n",
            {"no_header": True, "columns": "x=1,y=2,r=3", "decimal": "comma", "skip_invalid": True},
        ),
        (pd.DataFrame(IMAGEJ).to_csv(), {"pixel_size": 0.325}),
        (DS9, {}),
        (DS9, {"paint": "outline", "scale": 2}),
    ],
)
def test_every_image_of_a_file_is_the_command_s(text, options, render, tmp_path):
    (path := tmp_path / "input").write_text(text)
    cells = pickle.loads(pickle.dumps(eg.read(path, **options)))
    for method in METHODS:
        same(getattr(cells, method)(), render(method, path, *flags(options)))


@ignores_unseen
@ignores_doubts
@pytest.mark.parametrize("text", [STYLED, DS9])
def test_a_method_s_style_is_the_command_s(text, render, tmp_path):
    (path := tmp_path / "input").write_text(text)
    style = {"color": "blue", "width": 4, "paint": "outline"}
    same(eg.read(path).draw(**style), render("draw", path, *flags(style)))
    same(eg.read(path).labels(paint="outline"), render("labels", path, "--paint=outline"))


@ignores_unseen
@ignores_doubts
@pytest.mark.skipif(
    "ELLIPSOGRAPH_SAMPLES" not in os.environ, reason="ELLIPSOGRAPH_SAMPLES is not set"
)
@pytest.mark.parametrize("name", ["ds9.reg", "imagej.csv", "regionprops.csv", "sextractor.cat"])
def test_real_files(name, render):
    path = Path(os.environ["ELLIPSOGRAPH_SAMPLES"], name)
    for method in METHODS:
        same(
            getattr(eg.read(path, skip_invalid=True), method)(),
            render(method, path, "--skip-invalid"),
        )


def test_colours_by_a_column(render, tmp_path):
    (path := tmp_path / "input").write_text(STYLED)
    for column in ["class", "rx"]:
        same(eg.read(path, color_by=column).draw(), render("draw", path, "--color-by", column))


def test_files_pipes_and_frames_agree(tmp_path):
    (packed := tmp_path / "cells.csv.gz").write_bytes(gzip.compress(STYLED.encode()))
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[STYLED], daemon=True).start()
    frame, expected = pd.read_csv(io.StringIO(STYLED)), eg.read(io.StringIO(STYLED))
    assert expected.label.tolist() == [70, 2, 9]
    Table.read(STYLED, format="csv").write(tmp_path / "cells.fits")
    for source in [
        str(packed),
        pipe,
        io.BytesIO(STYLED.encode("utf-16")),
        frame,
        frame.convert_dtypes(),
        frame.set_index("label"),
        frame.to_dict("list"),
        frame.to_records(),
        pl.read_csv(STYLED.encode()),
        Table.read(STYLED, format="csv"),
        Table.read(tmp_path / "cells.fits"),
    ]:
        cells = eg.read(source)
        same(cells.labels(), expected.labels())
        same(cells.draw(color="blue"), expected.draw(color="blue"))


def test_a_frame_has_its_tool_s_convention(caplog):
    with caplog.at_level(logging.INFO, "ellipsograph"):
        cells = eg.read(IMAGEJ | {"Unused": np.zeros((2, 3)), "Slice": 1}, scale=2)
    assert (cells.x[0], cells.rx[0], cells.angle[0]) == (12.5, 5.2, -30)
    assert "read as an ImageJ Results table" in caplog.text


def test_groups_keep_their_rows_labels():
    groups = eg.read(
        {"x": [1, 2, 3], "y": 1, "r": 1, "frame": [2**60 + 1, 2**60, 2**60 + 1]}, group_by="frame"
    )
    assert {name: it.label.tolist() for name, it in groups.items()} == {
        str(2**60 + 1): [1, 3],
        str(2**60): [2],
    }
    assert eg.read(io.StringIO("x,y,r,frame\n"), group_by="frame") == {}


def test_a_bad_region_is_named():
    with pytest.raises(ValueError, match="line 3.*radius"):
        eg.read(io.StringIO("# Region file format: DS9\nimage\ncircle(5,5,-2)\n"))


def test_names_for_labels_stop_only_labels():
    cells = eg.read({"x": [5, 9], "y": 5, "r": 2, "label": ["cat", "dog"]}, color_by="label")
    assert len(np.unique(cells.color, axis=0)) == 2
    with pytest.raises(ValueError, match=re.escape("label[0]: ") + '.*columns={"label": None}'):
        cells[:1].labels()


def test_ds9_s_warnings_come_with_the_image_that_they_are_about():
    regions = eg.read(io.StringIO(DS9))
    with pytest.warns(eg.ReadWarning, match=r"(annuli|regions) \(1\) are left out, as a sum"):
        assert regions.counts().max() == 1
    with pytest.warns(eg.ReadWarning, match="cleared to 0"):
        assert np.unique(regions[regions.label != 1].labels()).tolist() == [0, 2, 4]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (
            IMAGEJ | {"Area": [3.0, 2.5]},
            {},
            "(index 1), as one in pixels would be, but lengths were taken for pixels; pixel_size",
        ),
        (QTable({"x": [1], "y": [1], "r": [1]}, units={"r": "um"}), {}, 'the column "r" is in um'),
        (
            {"x": 1, "y": 1, "rx": 2, "ry": 1, "my theta": 9},
            {},
            'columns={"angle": "my theta"} uses it, and columns={"angle": None} says',
        ),
        (
            io.StringIO("x,y,r\n1,1,1\n1,1,-1\n"),
            {"skip_invalid": True},
            "line 3, column 3|skipped 1 of 2",
        ),
    ],
)
def test_a_doubt_is_a_warning(source, options, message):
    with pytest.warns(eg.ReadWarning, match="|".join(map(re.escape, message.split("|")))):
        eg.read(source, **options)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (
            {"x": [1, np.nan], "y": 1, "r": 1},
            {},
            "x[1]: the value is missing. skip_invalid=True would",
        ),
        (
            {"x": MaskedColumn([1, 2], mask=[1, 0]), "y": 1, "r": 1},
            {},
            "x[0]: the value is missing",
        ),
        ({"x": [1, 2], "y": [1], "r": 1}, {}, 'the column "y" has 1 cells, but the first has 2'),
        ({"x": 1, "y": 1, "r": 1, "paint": "solid"}, {}, "paint[0]: unknown paint"),
        ({"x": 1, "y": 1}, {}, 'columns={"r": "NAME"}, or give radius for points'),
        ({"ra": 1, "dec": 1, "r": 1}, {}, "Sky coordinates must first become pixels"),
        (io.StringIO("x,y,r\n1,1,a\n"), {}, "line 2, column 3 (r)"),
        (IMAGEJ, {"format": "fiji"}, 'format is "fiji"; use one of table, ds9'),
        (IMAGEJ, {"columns": {"z": "X"}}, 'unknown field "z"'),
        (IMAGEJ, {"pixel_size": 0}, "above zero"),
        (IMAGEJ, {"pixel_size": 1, "scale": 1}, "give one of them"),
        (IMAGEJ, {"color": ["red", "blue"]}, "color must be one for all"),
    ],
)
def test_a_refusal_is_in_python_s_terms(source, options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        eg.read(source, **options)


def test_what_is_no_table(tmp_path):
    with pytest.raises(FileNotFoundError):
        eg.read(tmp_path / "absent.csv")
    with pytest.raises(TypeError, match="a table of named columns"):
        eg.read(np.ones((3, 3)))
    lazy = pl.LazyFrame({"x": [1], "y": [2], "r": [3]})
    with pytest.raises(TypeError, match=re.escape("source.collect()")):
        eg.read(lazy)
    assert eg.read(lazy.collect()).rx.tolist() == [3]


def test_odd_columns_of_frames_read_without_a_word():
    columns = {"x": [5.0, 6.0], "y": [7.0, 8.0], "r": [2.0, 3.0]}
    arrow = pa.table(columns)
    for frame in [
        pl.DataFrame(columns).with_columns(pl.Series("id", [1, 2**100], pl.Int128)),
        arrow.append_column("note", [["a", "b"]]).append_column("note", [["c", "d"]]),
        pd.DataFrame(columns, index=["unit", "dims"]),
        arrow.set_column(2, "r", pa.array(np.float16([2, 3]))),
    ]:
        with warnings.catch_warnings(action="error"):
            assert eg.read(frame).rx.tolist() == [2, 3]


def test_pictures_of_one_name_are_groups_of_their_own():
    image = (
        '<image name="1.png" subset="{}"><ellipse label="a" cx="9" cy="9" rx="2" ry="1"/></image>'
    )
    text = f"<annotations>{image.format('Train')}{image.format('Test')}</annotations>"
    for group_by, keys in [
        ("image", ["Train/1.png", "Test/1.png"]),
        (["subset", "image"], [("Train", "1.png"), ("Test", "1.png")]),
        (["class", "image"], [("a", "Train/1.png"), ("a", "Test/1.png")]),
    ]:
        with warnings.catch_warnings(action="error"):
            assert list(eg.read(io.StringIO(text), group_by=group_by)) == keys


def test_percentages_take_a_shape():
    value = '{"x": 50, "y": 50, "radiusX": 20, "radiusY": 10}'
    text = (
        f'[{{"data": {{"image": "a.png"}}, "annotations": [{{"result": [{{"value": {value}}}]}}]}}]'
    )
    with pytest.raises(ValueError, match="size with shape"):
        eg.read(io.StringIO(text))
    cells = eg.read(io.StringIO(text), shape=(50, 100))
    assert [cells.x, cells.y, cells.rx, cells.ry] == [49.5, 24.5, 20, 5]
