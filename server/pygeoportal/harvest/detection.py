"""Telling the type of a site from its address."""

import logging
from typing import NamedTuple

from pygeoportal.errors import HarvestError, RequestError, quoted
from pygeoportal.formats.reader import Reader
from pygeoportal.harvest.fetching.addresses import host_of, is_same_server, web_url
from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.fetcher import Fetcher, SignIn
from pygeoportal.harvest.fetching.probe import Finding, Probe
from pygeoportal.harvest.fetching.source import Source
from pygeoportal.harvest.sites import checked_url, source_class
from pygeoportal.model.text.strings import clean
from pygeoportal.settings import Settings
from pygeoportal.settings.harvester import HarvesterSettings
from pygeoportal.util import entry_points

log = logging.getLogger(__name__)

# Someone is waiting for the answer.
_SECONDS = 15


class Detected(NamedTuple):
    type: str
    url: str
    # Such as `CSW 2.0.2 catalogue "Rivers", with 35 records`.
    description: str


def detect(
    url: str,
    settings: HarvesterSettings,
    trusted: bool,
    credentials: Credentials | None = None,
    reader: Reader | None = None,
) -> Detected:
    """Raises RequestError, saying what the address answered."""
    url, credentials = checked_url(url), (credentials or Credentials()).checked()
    settings = settings.model_copy(update={"retries": 0, "timeout": min(settings.timeout, _SECONDS)})
    kinds = sorted(((name, source_class(name)) for name in entry_points.installed("sources")), key=lambda k: k[1].rank)
    # Types differ in how they send a token.
    probes: dict[str, Probe] = {}
    formats = reader or Reader(Settings())

    def probe_for(kind: type[Source]) -> Probe:
        headers = credentials.headers(kind.token_headers)
        fetcher = Fetcher(settings, [host_of(web_url(url))] * trusted, SignIn(url, headers))
        return probes.setdefault(repr(headers), Probe(url, fetcher, formats))

    plain = probe_for(kinds[0][1])
    for question in ("recognise", "seek") if plain.answer.status else ():
        for name, kind in kinds:
            if finding := _ask(kind, question, probe_for(kind)):
                if credentials.kind and finding.url:
                    _require_same_server(url, finding.url, credentials)
                return Detected(
                    name, finding.url or url, credentials.hidden_in(_described(kind.title or name, finding))
                )
    raise RequestError(credentials.hidden_in(_failure(plain)), "url")


def _require_same_server(given: str, found: str, credentials: Credentials) -> None:
    """The password or token would go to the address that is registered."""
    if not is_same_server(web_url(given), web_url(checked_url(found))):
        cause = f"the address leads to a site on another server, {found}; to sign in there, give that address"
        raise RequestError(credentials.hidden_in(cause), "url")


def _ask(kind: type[Source], question: str, probe: Probe) -> Finding | None:
    try:
        finding: Finding | None = getattr(kind, question)(probe)
    except HarvestError:
        return None
    # A fault in one plugin must not hide the other types.
    except Exception:
        log.exception("the source %s failed to look at an address", kind.__name__)
        return None
    return finding


def _described(title: str, finding: Finding) -> str:
    name = f" {quoted(clean(finding.name))}" if finding.name.strip() else ""
    size = "" if finding.count is None else f", with {finding.count:,} record{'s' * (finding.count != 1)}"
    return f"{title}{name}{size}"


def _failure(probe: Probe) -> str:
    if probe.error:
        return f"the type of the site cannot be told, since {probe.error}. {probe.error.advice}"
    what = "a web page" if probe.page is not None else f"XML with the root {quoted(probe.root_name)}"
    what = what if probe.page is not None or probe.root_name else probe.answer.media_type or "something"
    return f"the address answers with {what}, and no known type of site was found there; check it, or name the type"
