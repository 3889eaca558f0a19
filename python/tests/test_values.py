"""What `Ellipses` takes, refuses and gives back."""

import copy
import doctest
import pickle
import re

import astropy.units as u
import ellipsograph as eg
import numpy as np
import pandas as pd
import polars as pl
import pytest
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked
from conftest import METHODS, ignores_unseen, mixed, same

X = np.array([3.0, 10.0, 17.0])


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "x",
    [
        X.tolist(),
        (3, 10, 17),
        range(3, 18, 7),
        *(X.astype(kind) for kind in ["u1", "i8", "f2", "f4", ">f8", ">f4", ">i2", "O"]),
        X.repeat(2)[::2],
        X[::-1].copy()[::-1],
        np.asfortranarray([X, X + 1])[0],
        np.frombuffer(b"\0" + X.tobytes(), offset=1),
        read_only(X),
        np.ma.array(X),
        pd.Series(X, index=[7, 5, 6]),
        pd.Series(X).astype("Int64"),
        pl.Series(X),
        Column(X, unit="pix"),
        X * u.pix,
    ],
    ids=lambda x: f"{type(x).__name__}-{getattr(x, 'dtype', '')}",
)
def test_any_array_like(x):
    same(eg.Ellipses(x, 2, 1).x, X)
    same(eg.Ellipses(5, 5, x, label=x, width=x).label, X.astype(np.uint32))


def test_grids_broadcast_in_c_order():
    grid = eg.Ellipses([[1, 2, 3]], [[10], [20]], np.asfortranarray([[1, 2, 3], [4, 5, 6]]), 1)
    assert grid.x.tolist() == [1, 2, 3, 1, 2, 3]
    assert grid.y.tolist() == [10, 10, 10, 20, 20, 20]
    assert grid.rx.tolist() == grid.label.tolist() == [1, 2, 3, 4, 5, 6]


def test_an_angle_s_unit_is_honoured():
    assert eg.Ellipses(0, 0, 2, 1, [0.5 * np.pi] * u.rad).angle.tolist() == [90]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": [1, np.nan, 3]}, "x[1] is NaN"),
        ({"y": [1, 2, np.inf]}, "y[2] is inf"),
        ({"angle": np.nan}, "angle is NaN"),
        ({"y": [1, None, 3]}, "y[1] is None"),
        ({"y": pd.Series([1, 2, None], dtype="Int64")}, "y[2] is"),
        ({"y": pl.Series([None, 2, 3])}, "y[0] is NaN"),
        ({"rx": np.ma.array(X, mask=[0, 0, 1])}, "rx[2] is masked"),
        ({"rx": MaskedColumn(X, mask=[0, 1, 0])}, "rx[1] is masked"),
        ({"rx": Masked(X, mask=[0, 1, 0])}, "rx[1] is masked"),
        ({"rx": np.ma.masked}, "rx is masked"),
        ({"ry": [1, -2, 3]}, "ry[1] is -2.0: the radius is negative"),
        ({"rx": [1, 2, 3e5]}, "rx[2] is 300000.0: the radius is over the limit of 262144"),
        ({"ry": [1, 2]}, "ry has 2 values, but x has 3"),
        ({"y": X[:, None]}, "y has the shape (3, 1), but x has (3,)"),
        ({"y": [1, [2, 3], 4]}, "y[1] is [2, 3]"),
        ({"y": X + 1j}, "y must be real numbers"),
        ({"y": ["1", "2", "3"]}, "y must be real numbers"),
        ({"x": X * u.deg}, "x is in deg"),
        ({"angle": X * u.m}, "angle is in m"),
        ({"label": [1, 2.5, 3]}, "label[1] is 2.5"),
        ({"label": [1, 2, -1]}, "label[2] is -1"),
        ({"label": 2**32}, "label is 4294967296"),
        ({"width": [1, 0, 1]}, "width[1] is 0"),
        ({"paint": ["fill", "solid", "fill"]}, "paint[1] is 'solid': use one of outline, fill"),
        ({"color": ["red", "blue", "reddish"]}, "color[2] is 'reddish': unknown colour"),
        ({"color": ["red", None, "red"]}, "color[1] is None"),
        ({"color": ["red", "blue"]}, "color has 2 values, but x has 3"),
        ({"color": [[0, 0, 0], [0, 0, np.nan], [0, 0, 0]]}, "color[1, 2] is nan"),
        ({"color": (255.0, 0, 0)}, "color[0] is 255.0: floats run from 0 to 1"),
        ({"color": (0, 256, 0)}, "color[1] is 256"),
        ({"color": [0.1, 0.2]}, "color has the shape (2,)"),
    ],
)
def test_an_unusable_value_is_named(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        eg.Ellipses(**{"x": X, "y": X, "rx": X} | arguments)


@pytest.mark.parametrize(
    ("color", "rgba"),
    [
        ("lime", [0, 255, 0, 255]),
        ("#ff000080", [255, 0, 0, 128]),
        ((1, 0, 0), [255, 0, 0, 255]),
        ((255, 1, 0), [255, 1, 0, 255]),
        (np.array([1, 0, 0], np.uint8), [1, 0, 0, 255]),
        ((0.0, 0.4, 1.0, 0.5), [0, 102, 255, 128]),
        (("red", 0.2), [255, 0, 0, 51]),
        ("k", [0, 0, 0, 255]),
        ("tab:blue", [31, 119, 180, 255]),
        ("C1", [255, 127, 14, 255]),
        ("none", [0, 0, 0, 0]),
    ],
)
def test_one_colour_for_all(color, rgba):
    assert eg.Ellipses(X, X, X, color=color).color.tolist() == [rgba] * 3
    assert eg.Ellipses(0, 0, 0).draw((1, 2), background=color)[0, 1].tolist() == rgba


@pytest.mark.parametrize(
    "colors",
    [
        ["red", "#0f0", "blue"],
        pd.Series(["red", "lime", "blue"], dtype="category"),
        pl.Series(["red", "lime", "blue"]),
        np.array([b"red", b"lime", b"blue"]),
        ["red", (0, 1, 0), (0, 0, 255, 255)],
        np.eye(3),
        np.eye(3, dtype=">i2") * 255,
        np.eye(3, dtype=np.uint8) * 255,
        np.asfortranarray(np.eye(3, 4, dtype=np.uint8) * 255),
    ],
)
def test_a_colour_for_each(colors):
    same(eg.Ellipses(X, X, X, color=colors).color[:, :3], np.eye(3, dtype=np.uint8) * 255)


@pytest.mark.parametrize("byte_order", "<>")
def test_an_unpickled_column_may_lie_at_any_byte_in_any_order(byte_order):
    cells = eg.Ellipses(X, 3, 2, angle=X, color="red", label=[7, 8, 9])
    state = cells.__getstate__()
    for name, column in state["columns"].items():
        dtype = column.dtype.newbyteorder(byte_order)
        state["columns"][name] = np.frombuffer(
            b"?" + column.astype(dtype).tobytes(), dtype, offset=1
        )
    unpickled = eg.Ellipses.__new__(eg.Ellipses)
    unpickled.__setstate__(state)
    for name in ["x", "y", "rx", "ry", "angle", "color", "label"]:
        same(getattr(unpickled, name), getattr(cells, name))


def test_it_is_immutable():
    x = X.copy()
    cells = eg.Ellipses(x, 1, 2, paint=["fill", "", "outline"])
    x[0] = 99
    assert cells.x[0] == 3
    assert cells.ry.tolist() == [2, 2, 2]
    assert cells.paint.tolist() == ["fill", "", "outline"]
    for name in ["x", "y", "rx", "ry", "angle", "color", "label", "paint", "width"]:
        assert len(getattr(cells, name)) == 3
        with pytest.raises(ValueError, match="read-only"):
            getattr(cells, name)[0] = 0
        with pytest.raises(AttributeError):
            setattr(cells, name, 0)


def test_indexing_keeps_labels():
    cells = eg.Ellipses(X, 3, 2)
    for key, labels in [
        (1, [2]),
        (np.int64(-1), [3]),
        (slice(None, None, -2), [3, 1]),
        (X > 5, [2, 3]),
        (pd.Series(X) > 5, [2, 3]),
        ([2, 2, 0], [3, 3, 1]),
        ([], []),
    ]:
        assert cells[key].label.tolist() == labels
    assert np.unique(cells[1:].labels()).tolist() == [0, 2, 3]
    assert [len(one) for one in cells] == [1, 1, 1]
    for key in [3, None, (0, 0), [[0]], "x", [True]]:
        with pytest.raises(IndexError):
            cells[key]


@ignores_unseen
@pytest.mark.parametrize("count", [0, 1, 300])
def test_a_pickle_draws_the_same(count):
    cells = mixed(count)
    for twin in [pickle.loads(pickle.dumps(cells)), copy.deepcopy(cells)]:
        assert len(twin) == count
        for method in METHODS:
            same(getattr(twin, method)((90, 90)), getattr(cells, method)((90, 90)))


def test_the_first_version_of_pickles_opens():
    numbers = {"x": [4, 9], "y": [4, 4], "rx": [3, 2], "ry": [1, 2], "angle": [30, 0]}
    columns = {name: np.array(values, ">f8") for name, values in numbers.items()}
    columns |= {"label": np.array([7, 9], "u4"), "color": np.array([0x80_00_00_FF, -1])}
    columns |= {"paint": np.array([-1, 1]), "width": np.array([2, -1])}
    state = {"version": 1, "columns": columns, "label_fault": None, "regions": None}
    # Make an ellipsograph.Ellipses without calling it, and give it the state.
    stored = b"\x80\x02cellipsograph\nEllipses\n)\x81" + pickle.dumps(state, 2)[2:-1] + b"b."
    cells = pickle.loads(stored)
    assert {name: getattr(cells, name).tolist() for name in numbers} == numbers
    assert cells.color.tolist() == [[255, 0, 0, 128], [255, 255, 255, 255]]
    assert cells.label.tolist() == [7, 9]
    assert (cells.paint.tolist(), cells.width.tolist()) == (["", "fill"], [2, 1])
    assert pickle.dumps(cells, 2).startswith(stored[:25])
    with pytest.raises(ValueError, match="later ellipsograph"):
        cells.__setstate__(state | {"version": 3})


def test_a_confidence_ellipse_is_a_contour_of_the_density():
    rng = np.random.default_rng(2)
    roots, means = rng.normal(0, 5, (20, 2, 2)), rng.normal(0, 50, (20, 2))
    covariances = roots @ roots.transpose(0, 2, 1)
    cells = eg.Ellipses.from_covariance(means, covariances, 0.9)
    turn = np.radians(cells.angle)
    for t in np.arange(6.0):
        along = (cells.rx * np.cos(t) + 1j * cells.ry * np.sin(t)) * np.exp(1j * turn)
        points = np.stack([cells.x + along.real, cells.y + along.imag], 1) - means
        distances = np.einsum("ni,nij,nj->n", points, np.linalg.inv(covariances), points)
        np.testing.assert_allclose(1 - np.exp(-distances / 2), 0.9)
    # Tables of chi-squared give 5.991 for 95%.
    line = eg.Ellipses.from_covariance([1, 2], [[0, 0], [0, 1]], color="red")
    assert (round(line.rx[0] ** 2, 3), line.ry[0], line.angle[0]) == (5.991, 0, 90)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"covariances": [np.eye(2), [[1, 2], [2, 1]]]}, "covariances[1] is not positive"),
        ({"covariances": [[1, 0.5], [0, 1]]}, "covariances is not symmetric"),
        ({"covariances": -np.eye(2)}, "covariances is not positive"),
        ({"covariances": np.eye(3)}, "covariances has the shape (3, 3)"),
        ({"covariances": [np.eye(2)] * 3}, "'means': 2, 'covariances': 3"),
        ({"means": [[0, 0], [np.nan, 0]]}, "means[1, 0] is nan"),
        ({"probability": 95}, "probability is 95"),
    ],
)
def test_an_unusable_covariance_is_named(arguments, message):
    usable = {"means": np.zeros((2, 2)), "covariances": np.eye(2)}
    with pytest.raises(ValueError, match=re.escape(message)):
        eg.Ellipses.from_covariance(**usable | arguments)


def test_the_package_s_example():
    assert doctest.testmod(eg) == (0, 3)
