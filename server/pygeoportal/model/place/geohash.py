"""Geohashes: names of ever smaller cells of the globe, in which each name begins with that of the cell around it."""

_ALPHABET = "0123456789bcdefghjkmnpqrstuvwxyz"
# Nine letters make a cell of about five metres. They hold 23 bits of longitude and 22 of latitude, in turns.
LETTERS, _BITS = 9, 23


def geohash(longitude: float, latitude: float) -> str:
    x, y = _spread((longitude + 180) / 360), _spread((latitude + 90) / 180)
    code = x | y >> 1
    return "".join([_ALPHABET[code >> shift & 31] for shift in range(5 * (LETTERS - 1), -1, -5)])


def _spread(fraction: float) -> int:
    """The first bits of a fraction, with a zero between each two."""
    return int(f"{min(int(fraction * 2**_BITS), 2**_BITS - 1):b}", 4)
