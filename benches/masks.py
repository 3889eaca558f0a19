"""Times the cells scene beside sep's `mask_ellipse`, in turns.

Usage: python3 benches/masks.py target/release/ellipsograph

It needs numpy and sep. Both clear an array that is already there, and then draw. Ours has labels
of 32 bits, and sep's has booleans.
"""

import json
import statistics
import subprocess
import sys
import time

import numpy as np
import sep
from cells import SIDE, cells

ROUNDS, FRAMES = 7, 9


def main(program: str) -> None:
    x, y, a, b, degrees = cells()
    theta = np.radians(degrees)
    mask = np.ones((SIDE, SIDE), bool)

    def theirs() -> float:
        start = time.perf_counter()
        mask[:] = False
        sep.mask_ellipse(mask, x, y, a, b, theta)
        return (time.perf_counter() - start) * 1e3

    def ours() -> float:
        options = ["--scenes", "cells", "--backend", "cpu", "--json", "--runs", str(FRAMES)]
        return float(json.loads(subprocess.check_output([program, "bench", *options]))["median_ms"])

    rounds = [(ours(), statistics.median(theirs() for _ in range(FRAMES))) for _ in range(ROUNDS)]
    our_ms, their_ms = map(statistics.median, zip(*rounds, strict=True))
    print(f"cells: {our_ms:.1f} ms, sep {their_ms:.1f} ms, {their_ms / our_ms:.1f} times faster")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
