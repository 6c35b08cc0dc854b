"""Colours that readers with any common kind of colour blindness can tell apart."""

import numpy as np

# Each is a title and evenly spaced stops: from viridis and magma (CC0), and from Cynthia Brewer's ColorBrewer.
RAMPS = {
    "viridis": ("Yellow, green, purple", ("#fde725", "#5ec962", "#21918c", "#3b528b", "#440154")),
    "magma": ("Cream, red, black", ("#fcfdbf", "#fc8961", "#b73779", "#51127c", "#000004")),
    "blues": ("Blues", ("#eff3ff", "#bdd7e7", "#6baed6", "#3182bd", "#08519c")),
    "oranges": ("Yellow to brown", ("#ffffd4", "#fed98e", "#fe9929", "#d95f0e", "#993404")),
    "diverging": ("Blue, white, red", ("#0571b0", "#92c5de", "#f7f7f7", "#f4a582", "#ca0020")),
}
# Okabe and Ito's, and two dark ones of Paul Tol's.
DISTINCT = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#882255")
OTHERS, MISSING = "#777777", "#cccccc"


def ramp_colours(name: str, count: int) -> list[str]:
    stops = np.array([list(bytes.fromhex(stop[1:])) for stop in RAMPS[name][1]])
    wanted = np.linspace(0, len(stops) - 1, count)
    channels = [np.interp(wanted, range(len(stops)), channel) for channel in stops.T]
    return [f"#{bytes(map(round, colour)).hex()}" for colour in zip(*channels, strict=True)]
