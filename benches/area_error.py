"""Measures how far coverage is from the true area, as photutils computes it.

Usage: python3 benches/area_error.py target/release/ellipsograph

It needs numpy and photutils.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from photutils.aperture import EllipticalAperture

ACROSS, PITCH = 20, 128


def main(program: str, folder: Path) -> None:
    rng, side = np.random.default_rng(1), ACROSS * PITCH
    exact, lines = np.zeros((side, side)), ["x,y,rx,ry,angle"]
    for cell in np.ndindex(ACROSS, ACROSS):
        x, y = (np.array(cell) + 0.5) * PITCH + rng.random(2)
        rx, ry = 0.15 * 400 ** rng.random(2)
        degrees = rng.uniform(0, 180)
        aperture = EllipticalAperture((x, y), rx, ry, theta=np.radians(degrees))
        mask = aperture.to_mask(method="exact")
        exact[mask.get_overlap_slices(exact.shape)[0]] += mask.data
        lines.append(f"{x},{y},{rx},{ry},{degrees}")
    table, output = folder / "ellipses.csv", folder / "coverage.npy"
    table.write_text("\n".join(lines))
    options = ["--mode", "coverage", "--size", f"{side}x{side}", "-o", str(output)]
    subprocess.run([program, "render", str(table), *options], check=True)

    errors = np.load(output) - exact
    rms = np.sqrt(np.mean(errors[(exact > 1e-9) & (exact < 1 - 1e-9)] ** 2))
    print(f"worst pixel {abs(errors).max():.3f}, edge pixels {rms:.4f} rms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch)) if len(sys.argv) == 2 else sys.exit(__doc__)
