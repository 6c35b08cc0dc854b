"""PNG from an array. Pillow and Mapnik take longer to compress a tile than it takes to draw one."""

import struct

import numpy as np
from isal import isal_zlib
from numpy.typing import NDArray

_RGBA = 6


def png_of(pixels: NDArray[np.uint8]) -> bytes:
    """From rows of RGBA pixels, the top one first."""
    height, width, _ = pixels.shape
    # Each row begins with the number of its filter. Maps have few colours, and pack best with none.
    rows = np.empty((height, 4 * width + 1), np.uint8)
    rows[:, 0], rows[:, 1:] = 0, pixels.reshape(height, -1)
    header = struct.pack(">IIBB3x", width, height, 8, _RGBA)
    chunks = (b"IHDR" + header, b"IDAT" + isal_zlib.compress(rows.data, 2), b"IEND")
    parts = (part for chunk in chunks for part in (_number(len(chunk) - 4), chunk, _number(isal_zlib.crc32(chunk))))
    return b"".join([b"\x89PNG\r\n\x1a\n", *parts])


def _number(value: int) -> bytes:
    return value.to_bytes(4, "big")
