"""The pages of the layers, and the changes that their forms ask for."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Blueprint, Response, request

from pygeoportal.errors import ClashError, NotFoundError, RequestError
from pygeoportal.loading.results import Result
from pygeoportal.maps.layers.arrangement import Arrangement, Choice, save_arrangement
from pygeoportal.maps.layers.lineup import Lineup, Source
from pygeoportal.maps.render.ramps import RAMPS, ramp_colours
from pygeoportal.maps.render.symbology import label_of
from pygeoportal.model.text.strings import fold
from pygeoportal.store.terms import Terms
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.admin_layers.layer_form import PRESENCES, LayerForm, style_trouble
from pygeoportal.web.portal.admin_layers.style_form import KINDS, METHODS
from pygeoportal.web.portal.editing import load_uploads
from pygeoportal.web.sign_in import signed_in

_PATH = "/admin/layers"
_OTHERS_LISTED = 20
_CLASH = "someone else has changed the layers meanwhile, so nothing was done. This is how they are now."

routes = Blueprint("admin_layers", __name__, url_prefix=_PATH)
routes.before_request(pages.require_administrator)


@routes.get("")
def overview(status: int = 200, problem: str = "", uploads: Sequence[Result] = ()) -> Response:
    lineup, words = context.map_layers().lineup(), fold(request.args.get("q", "")).split()
    unplaced = [source for key, source in lineup.sources.items() if key not in lineup.arrangement.order]
    others = [
        source
        for source in unplaced
        if all(word in fold(f"{lineup.layer(source).title} {source.layer.title} {source.record}") for word in words)
    ]
    return pages.render(
        "admin/layers.html",
        status,
        tab=_PATH,
        lineup=lineup,
        problem=problem,
        uploads=uploads,
        drawn={source.record: source for source in lineup.sources.values()},
        others=others[:_OTHERS_LISTED],
        others_found=len(others),
        absent={key: choice for key, choice in lineup.arrangement.choices.items() if key not in lineup.sources},
        presences=PRESENCES,
        style_trouble=style_trouble,
        asked={name: request.args.get(name, "") for name in ("q", "done", "layer")},
    )


@routes.post("")
def rearrange() -> Response:
    lineup, key, action = context.map_layers().lineup(), request.args.get("layer", ""), request.form.get("action", "")
    try:
        _check_revision(lineup)
        _save(lineup, _rearranged(lineup, key, action))
    except ClashError:
        return overview(409, _CLASH)
    return pages.see_other(pages.link(_PATH, done=action, layer=key))


def _rearranged(lineup: Lineup, key: str, action: str) -> Arrangement:
    if action == "forget":
        return lineup.arrangement.forgetting(key)
    source, keys = _source(lineup), [source.key for source in lineup.placed]
    match action:
        case "up" | "down" if key in keys:
            place = keys.index(key) + (1 if action == "down" else -1)
            return lineup.arrangement.swapping(key, keys[min(max(place, 0), len(keys) - 1)])
        case "add" if source.is_optional:
            return _with_choice(lineup.arrangement, source, replace(lineup.choice(source), presence="offered"))
        case "remove" if source.is_optional:
            arrangement = lineup.arrangement.choosing(key, replace(lineup.choice(source), presence="off"))
            return arrangement.excluding(key) if source.record else arrangement
    raise RequestError("action must be up, down, add, remove or forget, and one that suits the layer", "action")


@routes.post("/upload")
def upload() -> Response:
    if not (results := load_uploads(Terms(signed_in().name, caller=signed_in()))):
        return overview(400, "choose a file to upload.")
    lineup, stored = context.map_layers().lineup(), {result.id for result in results if not result.cause}
    added, arrangement = [one for one in lineup.sources.values() if one.record in stored], lineup.arrangement
    for source in added:
        # A new file for a layer that has its place changes nothing else.
        if source.key not in arrangement.order:
            arrangement = _with_choice(arrangement, source, replace(lineup.choice(source), presence="offered"))
    try:
        if arrangement != lineup.arrangement:
            _save(lineup, arrangement)
    except ClashError:
        return overview(409, "the data are stored, but someone else was changing the layers; add them below.", results)
    return overview(uploads=results)


@routes.route("/edit", methods=["GET", "POST"])
def edit() -> Response:
    lineup = context.map_layers().lineup()
    source, is_saving = _source(lineup), request.method == "POST" and "preview" not in request.form
    form = LayerForm(source, lineup.choice(source), request.form.to_dict() if request.method == "POST" else None)
    if not is_saving or form.faults:
        # Still the revision that was first seen, or a preview would hide another's change.
        return _layer_page(lineup, form, request.form.get("revision", lineup.revision), 400 if is_saving else 200)
    try:
        _check_revision(lineup)
        _save(lineup, _with_choice(lineup.arrangement, source, form.choice))
    except ClashError:
        lineup = context.map_layers().lineup()
        return _layer_page(lineup, form, lineup.revision, 409)
    return pages.see_other(pages.link(_PATH, done="save", layer=source.key))


def _layer_page(lineup: Lineup, form: LayerForm, revision: int | str, status: int) -> Response:
    source = _source(lineup)
    return pages.render(
        "admin/layer.html",
        status,
        tab=_PATH,
        source=source,
        layer=lineup.layer(source),
        saved=lineup.choice(source),
        trouble=style_trouble(source, lineup.choice(source)),
        form=form,
        picture=form.picture(),
        revision=revision,
        has_clashed=status == 409,
        is_refused=status == 400,
        presences=PRESENCES,
        kinds=KINDS,
        methods=METHODS,
        ramps={name: (title, ramp_colours(name, 5)) for name, (title, _) in RAMPS.items()},
        label_of=label_of,
    )


@routes.route("/remove", methods=["GET", "POST"])
def remove() -> Response:
    lineup = context.map_layers().lineup()
    source = _source(lineup)
    if request.method == "GET":
        return pages.render("admin/layer_removal.html", tab=_PATH, lineup=lineup, source=source)
    if not source.record:
        raise RequestError("this layer has no record to delete", "layer")
    # What was set for it stays, for the case that the record is brought back.
    with context.catalog().edit() as editor:
        editor.delete(source.record, signed_in())
    return pages.see_other(pages.link(_PATH, done="delete"))


def _source(lineup: Lineup) -> Source:
    if source := lineup.sources.get(request.args.get("layer", "")):
        return source
    raise NotFoundError("there is no such layer; its record may have been deleted or made private")


def _with_choice(arrangement: Arrangement, source: Source, choice: Choice) -> Arrangement:
    return arrangement.including([source.key] if choice.presence != "off" else []).choosing(source.key, choice)


def _check_revision(lineup: Lineup) -> None:
    if request.form.get("revision") != str(lineup.revision):
        raise ClashError(_CLASH)


def _save(lineup: Lineup, arrangement: Arrangement) -> None:
    save_arrangement(context.catalog().preferences, arrangement, lineup.revision)
