"""Writes the fuzzers' first inputs: every text in the readers' tests, and some small pictures.

Usage: python3 .fuzz/seeds.py CORPUS
"""

import io
import re
import sys
from pathlib import Path

import numpy as np
import tifffile
from astropy.io import fits

TESTS = Path(__file__).parent.parent / "src/formats/tests"
ESCAPES = {"\\\n": "", "\\n": "\n", "\\r": "\r", "\\t": "\t", '\\"': '"'}


def texts() -> list[bytes]:
    source = "".join(path.read_text() for path in sorted(TESTS.glob("*.rs")))
    found = [it for it in re.findall(r'"((?:[^"\\]|\\.)*)"', source, re.DOTALL) if "\\n" in it]
    for escape, character in ESCAPES.items():
        found = [text.replace(escape, character) for text in found]
    return [text.encode() + b"\x00\xf8" for text in found]


def pictures() -> list[bytes]:
    ramp = np.arange(24, dtype=np.uint8).reshape(2, 3, 4)
    sky = fits.Header({"CTYPE1": "RA---TAN", "CRPIX1": 2.5, "CD1_1": 0.1, "A_2_0": 0.1})
    files = [io.BytesIO() for _ in range(7)]
    fits.writeto(files[0], ramp.astype(np.uint16), sky)
    fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(ramp / 2)]).writeto(files[1])
    tifffile.imwrite(files[2], ramp[0], colormap=np.ones((3, 256), np.uint16))
    tifffile.imwrite(files[3], ramp, imagej=True, resolution=(2, 2), metadata={"unit": "um"})
    tifffile.imwrite(files[4], ramp / 2, photometric="minisblack", planarconfig="separate")
    tifffile.imwrite(files[6], ramp[0], compression="zlib")
    tifffile.imwrite(files[5], ramp[0] > 5, tile=(16, 16))
    return [file.getvalue() + b"\x00" for file in files]


if __name__ == "__main__":
    for target, seeds in ("text", texts()), ("picture", pictures()):
        folder = Path(sys.argv[1], target)
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / f"seed-{number}").write_bytes(seed)
