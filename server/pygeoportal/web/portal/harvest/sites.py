"""/harvest: registering sites, and following their runs."""

from typing import Any

from flask import Blueprint, Response, request

from pygeoportal import limits
from pygeoportal.errors import ClashError, ForbiddenError, NotFoundError, RequestError
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.ownership import take_over
from pygeoportal.harvest.sites import UNITS, source_class
from pygeoportal.util import entry_points
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("harvest_sites", __name__, url_prefix="/harvest")
routes.before_request(pages.require_account)


@routes.get("")
def overview(problem: str = "") -> Response:
    harvester = Harvester(context.catalog())
    sites = [(site, harvester.runs(site, 1)) for site in harvester.sites.all(signed_in())]
    kinds = {name: source_class(name).title or name for name in entry_points.installed("sources")}
    values: dict[str, Any] = {"sites": sites, "kinds": kinds, "units": UNITS, "problem": problem, "given": request.form}
    return pages.render("harvest.html", 400 if problem else 200, **values)


@routes.post("")
def register() -> Response:
    given, sites = request.form, Harvester(context.catalog()).sites
    every = given.get("count", "").strip() + given.get("unit", "")
    try:
        site = sites.add(
            given.get("url", ""), given.get("type", ""), [given.get("email", "")], every, signed_in().name, False
        )
    except (RequestError, ClashError) as error:
        return overview(str(error))
    return pages.see_other(pages.link(f"/harvest/sites/{site.id}"))


@routes.get("/sites/<number>")
def show(number: str) -> Response:
    harvester = Harvester(context.catalog())
    site = harvester.sites.get(number, signed_in())
    runs = harvester.runs(site, 30)
    chosen = next((run for run in runs if request.args.get("run", str(run.id)) == str(run.id)), None)
    operations = harvester.run_log.operations(chosen, limits.REPORT_LINES) if chosen else []
    return pages.render(
        "harvest_site.html", source=site, runs=runs, chosen=chosen, operations=operations, held=harvester.held(site)
    )


@routes.post("/sites/<number>/<action>")
def act(number: str, action: str) -> Response:
    harvester = Harvester(context.catalog())
    site = harvester.sites.get(number, signed_in())
    match action:
        case "run":
            site.require_active()
            harvester.sites.change(site, requested=True)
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
