"""Harvest: an administrator has a site, or one document, fetched now."""

import re

from flask import g, request

from pygeoportal.errors import ClashError, ForbiddenError, RequestError, quoted
from pygeoportal.harvest.fetching import harvest_list
from pygeoportal.harvest.harvester import Harvester
from pygeoportal.harvest.run_log import FAILED
from pygeoportal.harvest.sites import NEVER
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import NAMESPACES
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context
from pygeoportal.web.protocols.csw.call import Call
from pygeoportal.web.protocols.csw.transaction import transaction_response
from pygeoportal.web.sign_in import signed_in

RESOURCE_TYPES = {
    NAMESPACES["csw"]: "csw",
    NAMESPACES["oai"]: "oaipmh",
    harvest_list.NAMESPACE: "list",
    "urn:geoss:waf": "waf",
    NAMESPACES["gmd"]: "document",
    "http://www.isotc211.org/schemas/2005/gmd/": "document",
    "http://www.isotc211.org/2005/gmi": "document",
    "http://www.opengis.net/cat/csw/csdgm": "document",
    "eml://ecoinformatics.org/eml": "document",
}


def harvest(call: Call) -> Element:
    caller, harvester = signed_in(), Harvester(context.catalog())
    if not caller.admin:
        raise ForbiddenError("only administrators may harvest")
    # It can be asked by GET, which any other site can make a browser send.
    if request.method != "POST" and (g.get("session") or request.headers.get("Sec-Fetch-Site", "none") != "none"):
        raise ForbiddenError("Harvest is not accepted from a link")
    for name in ("source", "resourcetype"):
        if not call.get(name):
            raise RequestError(f"the parameter {name} is missing", name, "MissingParameterValue")
    url, kind = call.get("source"), RESOURCE_TYPES[call.choice("resourcetype", list(RESOURCE_TYPES), "")]
    known = [site for site in harvester.sites.all() if site.url == url]
    every = _frequency(call.get("harvestinterval"))
    # The standard has one name for a catalogue and for one of its records.
    kind = "document" if kind == "csw" and url.lower().partition("?")[0].endswith(".xml") else kind
    site = known[0] if known else harvester.sites.add(url, kind, [], every, caller.name, trusted=False)
    site.require_active()
    if known and every != NEVER:
        harvester.sites.change(site, every=every)
    if not (reports := harvester.harvest([site], only_due=False)):
        raise ClashError(f"{quoted(url)} is being harvested already")
    counts, operations = reports[0].run.counts, reports[0].operations
    if reports[0].run.state == FAILED or counts["errors"] == counts.total() > 0:
        if not known:
            harvester.sites.remove(site)
        raise RequestError(next(one.message for one in operations if one.heading == "Errors"), "source")
    totals = {"Inserted": counts["added"], "Updated": counts["updated"], "Deleted": counts["deleted"]}
    response = markup.new_root(f"{call.prefix}:HarvestResponse", call.prefix)
    # The report holds only the first of them.
    logged = harvester.run_log.operations(reports[0].run) if reports[0].run.id else operations
    response.append(transaction_response(call, totals, [(one.message, "") for one in logged if one.name == "added"]))
    return response


def _frequency(duration: str) -> str:
    if not duration:
        return NEVER
    if not (match := re.fullmatch(r"P([1-9][0-9]?)([DWM])", duration)):
        raise RequestError(
            f"harvestinterval is 1 to 99 days, weeks or months, such as P14D, not {quoted(duration)}", "harvestinterval"
        )
    return match[1] + match[2].lower()
