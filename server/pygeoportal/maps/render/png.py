"""PNG from an array. Pillow and Mapnik try several filters on each row, which takes longer than to draw a tile."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_UP_FILTER, _RGBA = 2, 6


def png_of(pixels: NDArray[np.uint8], compression: int) -> bytes:
    """From rows of RGBA pixels, the top one first."""
    height, width, _ = pixels.shape
    flat, rows = pixels.reshape(height, -1), np.empty((height, 4 * width + 1), np.uint8)
    rows[:, 0], rows[0, 1:] = _UP_FILTER, flat[0]
    np.subtract(flat[1:], flat[:-1], out=rows[1:, 1:])
    header = struct.pack(">IIBB3x", width, height, 8, _RGBA)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, compression), b"IEND")
    parts = (part for chunk in chunks for part in (_number(len(chunk) - 4), chunk, _number(zlib.crc32(chunk))))
    return b"".join([b"\x89PNG\r\n\x1a\n", *parts])


def _number(value: int) -> bytes:
    return value.to_bytes(4, "big")
