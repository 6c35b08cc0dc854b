"""The Place field: a box, or the name of a place."""

import re
from typing import NamedTuple

from pygeoportal.errors import RequestError, quoted
from pygeoportal.gazetteer.place import Place
from pygeoportal.model.place.boxes import Box
from pygeoportal.query.places import read_box
from pygeoportal.web import context
from pygeoportal.web.portal import wording

_OFFERED = 5


class ChosenPlace(NamedTuple):
    label: str
    box: Box


class UnknownPlaceError(RequestError):
    def __init__(self, text: str, near: list[Place]) -> None:
        super().__init__(f"There is no place called {quoted(text)} in the gazetteer.", "bbox")
        self.near = near


def read_place(text: str) -> ChosenPlace:
    if re.fullmatch(r"[-+.,;\d\s]+|[^,]*\d[^,]*(,[^,]*){3}", text):
        box = read_box(",".join(re.split(r"\s*[,;]\s*|\s+", text)), "bbox")
        return ChosenPlace(wording.box(box), box)
    gazetteer, language = context.catalog().gazetteer, next(iter(context.languages()), "en")
    if named := gazetteer.named(text, language):
        return ChosenPlace(named[0].label, named[0].box)
    raise UnknownPlaceError(text, gazetteer.search(text, _OFFERED, language))
