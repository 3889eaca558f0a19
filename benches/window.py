"""Times a window on the bodies of examples/swarm.rs, and on millions of cells, all in sight.

Usage: xvfb-run -s '-screen 0 1400x900x24' python benches/window.py target/release/ellipsograph
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from cells import cells


def write_swarm(path: Path) -> None:
    """The example's first frame, in one colour."""
    index = np.arange(5000)
    radius, turn = 50 + 0.07 * index, 2.4 * index
    speed = np.sqrt(2e6 / radius) * (0.95 + 0.07 * np.cos(2 * turn - radius / 30))
    x, y = 640 + radius * np.cos(turn), 400 + radius * np.sin(turn)
    rows = np.column_stack([x, y, speed / 22, (np.degrees(turn) + 90) % 360])
    header = "x,y,rx,ry,angle,paint,color"
    np.savetxt(path, rows, "%f,%f,%f,1.5,%f,fill,#aaaaccaa", header=header, comments="")


def write_cells(path: Path, count: int) -> None:
    rows = np.column_stack(cells(count, side=round(19 * count**0.5)))
    np.savetxt(path, rows, "%.2f,%.2f,%.2f,%.2f,%.1f", header="x,y,rx,ry,angle", comments="")


def main(program: str) -> None:
    def bench(options: str) -> None:
        print(f"\n{options}", flush=True)
        subprocess.run([program, "bench", "--window", path, *options.split()], check=True)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scene.csv"
        write_swarm(path)
        bench("--size 1280x800 --antialias --runs 101")
        for count in 1_000_000, 10_000_000:
            write_cells(path, count)
            for backend in "cpu", "gpu":
                bench(f"--backend {backend} --runs 3")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
