"""Every layout that tifffile writes shows its own pixels. It needs imagecodecs, so it is here."""

import itertools
import struct

import numpy as np
import pytest
import tifffile
from ellipsograph import _native
from PIL import Image

RNG = np.random.default_rng(1)
#: Neither side is a multiple of a tile's.
NOISE = RNG.integers(0, 121, (37, 43, 4))
CHUNKS = [{}, {"rowsperstrip": 5}, {"tile": (16, 32)}]


@pytest.fixture
def show(tmp_path, capfd):
    """Writes a TIFF file, and returns it as the command shows it, or None, and the messages."""
    (table := tmp_path / "none.csv").write_text("x,y,r\n")

    def run(data, *options, path=tmp_path / "a.tif", **layout):
        if data is not None:
            tifffile.imwrite(path, data, **layout)
        output = tmp_path / "shown.png"
        arguments = ["render", table, "--over", path, "--backend", "cpu", "-o", output, *options]
        status = _native.run_command(["ellipsograph", *map(str, arguments)])
        messages = capfd.readouterr().err
        assert "panicked" not in messages
        if status != 0:
            return None, messages
        with Image.open(output) as image:
            return np.array(image).astype(int), messages

    return run


@pytest.mark.parametrize(
    "dtype", ["u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8"]
)
@pytest.mark.parametrize("colors", [1, 3])
def test_grey_and_rgb_in_every_layout(show, dtype, colors):
    opaque = 1 if dtype[0] == "f" else np.iinfo(dtype).max
    for extra, is_planar, chunks, compression, predictor, order in itertools.product(
        [None, "unspecified", "unassalpha"],
        [False, True],
        CHUNKS,
        [None, "lzw", "zlib", "zstd"],
        [False, True],
        "<>",
    ):
        # tifffile writes neither.
        if (
            predictor
            and (compression is None or dtype in ("u8", "i8"))
            or (is_planar and colors == 1 and not extra)
        ):
            continue
        data = NOISE[..., : colors + bool(extra)].astype(dtype)
        if extra == "unassalpha":
            data[..., -1] = opaque
            data[0, 0, -1] = 0
        layout = chunks | {"compression": compression, "predictor": predictor, "byteorder": order}
        if data.shape[2] > 1:
            layout["planarconfig"] = "separate" if is_planar else "contig"
        shown, messages = show(
            (np.moveaxis(data, 2, 0) if is_planar else data).squeeze(),
            "--levels=0,255",
            photometric="rgb" if colors == 3 else "minisblack",
            extrasamples=extra and [extra],
            **layout,
        )
        expected = np.full((*data.shape[:2], 4), 255)
        expected[..., :3] = NOISE[..., :colors]
        expected[0, 0] *= extra != "unassalpha"
        assert np.array_equal(shown, expected), (extra, layout, messages)


RGB, GREY = NOISE[..., :3].astype("u1"), NOISE[..., 0].astype("u1")


@pytest.mark.parametrize("chunks", CHUNKS)
def test_other_colours_depths_and_codecs(show, chunks):
    def check(data, expected, *options, **layout):
        shown, messages = show(data, *options, **layout, **chunks)
        assert shown is not None and (shown[..., :3] == np.atleast_3d(expected)).all(), messages

    inks = np.stack([*np.moveaxis(255 - RGB, 2, 0), 0 * GREY])
    check(inks, RGB, photometric="separated", planarconfig="separate")
    luma = np.stack([GREY, *np.full((2, *GREY.shape), 128, "u1")])
    check(luma, GREY, photometric="ycbcr", planarconfig="separate", subsampling=(1, 1))
    check(RGB, RGB, compression="packbits")
    check(GREY.astype("u2"), GREY, "--levels=0,255", bitspersample=12)
    check(GREY // 8, GREY // 8 * 17, bitspersample=4)
    check(GREY > 60, (GREY > 60) * 255, photometric="minisblack")
    check(GREY, 255 - GREY, photometric="miniswhite")
    check(GREY.astype("u2"), GREY, "--levels=0,255", photometric="miniswhite")


def test_what_pillow_writes(show, tmp_path):
    path, bits = tmp_path / "pillow.tif", Image.fromarray(GREY > 60)
    for compression, tags in itertools.product(["group4", "tiff_lzw"], [{}, {266: 2}]):
        bits.save(path, compression=compression, tiffinfo=tags)
        assert np.array_equal(show(None, path=path)[0][..., 0], (GREY > 60) * 255), (
            compression,
            tags,
        )


def test_jpeg_in_wide_strips_and_large_lzw_tiles(show):
    flat = np.full((20, 17_000, 3), 90, "u1")
    for data in flat, flat[..., 0]:
        assert (show(data, compression="jpeg", rowsperstrip=16)[0][..., :3] == 90).all()
    noise = RNG.integers(0, 256, (300, 300), "u1")
    assert np.array_equal(show(noise, compression="lzw", tile=(256, 256))[0][..., 0], noise)


def test_alpha_is_what_the_file_means(show):
    premultiplied = np.dstack([RGB // 3, np.full_like(GREY, 85)])
    shown, _ = show(premultiplied, photometric="rgb", extrasamples=["assocalpha"])
    assert np.array_equal(shown, np.dstack([RGB // 3 * 3, premultiplied[..., 3]]))
    assert "--channel" in show(NOISE.astype("u2"), photometric="rgb")[1]
    shown, messages = show(None, "--channel=4", "--levels=0,255")
    assert np.array_equal(shown[..., 0], NOISE[..., 3]) and "warning" not in messages


def test_no_data_and_missing_tiles_are_black(show):
    tiles = iter([np.linspace(100, 200, 256, dtype="f4").reshape(16, 16), None])
    tags = [(42113, "s", 0, "-9999.9", True)]
    shown, messages = show(tiles, shape=(16, 32), dtype="f4", tile=(16, 16), extratags=tags)
    assert "--levels 100.39" in messages and not shown[:, 16:, :3].any() and shown[15, 15, 0] == 255


def test_the_main_picture_is_found(show, tmp_path):
    with tifffile.TiffWriter(path := tmp_path / "thumbnail.tif") as file:
        file.write(GREY[:4, :4], subfiletype=1)
        file.write(GREY)
    shown, messages = show(None, path=path)
    assert np.array_equal(shown[..., 0], GREY) and "warning" not in messages
    stack = np.stack([GREY + it for it in range(5)])
    for kind in {"imagej": True}, {}:
        assert "first of its 5 pages" in show(stack, "--mode=count", truncate=True, **kind)[1]
        assert np.array_equal(show(None, "--page=4")[0][..., 0], stack[3])


@pytest.mark.parametrize(
    ("data", "layout", "cause"),
    [
        (GREY, {"compression": "lzma"}, "LZMA"),
        (GREY.astype("c8"), {}, "complex"),
        (RGB, {"photometric": "cielab"}, "Lab"),
    ],
)
def test_a_refusal_names_its_cause_and_its_advice_works(show, tmp_path, data, layout, cause):
    shown, messages = show(data, **layout)
    assert shown is None and cause in messages and "tifffile" in messages
    assert show(tifffile.imread(tmp_path / "a.tif").real)[0] is not None


@pytest.mark.parametrize("bigtiff", [False, True])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("tag", ["ImageDescription", "Software", "ImageWidth"])
def test_an_endless_text_brings_no_debug_line(show, tmp_path, bigtiff, order, tag):
    path = tmp_path / "a.tif"
    for page in 0, 1:
        with tifffile.TiffWriter(path, bigtiff=bigtiff, byteorder=order) as file:
            for _ in range(2):
                file.write(GREY, description="a text", metadata=None)
        with tifffile.TiffFile(path) as file:
            entry = file.pages[page].tags[tag].offset
        with path.open("r+b") as file:
            file.seek(entry + 2)
            file.write(struct.pack(order + ("HQ" if bigtiff else "HI"), 2, 1 << 30))
        shown, messages = show(None)
        assert "LimitsExceeded" not in messages
        if (page, tag) == (0, "ImageWidth"):
            assert shown is None and "damaged" in messages
        else:
            assert np.array_equal(shown[..., 0], GREY)
