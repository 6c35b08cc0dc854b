"""Catalogues, requests and validators for the tests of CSW and OpenSearch."""

import re
from contextlib import closing, contextmanager
from functools import cache
from urllib.parse import quote

from lxml import etree

from pygeoportal.catalog import Catalog
from pygeoportal.model.text.markup import NAMESPACES
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms
from pygeoportal.web.app import create_app
from support import _Xlink, schema, store

ATOM, DESCRIPTION = "application/atom+xml", "application/opensearchdescription+xml"
FES = "http://www.opengis.net/fes/2.0"
XMLNS_3 = f'xmlns="{NAMESPACES["csw30"]}" xmlns:fes="{FES}" xmlns:gml="http://www.opengis.net/gml/3.2"'


@contextmanager
def client_of(data, *documents, folders=(), private=()):
    """For tests that only read, and so share a catalogue."""
    with closing(Catalog(data, Settings())) as catalog:
        list(catalog.load(list(folders), Terms()))
        store(catalog, *documents)
        store(catalog, *private, private=True)
        yield create_app(catalog).test_client()


def select(element, path):
    return element.xpath(path, namespaces=NAMESPACES)


def names(elements):
    return [etree.QName(element).localname for element in elements]


@cache
def schema_2(schemas):
    (parser := etree.XMLParser()).resolvers.add(_Xlink())
    return etree.XMLSchema(etree.parse(schemas / "ogc/csw/2.0.2/csw.xsd", parser))


def schema_3():
    """OGC's, as pycsw ships it."""
    return schema("core/schemas/ogc/cat/csw/3.0/cswAll.xsd")


def fault(response):
    """The code and the locator of an exception report."""
    root = etree.fromstring(response.data)
    assert names([root]) == ["ExceptionReport"], response.text[:2000]
    return root[0].get("exceptionCode"), root[0].get("locator").lower()


def filled(template, values):
    """An OpenSearch template, with nothing for what is not among the values."""
    return re.sub(r"\{([\w:]+)\??\}", lambda match: quote(str(values.get(match[1], ""))), template)


def check_entry(entry):
    """What RFC 4287 demands of one."""
    assert [len(select(entry, f"atom:{name}")) for name in ("id", "title", "updated")] == [1, 1, 1]
    assert all(len(select(entry, f"atom:{name}")) <= 1 for name in ("summary", "rights", "content"))
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)", entry.findtext("{*}updated"))
    assert re.match(r"[a-z]+:", entry.findtext("{*}id"))
    assert select(entry, "atom:link[@rel='alternate'] | atom:content")
    assert select(entry, "atom:author/atom:name | ../atom:author/atom:name")
    assert not select(entry, "atom:link[not(@href)] | atom:link[@type and not(contains(@type, '/'))]")
    assert not select(entry, "atom:category[not(@term)] | */atom:email[not(contains(., '@'))]")


def check_feed(feed):
    """What RFC 4287 and OGC's OpenSearch demand of a page of results."""
    assert feed.tag == f"{{{NAMESPACES['atom']}}}feed"
    once = ["atom:id", "atom:title", "atom:updated", "atom:author", "os:totalResults", "os:startIndex"]
    once += ["os:itemsPerPage", "os:Query[@role='request']", f"atom:link[@rel='search'][@type='{DESCRIPTION}']"]
    assert {path: len(select(feed, path)) for path in once} == dict.fromkeys(once, 1)
    assert not select(feed, "atom:entry/following-sibling::*[not(self::atom:entry)]")
    for entry in select(feed, "atom:entry"):
        check_entry(entry)
