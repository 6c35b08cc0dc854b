"""Looking places up by name."""

from flask import Blueprint, Response, jsonify, request

from pygeoportal import limits
from pygeoportal.errors import RequestError
from pygeoportal.gazetteer.gazetteer import CREDIT
from pygeoportal.gazetteer.languages import best_language
from pygeoportal.gazetteer.place import Place
from pygeoportal.web import context

routes = Blueprint("places", __name__)


@routes.get("/places")
def places() -> Response:
    text = request.args.get("q", "")
    if len(text) > limits.PLACE_CHARACTERS:
        raise RequestError(f"q is over the limit of {limits.PLACE_CHARACTERS} characters", "q")
    limit = context.whole_number(request.args.get("limit"), "limit", 10, least=1, most=limits.PLACES_LISTED)
    found = context.catalog().gazetteer.search(text, limit, best_language(context.languages()))
    response = jsonify(places=list(map(_described, found)), attribution=CREDIT)
    response.vary.add("Accept-Language")
    return response


def _described(place: Place) -> dict[str, object]:
    return {"name": place.name, "within": place.within, "label": place.label, "kind": place.kind, "bbox": place.box}
