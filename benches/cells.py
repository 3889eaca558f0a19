"""The cells scene, for the benchmarks that are in Python."""

import numpy as np
from numpy.typing import NDArray

SIDE, COUNT = 6000, 100_000


def cells(count: int = COUNT, side: int = SIDE) -> tuple[NDArray[np.float64], ...]:
    """x, y, rx, ry, and the angle in degrees."""
    rng = np.random.default_rng(1)
    x, y = rng.uniform(0, side - 1, (2, count))
    rx = rng.uniform(4, 10, count)
    return x, y, rx, rx * rng.uniform(0.5, 1, count), rng.uniform(-90, 90, count)
