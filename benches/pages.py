"""How the time to draw over every page of a file grows with the number of pages.

Usage: target/venv/bin/python benches/pages.py target/release/ellipsograph
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import tifffile
from astropy.io import fits

COUNTS = (250, 2500)


def write_files(folder: Path, count: int) -> list[str]:
    cube = np.random.default_rng(1).integers(0, 255, (count, 64, 64), np.uint8)
    tifffile.imwrite(folder / "pages.tif", cube, photometric="minisblack")
    primary = fits.PrimaryHDU()
    kinds = {
        "cube": [fits.PrimaryHDU(cube)],
        "extensions": [primary, *map(fits.ImageHDU, cube)],
        "tiled-cube": [primary, fits.CompImageHDU(cube)],
    }
    names = [f"{kind}.{ending}" for kind in kinds for ending in ("fits", "fits.gz")]
    for name in names:
        fits.HDUList(kinds[name.split(".")[0]]).writeto(folder / name)
    rows = "".join(f"30,30,9,{page + 1}\n" for page in range(count))
    (folder / "spots.csv").write_text("x,y,r,page\n" + rows)
    return ["pages.tif", *names]


def seconds(program: Path, folder: Path, picture: str, count: int) -> float:
    """The least of three runs, each into a new folder."""
    times = []
    for run in range(3):
        out = f"{picture}-{run}"
        options = f"spots.csv --group-by page --over {picture} --page {{}} -o {out}/{{}}.png"
        start = time.perf_counter()
        subprocess.run(
            [program, "render", *options.split()], cwd=folder, check=True, capture_output=True
        )
        times.append(time.perf_counter() - start)
        assert len(list((folder / out).iterdir())) == count
    return min(times)


def main() -> None:
    program, times = Path(sys.argv[1]).resolve(), dict[str, list[float]]()
    for count in COUNTS:
        with tempfile.TemporaryDirectory() as folder:
            for picture in write_files(Path(folder), count):
                times.setdefault(picture, []).append(seconds(program, Path(folder), picture, count))
    for picture, (few, many) in times.items():
        print(f"{picture:20} {few:6.2f} s {many:6.2f} s {many / few:5.1f} times")


if __name__ == "__main__":
    main()
