"""For places whose box takes in much that is not theirs, a few rough boxes that keep closer to them."""

from pygeoportal.model.place.boxes import Box


def _boxes(text: str) -> tuple[Box, ...]:
    return tuple(Box(*map(float, box.split(","))) for box in text.split())


_NORTH_PACIFIC = _boxes(
    "120,0,180,35 130,35,180,47 142,47,180,60 -180,0,-104,19 -180,19,-114.5,31 -180,31,-117,34.6 -180,34.6,-121.7,49 "
    "-180,49,-130,61 -180,61,-161,66 -104,0,-86,15 -86,0,-77,9"
)
_SOUTH_PACIFIC = _boxes("145,-20,180,0 150.5,-60,180,-20 -180,-60,-79,0 -79,-60,-71.4,-12")
_NORTH_ATLANTIC = _boxes(
    "-53,0,-12,60 -75,10,-53,41.5 -81.5,24,-75,35 -71,41.5,-53,47 -12,32,-8.5,68 -44,60,-12,66 -12,0,0,5.5"
)
_SOUTH_ATLANTIC = _boxes("-35.3,-60,9,0 9,-60,14,-5 14,-60,20,-32 -48.7,-60,-35.3,-22.7 -66,-60,-48.7,-38")

# By English name.
PIECES = {
    "Pacific Ocean": _NORTH_PACIFIC + _SOUTH_PACIFIC,
    "North Pacific": _NORTH_PACIFIC,
    "South Pacific": _SOUTH_PACIFIC,
    "Atlantic Ocean": _NORTH_ATLANTIC + _SOUTH_ATLANTIC,
    "North Atlantic": _NORTH_ATLANTIC,
    "South Atlantic": _SOUTH_ATLANTIC,
    "Indian Ocean": _boxes("39,-60,116,0 20,-60,39,-29 116,-60,147,-36 48,0,98,8.5 54,8.5,74,23 80,8.5,95,21"),
    "Mediterranean Sea": _boxes("-5.6,35,10,38 -0.5,38,10,43.5 10,31,36.3,37 10,37,27,41 12.2,41,19.5,45.7"),
    "Canada": _boxes(
        "-141,49,-52,83.2 -90,46,-52,49 -79,45,-59,46 -83,43.3,-76,46 -82.5,42,-79,43.3 -66.5,43.4,-59,45"
    ),
    "United States": _boxes(
        "-125,24.4,-82.5,49 -82.5,24.4,-66.9,45 -71,45,-66.9,47.5 "
        "-180,51,-141,71.4 -141,54.6,-130,60 -161,18.8,-154.7,22.3"
    ),
}
