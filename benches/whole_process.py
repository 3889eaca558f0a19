"""Measures `ellipsograph render` as a whole process: its time, its memory and its files.

Usage: python3 benches/whole_process.py target/release/ellipsograph

It needs Pillow, Linux, and 8 GB of room in the temporary folder.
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
from typing import NamedTuple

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


def write_cells(path: Path, rows: int, side: int) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("x,y,rx,ry,angle\n")
        for _ in range(rows):
            x, y, rx = rng.random() * side, rng.random() * side, rng.uniform(4, 10)
            ry, angle = rx * rng.uniform(0.5, 1), rng.random() * 180
            file.write(f"{x:.2f},{y:.2f},{rx:.2f},{ry:.2f},{angle:.1f}\n")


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


class Cost(NamedTuple):
    seconds: float
    user_seconds: float
    megabytes: float


def measure(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_utime, usage.ru_maxrss * 1024 / 1e6)


def in_turns(*commands: list[str], rounds: int = ROUNDS) -> list[Cost]:
    """The median cost of each command."""
    costs = zip(*([measure(it) for it in commands] for _ in range(rounds)), strict=True)
    return [Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in costs]


def masks(program: str, folder: Path) -> None:
    def render(rows: int, side: int) -> list[str]:
        table = folder / f"{rows}.csv"
        write_cells(table, rows, side)
        return [program, "render", str(table), "--mode", "label", "--size", f"{side}x{side}"]

    million, packed, plain = render(1_000_000, 18_974), folder / "a.tif", folder / "b.tif"
    costs = in_turns([*million, "-o", str(packed)], [*million, "--uncompressed", "-o", str(plain)])
    for path, cost in zip((packed, plain), costs, strict=True):
        print(f"1 million cells to TIFF: {path.stat().st_size / 1e6:.0f} MB, {cost.seconds:.1f} s")
    plain.unlink()

    nowhere = folder / "null.npy"
    nowhere.symlink_to(os.devnull)
    ten_million = render(10_000_000, 60_000)
    small, large = in_turns(*([*it, "-o", str(nowhere)] for it in (million, ten_million)), rounds=3)
    print(f"ten times the cells and pixels: {large.user_seconds / small.user_seconds:.1f} times")
    print(f"  the user time, {small.user_seconds:.2f} to {large.user_seconds:.2f} s")

    read = [*ten_million[:3], "--origin", "9,9", "--size", "999x999", "-o", str(folder / "dot.png")]
    [cost] = in_turns(read, rounds=3)
    print(f"reading 10 million rows: {cost.seconds:.2f} s")


def main(program: str, folder: Path) -> None:
    table, picture = folder / "specks.csv", str(folder / "specks.png")
    render = [program, "render", str(table)]
    ours = [*render, "--size", f"{WIDTH}x{HEIGHT}", "-o", picture]
    pillow = [sys.executable, __file__, "--pillow", str(table), picture]

    write_specks(table, 1_000_000)
    our_time, their_time = (cost.seconds for cost in in_turns(ours, pillow))
    print(f"1 million rows to PNG: {our_time:.2f} s, Pillow {their_time:.2f} s")
    print(f"  {their_time / our_time:.1f} times faster")

    vast = ["--mode", "label", "--size", "40000x40000", "-o", str(folder / "vast.npy")]
    for backend in ("cpu", "gpu"):
        seconds, _, megabytes = measure([*render, *vast, "--backend", backend])
        (folder / "vast.npy").unlink()
        print(f"40,000x40,000 labels, {backend}: {megabytes:.0f} MB, {seconds:.1f} s")

    write_specks(table, 10_000_000)
    for backend in ("cpu", "gpu"):
        seconds, _, megabytes = measure([*ours, "--backend", backend])
        print(f"10 million rows, {backend}: {megabytes:.0f} MB, {seconds:.1f} s")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--pillow", source, target]:
            draw_with_pillow(source, target)
        case [path]:
            with tempfile.TemporaryDirectory() as scratch:
                main(path, Path(scratch))
                masks(path, Path(scratch))
        case _:
            sys.exit(__doc__)
