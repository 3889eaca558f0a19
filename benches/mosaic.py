"""Ten million cells on 60,000x60,000, written to Zarr by two Dask workers on this machine.

Usage: python benches/mosaic.py

It gives the time and each process's peak memory, on Linux, and checks where chunks meet.
"""

import re
import tempfile
import time
import warnings
from pathlib import Path

import ellipsograph as eg
import numpy as np
import zarr
from cells import cells
from distributed import Client

COUNT, SIDE, CHUNK = 10_000_000, 60_000, 4096


def peak_megabytes() -> int:
    # Unlike `getrusage`, this does not inherit the peak of the process that started this one.
    [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kilobytes) * 1024 // 10**6


def main() -> None:
    warnings.simplefilter("ignore", UserWarning)
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with tempfile.TemporaryDirectory() as folder, Client(host="127.0.0.1", **options) as client:
        columns, start = cells(COUNT, SIDE), time.perf_counter()
        mosaic = eg.Ellipses(*columns)
        lazy = mosaic.labels((SIDE, SIDE), chunks=CHUNK)
        print(f"planned in {time.perf_counter() - start:.1f} s")
        lazy.to_zarr(f"{folder}/labels.zarr")
        print(f"written in {time.perf_counter() - start:.1f} s")
        print(f"peak MB of the workers: {list(client.run(peak_megabytes).values())}")
        print(f"peak MB of the client with the scheduler: {peak_megabytes()}")

        written = zarr.open_array(f"{folder}/labels.zarr")
        for at in range(CHUNK - 256, SIDE, CHUNK):
            drawn = mosaic.labels((512, 512), origin=(at, at))
            if not np.array_equal(written[at : at + 512, at : at + 512], drawn):
                raise SystemExit(f"the chunks differ from a window at {at}")


if __name__ == "__main__":
    main()
