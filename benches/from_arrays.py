"""Times the Python package beside loops of OpenCV and scikit-image, in turns.

Usage: python benches/from_arrays.py

Each goes from arrays of numbers to a new image. Ours includes its warnings' checks.
"""

import statistics
import timeit
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import cv2
import ellipsograph as eg
import numpy as np
import skimage.draw
from cells import COUNT, SIDE, cells
from numpy.typing import NDArray

Array = NDArray[Any]
Shape = tuple[int, int]
Drawer = Callable[[tuple[Array, ...], Shape], Array]
SampleMaker = Callable[[tuple[Array, ...]], tuple[Array, Array]]

ROUNDS = 5
#: A virtual machine hands idle memory back, so a turn's first call also pays to get it again.
TURN_SECONDS = 1.0
#: OpenCV takes whole numbers, in sixteenths of a pixel here.
SHIFT = 4
#: The background of our colour images.
BLACK = 0xFF000000
#: A data loader's samples: the shape of each, its number of ellipses, and how many are timed.
SAMPLE_SHAPE = (128, 128)
SAMPLE_ELLIPSES = 20
SAMPLES = 100


def with_ellipsograph(columns: tuple[Array, ...], shape: Shape) -> Array:
    start, end = columns[5:] or (None, None)
    return eg.Ellipses(*columns[:5], start=start, end=end).labels(shape)


def with_ellipsograph_s_mask(columns: tuple[Array, ...], shape: Shape) -> Array:
    return eg.Ellipses(*columns[:5]).mask(shape)


def with_opencv_s_mask(columns: tuple[Array, ...], shape: Shape) -> Array:
    mask = np.zeros(shape, np.uint8)
    lengths = np.rint(np.array(columns[:4]) * 2**SHIFT).astype(int).tolist()
    for x, y, rx, ry, angle in zip(*lengths, columns[4].tolist(), strict=True):
        cv2.ellipse(mask, (x, y), (rx, ry), angle, 0, 360, 1, -1, cv2.LINE_8, SHIFT)
    return mask


def with_opencv(columns: tuple[Array, ...], shape: Shape) -> Array:
    mask = np.zeros(shape, np.int32)
    lengths = np.rint(np.array(columns[:4]) * 2**SHIFT).astype(int).tolist()
    arcs = columns[5:] or np.broadcast_to([[0], [360]], (2, len(columns[0])))
    rows = zip(*lengths, *(it.tolist() for it in (columns[4], *arcs)), strict=True)
    for label, (x, y, rx, ry, angle, start, end) in enumerate(rows, 1):
        cv2.ellipse(mask, (x, y), (rx, ry), angle, start, end, label, -1, cv2.LINE_8, SHIFT)
    return mask


def with_ellipsograph_s_arcs(columns: tuple[Array, ...], shape: Shape) -> Array:
    start, end, colors = columns[5:]
    arcs = eg.Ellipses(*columns[:5], start=start, end=end, color=colors)
    return arcs.draw(shape).view(np.uint32)[..., 0]


def with_opencv_s_arcs(columns: tuple[Array, ...], shape: Shape) -> Array:
    image = np.zeros((*shape, 4), np.uint8)
    lengths = np.rint(np.array(columns[:4]) * 2**SHIFT).astype(int).tolist()
    rows = zip(*lengths, *(it.tolist() for it in columns[4:]), strict=True)
    for x, y, rx, ry, angle, start, end, color in rows:
        cv2.ellipse(image, (x, y), (rx, ry), angle, start, end, color, 1, cv2.LINE_8, SHIFT)
    return image.view(np.uint32)[..., 0]


def with_scikit_image(columns: tuple[Array, ...], shape: Shape) -> Array:
    mask = np.zeros(shape, np.uint32)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for label, (x, y, rx, ry, angle) in enumerate(rows, 1):
        mask[skimage.draw.ellipse(y, x, ry, rx, mask.shape, -angle * np.pi / 180)] = label
    return mask


def sample_with_ellipsograph(columns: tuple[Array, ...]) -> tuple[Array, Array]:
    """A smooth picture of filled ellipses, and their labels."""
    ellipses = eg.Ellipses(*columns[:5], color=columns[5])
    picture = ellipses.draw(SAMPLE_SHAPE, paint="fill", antialias=True)
    return picture, ellipses.labels(SAMPLE_SHAPE)


def sample_with_opencv(columns: tuple[Array, ...], channels: int = 4) -> tuple[Array, Array]:
    picture = np.zeros((*SAMPLE_SHAPE, channels), np.uint8)
    labels = np.zeros(SAMPLE_SHAPE, np.int32)
    lengths = np.rint(np.array(columns[:4]) * 2**SHIFT).astype(int).tolist()
    rows = zip(*lengths, columns[4].tolist(), columns[5].tolist(), strict=True)
    for label, (x, y, rx, ry, angle, color) in enumerate(rows, 1):
        cv2.ellipse(picture, (x, y), (rx, ry), angle, 0, 360, color, -1, cv2.LINE_AA, SHIFT)
        cv2.ellipse(labels, (x, y), (rx, ry), angle, 0, 360, label, -1, cv2.LINE_8, SHIFT)
    return picture, labels


def sample_with_opencv_in_grey(columns: tuple[Array, ...]) -> tuple[Array, Array]:
    return sample_with_opencv(columns, channels=1)


def turn(draw: Callable[[], object]) -> float:
    """The median seconds of a call."""
    timer, end = timeit.Timer(draw), timeit.default_timer() + TURN_SECONDS
    times = [timer.timeit(1)]
    while timeit.default_timer() < end:
        times.append(timer.timeit(1))
    return statistics.median(times)


def report(name: str, drawers: Sequence[Callable[..., object]], seconds: Array) -> None:
    """Ours is the first of `drawers`."""
    for drawer, time in zip(drawers, seconds, strict=True):
        print(f"{name}, {drawer.__name__}: {time * 1e3:.3f} ms, {time / seconds[0]:.1f} times ours")


def compare(
    name: str, columns: tuple[Array, ...], shape: Shape, drawers: list[Drawer], slack: int = 0
) -> None:
    """A peer must have most of our pixels, each at most `slack` pixels from its place."""
    ours, *theirs = (drawer(columns, shape) for drawer in drawers)
    is_lit, shifts = (ours > 0) & (ours != BLACK), range(-slack, slack + 1)
    for image in theirs:
        moved = [np.roll(image, shift, (0, 1))[is_lit] for shift in product(shifts, shifts)]
        if np.mean((moved == ours[is_lit]).any(axis=0)) < 0.9:
            raise SystemExit(f"{name}: a peer drew something else")
    rounds = [[turn(partial(drawer, columns, shape)) for drawer in drawers] for _ in range(ROUNDS)]
    report(name, drawers, np.median(rounds, axis=0))


def compare_samples() -> None:
    """Small images, each of other ellipses, so that no CPU learns the branches of one."""
    count = SAMPLES * SAMPLE_ELLIPSES
    colors = np.random.default_rng(3).integers([0, 0, 0, 255], 256, (count, 4), np.uint8)
    columns = (*cells(count, SAMPLE_SHAPE[0]), colors)
    samples = list(zip(*(np.split(column, SAMPLES) for column in columns), strict=True))
    makers: list[SampleMaker] = [
        sample_with_ellipsograph,
        sample_with_opencv,
        sample_with_opencv_in_grey,
    ]
    for sample, make in product(samples, makers[1:]):
        our_picture, our_labels = sample_with_ellipsograph(sample)
        picture, labels = make(sample)
        is_lit = our_labels > 0
        # The edges differ, so half of the pixels are enough for the picture.
        same_reds = np.mean(picture[is_lit, 0] == our_picture[is_lit, 0])
        if same_reds < 0.5 or np.mean(labels[is_lit] == our_labels[is_lit]) < 0.9:
            raise SystemExit("small images: a peer drew something else")

    def make_all(make: SampleMaker) -> None:
        for sample in samples:
            make(sample)

    rounds = [[turn(partial(make_all, make)) for make in makers] for _ in range(ROUNDS)]
    report("small images", makers, np.median(rounds, axis=0) / SAMPLES)


def compare_edits() -> None:
    """An edited set sorts its ellipses by place when it is first drawn, so that is timed too."""
    columns = cells(1_000_000)
    whole = eg.Ellipses(*columns[:5])
    halves = [whole[:500_000], whole[500_000:]]
    makers: dict[str, Callable[[], eg.Ellipses]] = {
        "building": lambda: eg.Ellipses(*columns[:5]),
        "joining": lambda: eg.concatenate(halves),
        "moving": lambda: whole.translated(3, 4),
        "resizing": lambda: whole.resized(0.5),
        "resizing by two factors": lambda: whole.resized((0.5, 0.25)),
    }

    def and_draw(make: Callable[[], eg.Ellipses]) -> Array:
        return make().mask((8, 8))

    calls = [call for make in makers.values() for call in (make, partial(and_draw, make))]
    rounds = [[turn(call) for call in calls] for _ in range(ROUNDS)]
    seconds = np.median(rounds, axis=0).reshape(-1, 2)
    for name, time, (alone, drawn) in zip(makers, seconds[:, 0], seconds / seconds[0], strict=True):
        print(
            f"{name}: {time * 1e3:.1f} ms, {alone:.2f} of building; with a first window {drawn:.2f}"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", eg.DrawWarning)
    labellers: list[Drawer] = [with_ellipsograph, with_opencv, with_scikit_image]
    rng, slide = np.random.default_rng(2), (SIDE, SIDE)
    compare("cells", cells(), slide, labellers)
    compare("one cell", cells(1, 256), (256, 256), labellers)
    compare_samples()
    compare("mask of cells", cells(), slide, [with_ellipsograph_s_mask, with_opencv_s_mask])
    starts, lengths = rng.uniform(0, 360, (2, COUNT))
    ends = (starts, starts + lengths)
    # scikit-image draws no parts.
    compare("sectors of cells", (*cells(), *ends), slide, labellers[:2])
    colors = rng.integers([0, 0, 0, 255], 256, (COUNT, 4), np.uint8)
    tilted = rng.uniform([0, 0, 2, 2, 0], [1920, 1080, 32, 32, 180], (COUNT, 5)).T.copy()
    painters: list[Drawer] = [with_ellipsograph_s_arcs, with_opencv_s_arcs]
    compare("arcs of tilted", (*tilted, *ends, colors), (1080, 1920), painters, slack=1)
    compare("arcs of cells", (*cells(), *ends, colors), slide, painters, slack=1)
    compare_edits()
