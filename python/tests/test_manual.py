"""The manual's examples run, and its recipes draw what the other libraries do."""

import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import astropy.units as u
import cv2
import ellipsograph as eg
import matplotlib.patches
import numpy as np
import pytest
import regions
import roifile
import sep
import skimage
from astropy.coordinates import SkyCoord
from astropy.wcs import WCS
from conftest import same
from PIL import Image, ImageDraw

ROOT = Path(__file__).parents[2]
SHAPE = (70, 90)
X, Y, A, B, DEGREES = 44.25, 33.5, 30.125, 11.75, 25.0
ROWS, COLUMNS = np.mgrid[: SHAPE[0], : SHAPE[1]]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, tmp_path):
    blocks = re.findall(
        r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE
    )
    assert blocks
    (tmp_path / "examples.py").write_text("\n".join(blocks))
    arguments = [sys.executable, "-W", "error::UserWarning", "examples.py"]
    subprocess.run(arguments, cwd=tmp_path, check=True, timeout=120)


def test_the_guide_s_commands_do_its_job(tmp_path):
    guide = (ROOT / "docs/guide.md").read_text()
    [script] = re.findall(r"^```python\n(.*?)^```", guide, re.DOTALL | re.MULTILINE)
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    [table] = re.findall(r"^printf .*", guide, re.MULTILINE)
    subprocess.run(table, shell=True, cwd=tmp_path, check=True)
    commands = re.findall(r"^ellipsograph (\w+) (.*)", guide, re.MULTILINE)
    assert {name for name, _ in commands} == {"render", "view", "verify"}
    for name, options in commands:
        if name != "render" and os.environ.get("ELLIPSOGRAPH_SKIP_GPU") == "1":
            pytest.skip("ELLIPSOGRAPH_SKIP_GPU=1")
        line = f"{shlex.quote(sys.executable)} -m ellipsograph {name} {options}"
        if name == "view":
            closing = "xdotool search --sync --name ellipses windowfocus --sync key q"
            line = "xvfb-run -a sh -c " + shlex.quote(f"{line} & {closing}; wait $!")
        outcome = subprocess.run(
            line, shell=True, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=False
        )
        assert outcome.returncode == 0 and "warning" not in outcome.stderr, outcome.stderr
    coins = eg.read(tmp_path / "coins.csv")
    assert len(coins) == 24
    same(skimage.io.imread(tmp_path / "mask.tif"), coins.labels(skimage.data.coins().shape))


OTHER_FORMATS = {
    "labelme.json": """{"imagePath": "a.png", "shapes": [{"shape_type": "point"},
        {"label": "c", "shape_type": "circle", "points": [[20.5, 10.5], [23.5, 14.5]]}]}""",
    "via3.json": """{"project": {"vid_list": ["1"]}, "view": {"1": {"fid_list": [7]}},
        "file": {"7": {"fname": "a.png"}},
        "metadata": {"a": {"vid": "1", "xy": [3, 20.5, 10.5, 5]}, "b": {"vid": "1", "xy": []}}}""",
    "points.geojson": """{"type": "FeatureCollection", "features": [
        {"geometry": {"type": "Point", "coordinates": [20, 10]}, "properties": {"radius": 5}}]}""",
    "drawing.svg": """<svg xmlns="http://www.w3.org/2000/svg">
        <g><circle cx="20.5" cy="10.5" r="5"/></g><rect/></svg>""",
}


def test_each_refused_format_has_a_recipe_that_reads_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs/data-sets.md").read_text()
    [script] = re.findall(r"^```python\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)
    Path("recipes.py").write_text(script)
    names = runpy.run_path("recipes.py")
    for (name, text), reader in zip(
        OTHER_FORMATS.items(), ["labelme", "via3", "geojson", "svg"], strict=True
    ):
        Path(name).write_text(text)
        with pytest.raises(ValueError, match="page on data sets has a recipe"):
            eg.read(name)
        cells = eg.read(names["pd"].DataFrame(names[reader](name)))
        assert [cells.x.tolist(), cells.y.tolist(), cells.rx.tolist(), cells.ry.tolist()] == [
            [20],
            [10],
            [5],
            [5],
        ]


def test_a_fits_region_table_is_converted_as_its_refusal_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    region = regions.EllipsePixelRegion(regions.PixCoord(40, 30), 40, 10, 30 * u.deg)
    region.write(path := "regions.fits", format="fits")
    with pytest.raises(ValueError, match="FITS region table") as refusal:
        eg.read(path)
    eval(
        re.search(r"Regions\.read.*?\"ds9\"\)", str(refusal.value))[0],
        {"Regions": regions.Regions, "path": path},
    )
    cells = eg.read("a.reg")
    assert [cells.x, cells.y, cells.rx, cells.ry, cells.angle] == [40, 30, 20, 5, 30]


def recipe(theirs, **names):
    """The ellipses of the manual's row that has `theirs` in it."""
    [row] = [
        it
        for it in (ROOT / "docs/python.md").read_text().splitlines()
        if it.startswith("|") and theirs in it
    ]
    return eval(row.split("`")[-2], {"eg": eg, "np": np} | names)


def mask(cells):
    return cells.labels(SHAPE) > 0


def assert_edges_within(reach, cells, theirs):
    """For a library that draws other pixels: theirs lie between two of ours."""
    inner, outer = (
        mask(eg.Ellipses(cells.x, cells.y, cells.rx + by, cells.ry + by, cells.angle))
        for by in (-reach, reach)
    )
    assert inner.any() and (inner <= theirs).all() and (theirs <= outer).all()


def test_scikit_image():
    theirs = np.zeros(SHAPE, bool)
    theirs[skimage.draw.ellipse(Y, X, B, A, rotation=0.4)] = True
    same(mask(recipe("draw.ellipse(r, c", r=Y, c=X, r_radius=B, c_radius=A, rotation=0.4)), theirs)
    properties = ["label", "centroid", "axis_major_length", "axis_minor_length", "orientation"]
    table = skimage.measure.regionprops_table(theirs.astype(int), properties=properties)
    assert_edges_within(0.25, recipe("regionprops_table", table=table), theirs)


def test_opencv():
    image = cv2.ellipse(np.zeros(SHAPE, "u1"), (44, 33), (30, 12), DEGREES, 0, 360, 1, -1)
    assert_edges_within(
        1.25, recipe("cv2.ellipse(image, (x", x=44, y=33, a=30, b=12, angle=DEGREES), image
    )
    (x, y), (width, height), angle = cv2.fitEllipse(
        cv2.findContours(image, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0][0]
    )
    assert_edges_within(
        1.25, recipe("cv2.fitEllipse", x=x, y=y, width=width, height=height, angle=angle), image
    )


def test_pillow():
    ImageDraw.Draw(image := Image.new("1", SHAPE[::-1])).ellipse([10, 20, 71, 48], fill=1)
    cells = recipe("ImageDraw", x0=10, y0=20, x1=71, y1=48)
    assert_edges_within(0.75, cells, np.array(image))
    assert Image.fromarray(mask(cells)).getbbox() == image.getbbox()


def assert_near(cells, theirs):
    """Each pixel of either is within two of one of the other."""
    ours, theirs = mask(cells), np.asarray(theirs) > 0
    for one, other in [(ours, theirs), (theirs, ours)]:
        assert one.any() and (one <= cv2.dilate(other.astype("u1"), np.ones((5, 5)))).all()


@pytest.mark.parametrize(("start", "end"), [(20, 130), (200, 40), (-50, 75)])
def test_arcs_of_opencv_and_pillow(start, end):
    arc = {"centre": (44, 33), "axes": (30, 12), "angle": DEGREES, "start": start, "end": end}
    assert recipe("thickness", **arc, thickness=3).width == 3
    for thickness in [1, -1]:
        image = cv2.ellipse(np.zeros(SHAPE, "u1"), *arc.values(), 1, thickness)
        assert_near(recipe("thickness", **arc, thickness=thickness), image)
    box = {"x0": 10, "y0": 20, "x1": 71, "y1": 48}
    for method in ["arc", "pieslice"]:
        pen = ImageDraw.Draw(image := Image.new("1", SHAPE[::-1]))
        getattr(pen, method)(list(box.values()), start, end, fill=1)
        assert_near(recipe(f"pen.{method}", **box, start=start, end=end), image)


def test_matplotlib():
    patch = matplotlib.patches.Ellipse((X, Y), 2 * A, 2 * B, angle=DEGREES)
    on_circle = patch.get_patch_transform().inverted().transform(np.c_[COLUMNS.flat, ROWS.flat])
    cells = recipe("patches.Ellipse", x=X, y=Y, width=2 * A, height=2 * B, angle=DEGREES)
    same(mask(cells), np.hypot(*on_circle.T).reshape(SHAPE) <= 1)


def test_sep():
    sep.mask_ellipse(theirs := np.zeros(SHAPE, bool), X, Y, A / 2, B / 2, 0.4, r=2)
    same(mask(recipe("sep.mask_ellipse", x=X, y=Y, a=A / 2, b=B / 2, theta=0.4, k=2)), theirs)
    [source] = objects = sep.extract(theirs * 100.0, 5)
    theirs[:] = False
    sep.mask_ellipse(theirs, *(source[name] for name in ["x", "y", "a", "b", "theta"]), r=3)
    assert_edges_within(1 / 128, recipe("sep.extract", objects=objects), theirs)


def test_astropy_regions():
    region = regions.EllipsePixelRegion(regions.PixCoord(X, Y), 2 * A, 2 * B, 0.4 * u.rad)
    same(mask(recipe("EllipsePixelRegion", region=region)), region.to_mask().to_image(SHAPE) > 0)

    wcs = WCS(naxis=2)
    wcs.wcs.ctype, wcs.wcs.crval, wcs.wcs.crpix = ["RA---TAN", "DEC--TAN"], [150, 40], [40, 30]
    wcs.wcs.cd = np.array([[-0.8, 0.6], [0.6, 0.8]]) / 3600
    sky = regions.EllipseSkyRegion(
        SkyCoord(150, 40.001, unit="deg"), 50 * u.arcsec, 20 * u.arcsec, 20 * u.deg
    )
    theirs = sky.contains(wcs.pixel_to_world(COLUMNS, ROWS), wcs)
    assert_edges_within(1 / 128, recipe("EllipseSkyRegion", sky=sky, wcs=wcs), theirs)


def test_imagej_s_rois(tmp_path):
    path = tmp_path / "a.roi"
    roifile.ImagejRoi(roitype=roifile.ROI_TYPE.OVAL, left=10, top=20, right=51, bottom=34).tofile(
        path
    )
    rows, columns = np.nonzero(mask(recipe("of an oval", oval=roifile.roiread(path))))
    assert (columns.min(), rows.min(), columns.max(), rows.max()) == (10, 20, 50, 33)

    # The tool stores 72 points at even steps of t, with a pixel's centre at 0.5.
    t = np.radians(np.arange(0, 360, 5))
    curve = complex(X + 0.5, Y + 0.5) + np.exp(1j * np.radians(DEGREES)) * (
        A * np.cos(t) + 1j * B * np.sin(t)
    )
    roifile.ImagejRoi.frompoints(np.column_stack([curve.real, curve.imag])).tofile(path)
    ours = recipe("the ellipse tool", points=roifile.roiread(path).coordinates())
    same(mask(ours), mask(eg.Ellipses(X, Y, A, B, DEGREES)))


def test_napari_s_shapes():
    from napari.layers import Shapes

    box = np.array([-A - B * 1j, A - B * 1j, A + B * 1j, -A + B * 1j])
    box = complex(X, Y) + box * np.exp(1j * np.radians(DEGREES))
    turned, upright = np.column_stack([box.imag, box.real]), np.array([[20.0, 30], [8, 15]])
    layer = Shapes([turned, upright], shape_type="ellipse")
    cells = recipe("a layer of ellipses", corners=np.array(layer.data))
    for index, theirs in enumerate(layer.to_masks(SHAPE)):
        assert_edges_within(1.5, cells[index], theirs)
