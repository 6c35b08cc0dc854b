"""The OpenSearch description, which /opensearch and /csw both give."""

import re
from collections.abc import Mapping
from textwrap import shorten

from flask import Response, request

from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import NAMESPACES, add
from pygeoportal.settings import ServiceSettings
from pygeoportal.web import context
from pygeoportal.web.protocols import atom_feed
from pygeoportal.web.responses import xml_response

MEDIA_TYPE = "application/opensearchdescription+xml"
_MEDIA_TYPES = (MEDIA_TYPE, "application/vnd.a9.opensearchdescription+xml")
_SEARCH = {
    "q": "searchTerms",
    "bbox": "geo:box",
    "geometry": "geo:geometry",
    "relation": "geo:relation",
    "lat": "geo:lat",
    "lon": "geo:lon",
    "radius": "geo:radius",
    "uid": "geo:uid",
    "start": "time:start",
    "end": "time:end",
    "trelation": "time:relation",
}
# OGC's suite looks for `outputschema` in lower case, with its value unescaped.
_GET_RECORDS = (
    "service=CSW&version=3.0.0&request=GetRecords&typenames=Record&elementsetname=full"
    f"&outputformat=application/xml&outputschema={NAMESPACES['csw30']}"
)


def is_preferred() -> bool:
    """Whether the Accept header puts it before plain XML."""
    return request.accept_mimetypes.best_match(["application/xml", "text/xml", *_MEDIA_TYPES]) in _MEDIA_TYPES


def description() -> Response:
    service, base = context.catalog().settings.service, context.base_url()
    root = markup.new_root("os:OpenSearchDescription", "=os", "geo", "time")
    add(root, "os:ShortName", service.title[:16])
    add(root, "os:LongName", service.title[:48])
    add(root, "os:Description", service.abstract[:1024])
    add(root, "os:Tags", _tags(service))
    for media_type, address, paging in (
        (atom_feed.MEDIA_TYPE, f"{base}/opensearch?", {"startIndex": "startIndex", "count": "count"}),
        ("application/xml", f"{base}/csw?{_GET_RECORDS}&", {"startposition": "startIndex", "maxrecords": "count"}),
    ):
        add(root, "os:Url", type=media_type, rel="results", indexOffset=1, template=address + _slots(_SEARCH | paging))
    add(root, "os:Url", type="text/html", template=f"{base}/?q={{searchTerms}}")
    add(root, "os:Url", type=MEDIA_TYPE, rel="self", template=f"{base}/opensearch/description.xml")
    add(root, "os:Query", role="example", geo__box="-180,-90,180,90")
    add(root, "os:InputEncoding", "UTF-8")
    add(root, "os:OutputEncoding", "UTF-8")
    return xml_response(root, MEDIA_TYPE)


def _slots(meanings: Mapping[str, str]) -> str:
    return "&".join(f"{name}={{{meaning}?}}" for name, meaning in meanings.items())


def _tags(service: ServiceSettings) -> str:
    """Single words that are XML names. OWSLib fails where there is none."""
    names = re.findall(r"[^\W\d][\w-]*", " ".join(service.keywords))
    return shorten(" ".join(dict.fromkeys(names)), 256, placeholder="") or "catalogue"
