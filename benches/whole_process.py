"""Measures `ellipsograph render` as a whole process: its time beside Pillow's, and its memory.

Usage: python3 benches/whole_process.py target/release/ellipsograph

It needs Pillow, Linux, and 7 GB of room in the temporary folder.
"""

import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image, ImageDraw

WIDTH, HEIGHT = 1920, 1080
ROUNDS = 5


def write_specks(path: Path, rows: int) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("x,y,rx,ry,color\n")
        for _ in range(rows):
            x, y = rng.randrange(WIDTH), rng.randrange(HEIGHT)
            rx, ry = rng.randint(1, 8), rng.randint(1, 8)
            file.write(f"{x},{y},{rx},{ry},#{rng.getrandbits(24):06x}\n")


def draw_with_pillow(table: str, output: str) -> None:
    """What one would write in Python, with the fastest PNG setting, as we use."""
    image = Image.new("RGB", (WIDTH, HEIGHT))
    draw = ImageDraw.Draw(image)
    with open(table, newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for row in rows:
            x, y, rx, ry = map(int, row[:4])
            color = int(row[4][1:], 16).to_bytes(3, "big")
            draw.ellipse((x - rx, y - ry, x + rx, y + ry), outline=tuple(color))
    image.save(output, compress_level=1)


def measure(command: list[str]) -> tuple[float, float]:
    """Runs `command`, and returns its seconds and its peak resident megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def main(program: str, folder: Path) -> None:
    table, picture = folder / "specks.csv", str(folder / "specks.png")
    render = [program, "render", str(table)]
    ours = [*render, "--size", f"{WIDTH}x{HEIGHT}", "-o", picture]
    pillow = [sys.executable, __file__, "--pillow", str(table), picture]

    write_specks(table, 1_000_000)
    rounds = [(measure(ours)[0], measure(pillow)[0]) for _ in range(ROUNDS)]
    our_time, their_time = map(statistics.median, zip(*rounds, strict=True))
    print(f"1 million rows to PNG: {our_time:.2f} s, Pillow {their_time:.2f} s")
    print(f"  {their_time / our_time:.1f} times faster")

    vast = ["--mode", "label", "--size", "40000x40000", "-o", str(folder / "vast.npy")]
    for backend in ("cpu", "gpu"):
        seconds, megabytes = measure([*render, *vast, "--backend", backend])
        (folder / "vast.npy").unlink()
        print(f"40,000x40,000 labels, {backend}: {megabytes:.0f} MB, {seconds:.1f} s")

    write_specks(table, 10_000_000)
    for backend in ("cpu", "gpu"):
        seconds, megabytes = measure([*ours, "--backend", backend])
        print(f"10 million rows, {backend}: {megabytes:.0f} MB, {seconds:.1f} s")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--pillow", source, target]:
            draw_with_pillow(source, target)
        case [path]:
            with tempfile.TemporaryDirectory() as scratch:
                main(path, Path(scratch))
        case _:
            sys.exit(__doc__)
