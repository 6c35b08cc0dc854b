"""/harvest: registering sites, and following their runs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import ClashError, ForbiddenError, NotFoundError, RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.ownership import take_over
from pygeoportal.harvest.sites import UNITS, Sites, source_class
from pygeoportal.util import entry_points
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.harvest.site_form import credentials_in, fields_of, frequency_in, selection_in
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("harvest_sites", __name__, url_prefix="/harvest")
routes.before_request(pages.require_account)


@routes.get("")
def overview(problem: str = "") -> Response:
    harvester = Harvester(context.catalog())
    sites = [(site, harvester.runs(site, 1)) for site in harvester.sites.all(signed_in())]
    return pages.render("harvest.html", 400 if problem else 200, sites=sites, **_form(request.form, problem))


@routes.post("")
def register() -> Response:
    given, catalog = request.form, context.catalog()
    url, kind, found = given.get("url", ""), given.get("type", ""), ""
    try:
        selection, credentials = selection_in(given), credentials_in(given, Credentials())
        if not kind:
            kind, url, found = detect(url, catalog.settings.harvester, False, credentials, catalog.reader)
        site = Sites(catalog.database).add(
            url,
            kind,
            [given.get("email", "")],
            frequency_in(given),
            signed_in().name,
            False,
            selection=selection,
            credentials=credentials,
            found=found,
        )
    except (RequestError, ClashError) as error:
        return overview(str(error))
    return pages.see_other(pages.link(f"/harvest/sites/{site.id}"))


@routes.get("/sites/<number>")
def show(number: str, problem: str = "") -> Response:
    harvester = Harvester(context.catalog())
    site = harvester.sites.get(number, signed_in())
    runs = harvester.runs(site, 30)
    chosen = next((run for run in runs if request.args.get("run", str(run.id)) == str(run.id)), None)
    operations = harvester.run_log.operations(chosen, limits.REPORT_LINES) if chosen else []
    values = _form(request.form if problem else fields_of(site), problem)
    values |= {"source": site, "runs": runs, "chosen": chosen, "operations": operations, "held": harvester.held(site)}
    # A plugin that the operator named by its class is not among those installed.
    values["kinds"].setdefault(site.type, site.type)
    return pages.render("harvest_site.html", 400 if problem else 200, **values)


@routes.post("/sites/<number>/change")
def change(number: str) -> Response:
    given, harvester = request.form, Harvester(context.catalog())
    site = harvester.sites.get(number, signed_in())
    try:
        wanted = replace(
            site,
            type=given.get("type", site.type),
            contacts=given.get("email", ""),
            every=frequency_in(given),
            selection=selection_in(given),
            credentials=credentials_in(given, site.credentials),
        )
        harvester.change(site, wanted, by_operator=False)
    except (RequestError, ClashError) as error:
        return show(number, str(error))
    return pages.see_other(pages.link(f"/harvest/sites/{site.id}"))


@routes.post("/sites/<number>/<action>")
def act(number: str, action: str) -> Response:
    harvester = Harvester(context.catalog())
    site = harvester.sites.get(number, signed_in())
    match action:
        case "run":
            site.require_active()
            harvester.sites.change(site, requested=True)
        case "run-full":
            site.require_active()
            harvester.sites.change(site, requested=True, fetched_all=0)
        case "confirm" if signed_in().admin:
            harvester.confirm(site)
        case "confirm":
            raise ForbiddenError("only an administrator may confirm deletions")
        # Only administrators see a suspended site, and no other can be taken over.
        case "take-over":
            take_over(context.catalog(), site, signed_in().name, [request.form.get("email", "")])
        case "unregister":
            harvester.sites.remove(site)
            return pages.see_other(pages.link("/harvest"))
        case _:
            raise NotFoundError("there is no such action")
    return pages.see_other(pages.link(f"/harvest/sites/{site.id}"))


def _form(given: Mapping[str, str], problem: str) -> dict[str, Any]:
    classes = {name: source_class(name) for name in entry_points.installed("sources")}
    kinds = {name: kind.title or name for name, kind in classes.items()}
    sets = {kinds[name]: kind.sets for name, kind in classes.items() if kind.sets}
    kinds = dict(sorted(kinds.items(), key=lambda pair: pair[1].lower()))
    return {"kinds": kinds, "sets": sets, "units": UNITS, "given": given, "problem": problem}
