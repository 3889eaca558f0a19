"""The four kinds of image, against the command and against geometry."""

import re

import ellipsograph as eg
import numpy as np
import pandas as pd
import pytest
import tifffile
from conftest import GPU, METHODS, ignores_unseen, mixed, same

RING = eg.Ellipses(20, 15, 12, 8, 30)


def as_csv(cells, path):
    columns = {name: getattr(cells, name) for name in ["x", "y", "rx", "ry", "angle"]}
    columns |= {"paint": cells.paint, "width": cells.width}
    columns["color"] = ["#" + color.tobytes().hex() for color in cells.color]
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


@ignores_unseen
@pytest.mark.parametrize("backend", ["auto", "cpu", "reference", GPU])
@pytest.mark.parametrize("method", METHODS)
def test_it_draws_what_the_command_does(method, backend, render, tmp_path):
    cells = mixed(2000)
    draw, path = getattr(cells, method), as_csv(cells, tmp_path / "cells.csv")
    same(draw(backend=backend), render(method, path))
    same(draw(backend=backend, origin="auto"), render(method, path, "--origin=auto"))
    same(
        draw((50, 70), origin=(-9, 120), paint="fill", backend=backend),
        render(method, path, "--size=70x50", "--origin=-9,120", "--paint=fill"),
    )


@pytest.mark.parametrize("ground", ["#0000ff40", "#0000fffe", "#0000ff"])
def test_smooth_colours_on_any_ground(render, tmp_path, ground):
    (path := tmp_path / "ring.csv").write_text("x,y,rx,ry,angle\n20,15,12,8,30\n")
    same(
        RING.draw(antialias=True, color="#ff800080", width=3, background=ground),
        render(
            "draw", path, "--antialias", "--color=#ff800080", "--width=3", f"--background={ground}"
        ),
    )


def test_a_mask_holds_the_centres_within():
    y, x = np.mgrid[:30, :40]
    same(
        eg.Ellipses(20, 12, 15, 5).counts((30, 40)),
        ((x - 20) ** 2 + 9 * (y - 12) ** 2 <= 225).astype("u4"),
    )


def test_a_method_s_style_is_for_those_that_give_none():
    place = ([10, 30], 10, 6)
    own = eg.Ellipses(*place, paint=["fill", ""], color="red")
    expected = eg.Ellipses(*place, paint=["fill", "outline"], color="red", width=3).draw()
    same(own.draw(color="blue", width=3), expected)
    same(own.draw(color=["blue", "lime"], width=[5, 3], paint=["interior", "outline"]), expected)
    with pytest.raises(ValueError, match="color has 3 values, but there are 2 ellipses"):
        own.draw(color=["red"] * 3)


@pytest.mark.parametrize("backend", ["cpu", GPU])
def test_strips_and_steps_leave_no_trace(backend):
    # Over 2^25 pixels are several strips, and over 2^18 ellipses in one are two steps.
    y = np.r_[np.arange(30_000) % 8200, np.arange(270_000) % 50]
    counts = eg.Ellipses(np.arange(300_000) % 2, y, 0, paint="fill").counts(
        (8200, 4100), backend=backend
    )
    assert counts.sum() == 300_000
    same(counts[:, :2].sum(1, dtype="u4"), np.bincount(y).astype("u4"))


@pytest.mark.parametrize("backend", ["cpu", GPU])
def test_every_strip_is_converted_and_searched_for_labels(backend):
    # A column of discs, of which every hundredth is drawn twice.
    y = np.sort(np.r_[np.arange(1000), np.arange(0, 1000, 100)]) * 9 + 4
    discs = eg.Ellipses(4, y, 4)
    with pytest.warns(eg.DrawWarning, match="cover all of 10 labels"):
        labels = discs.labels((9000, 1000), dtype="u2", backend=backend)
    with pytest.warns(eg.DrawWarning, match="cover all of 10 labels"):
        narrow = discs.labels((9000, 9), backend="reference")
    same(labels[:, :9], narrow.astype("u2"))
    same(discs.mask((9000, 1000), backend=backend), labels > 0)


@pytest.mark.parametrize("paint", ["interior", "fill", "outline"])
def test_a_mask_is_the_same_in_sparse_strips_and_in_crowded_ones(paint):
    # The first of three strips has a few ellipses, the second has none, and the last has a heap.
    rng = np.random.default_rng(4)
    x, rx, ry, angle, start = rng.uniform(0, [2048, 60, 60, 180, 360], (4000, 5)).T
    y = np.r_[rng.uniform(0, 900, 200), rng.uniform(2200, 2400, 3800)]
    parts = eg.Ellipses(x, y, rx + 2, ry + 2, angle, start=start, end=start + 90 + 3 * angle)
    options = {"shape": (2400, 2048), "paint": paint, "backend": "cpu"}
    same(parts.mask(out=np.ones((2400, 2048), bool), **options), parts.counts(**options) > 0)


def test_a_photo_spans_strips():
    photo = np.broadcast_to(np.arange(8200)[:, None] % 251, (8200, 4100)).astype("u1")
    overlay = eg.Ellipses(1000, -7000, 0).draw(over=photo, origin=(1000, -7000))
    assert overlay[0, 0].tolist() == [255] * 4
    same(overlay[1:, -1, 2], photo[1:, -1])


@pytest.mark.parametrize("dtype", ["u1", "u2", ">i2", "i4", "f4", "f8"])
@pytest.mark.parametrize("channels", [(), (3,), (4,)])
def test_a_photo_is_shown_as_a_file_is(dtype, channels, render, tmp_path):
    top = 256 if dtype == "u1" else 3000
    photo = np.random.default_rng(3).integers(0, top, (30, 40, *channels)).astype(dtype)
    if channels == (4,) and dtype not in ("u1", "u2"):
        photo[..., 3] = top
    tifffile.imwrite(tiff := tmp_path / "photo.tif", photo, photometric="rgb" if channels else None)
    path, before = as_csv(RING, tmp_path / "ring.csv"), photo.copy()
    same(RING.draw(over=np.asfortranarray(photo)), render("draw", path, "--over", tiff))
    same(
        RING.draw(over=photo, levels=(10, 200), background="teal"),
        render("draw", path, "--over", tiff, "--levels=10,200", "--background=teal"),
    )
    same(photo, before)


def test_a_photo_s_first_pixel_is_at_the_origin():
    photo = np.random.default_rng(4).integers(0, 256, (30, 40, 3))
    whole = RING.draw(over=photo)
    same(whole[0, :, :3], photo[0].astype("u1"))
    same(RING.draw(over=photo[5:, 12:], origin=(12, 5)), whole[5:, 12:])


@pytest.mark.parametrize("method", METHODS)
def test_out_is_overwritten_and_returned(method, tmp_path):
    draw = getattr(RING, method)
    expected = draw((30, 40))
    large = np.ones((60, 90, *expected.shape[2:]), expected.dtype)
    odd = np.ones(expected.nbytes + 1, "u1")[1:].view(expected.dtype).reshape(expected.shape)
    mapped = np.lib.format.open_memmap(tmp_path / "a.npy", "w+", expected.dtype, expected.shape)
    for out in [
        np.ones_like(expected),
        np.ones_like(expected, order="F"),
        large[::2, :40],
        odd,
        mapped,
    ]:
        assert draw(out=out) is out
        same(np.asarray(out), expected)
    assert (large[1::2] == 1).all() and (large[:, 40:] == 1).all()


def test_a_photo_can_be_drawn_on_in_place():
    photo = np.full((30, 40, 4), 255, "u1")
    expected = RING.draw(over=photo, color="red")
    same(RING.draw(over=photo, color="red", out=photo), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"shape": (4, 3)}, "out has the shape (3, 4, 4), not (4, 3, 4)"),
        ({"out": np.ones((3, 4, 4))}, "out is of type float64, not uint8"),
        ({"out": np.broadcast_to(np.uint8(7), (3, 4, 4))}, "out is read-only"),
        ({"out": [[0]]}, "out must be a numpy array"),
        ({"shape": (3, 40, 40)}, "shape is (3, 40, 40): it must be two integers"),
        ({"shape": (0, 4)}, "shape is (0, 4)"),
        ({"origin": (0.5, 0)}, "origin is (0.5, 0)"),
        ({"origin": (0, 2**63)}, "origin is (0, 9223372036854775808)"),
        ({"backend": "cuda"}, 'backend is "cuda"; use one of auto, gpu, cpu, reference'),
        ({"width": 0}, "width is 0"),
        ({"background": ["red", "blue"]}, "background must be one colour"),
        ({"over": np.ones((3, 3, 4, 4))}, "over has the shape (3, 3, 4, 4)"),
        ({"over": np.ones((5, 5)), "shape": (3, 4)}, "but over has (5, 5)"),
        ({"over": np.ones((3, 4)), "levels": (1, 1)}, "levels must be two different"),
        ({"levels": (0, 1)}, "levels are for the picture of over"),
        ({"chunks": 2}, "out does not go with chunks"),
        ({"shape": (1, 300_000), "out": None}, "side limit of 1 to 262144"),
        ({"shape": (200_000, 200_000), "out": None}, "area limit"),
    ],
)
def test_a_refusal_leaves_out_unchanged(arguments, message):
    out = np.full((3, 4, 4), 7, np.uint8)
    with pytest.raises(ValueError, match=re.escape(message)):
        RING.draw(**{"out": out} | arguments)
    assert (out == 7).all()


def test_a_path_is_no_picture():
    with pytest.raises(TypeError, match="read the file first"):
        RING.draw(over="photo.png")


def test_an_image_that_cannot_be_sized():
    with pytest.raises(ValueError, match="no ellipse to size the image by"):
        eg.Ellipses([], [], []).labels()
    with pytest.raises(ValueError, match="to reach the farthest ellipse.*limit"):
        eg.Ellipses(1e9, 0, 1).labels()
    assert not eg.Ellipses([], [], []).labels((2, 2)).any()


@pytest.mark.parametrize(
    ("cells", "shape", "message"),
    [
        (eg.Ellipses([5, -50], 5, 2), None, '(index 1) is off the canvas; origin="auto" starts'),
        (eg.Ellipses([2.5, 5, 9.5], 5, 0.2), (12, 12), "(indices 0, 2) are too small"),
        (
            eg.Ellipses(5, 5, [1, 3]),
            (9, 9),
            "cover all of 1 label (index 0) on this canvas; counts()",
        ),
        (eg.Ellipses(5, 5, 2, label=0), (9, 9), "(index 0) is labelled 0"),
        (
            eg.Ellipses(50, 5, 2),
            (9, 9),
            "no ellipse lights a pixel of the canvas; check origin and shape",
        ),
    ],
)
def test_a_loss_is_a_warning_at_the_caller_s_line(cells, shape, message):
    with pytest.warns(eg.DrawWarning, match=re.escape(message)) as caught:
        cells.labels(shape)
    assert [warning.filename for warning in caught] == [__file__]
