import json

import msgspec
import pytest
from lxml import html
from pydantic import ValidationError

from pygeoportal.model.access import Caller
from pygeoportal.model.notices import Concern
from pygeoportal.plugin import (
    Attribute,
    Conformance,
    Format,
    Funding,
    Identifier,
    Keyword,
    Link,
    Operation,
    Party,
    Record,
    Relation,
    Resolution,
    Service,
    Writer,
)
from pygeoportal.settings import Settings
from support import store

NASTY = '<video src=x onerror="alert(1)">\'"'
PICTURE = Link("https://pictures.example/a.png", role="thumbnail")
LAYER = Link("https://maps.example:8443/ows?map=fen&SERVICE=WMS&request=GetCapabilities", "OGC:WMS", role="service", layer="reeds")  # fmt: skip


class Plain(Format):
    """A record as JSON, so that these tests depend on no real format."""

    def accepts(self, document):
        return document.content.startswith(b'{"plain"')

    def read(self, document, draft):
        given = json.loads(document.content)
        draft.record = msgspec.convert(given["plain"], Record)
        draft.add_box(4, 50, 5, 51)
        for period in given["periods"]:
            draft.add_period(*period)
        for date in given["dates"]:
            draft.add_date(*date)


class Mending(Writer):
    name, media_type = "mending", "text/plain"

    def write(self, publication):
        return ""

    def warnings(self, publication):
        return [(Concern.MENDED_OUTPUT, "a hem was mended")]


def document(id="a", title="Reeds", periods=(), dates=(), **fields):
    return msgspec.json.encode({"plain": Record(id=id, title=title, **fields), "periods": periods, "dates": dates})


@pytest.fixture
def choices():
    return {}


@pytest.fixture
def settings(monkeypatch, choices):
    monkeypatch.setattr(json, "Plain", Plain, raising=False)
    monkeypatch.setattr(json, "Mending", Mending, raising=False)
    return Settings(formats=["json:Plain"], writers=["json:Mending"], **choices)


@pytest.fixture
def get(client):
    def get(path="/records/a", headers=None):
        response = client.get(path, headers=headers)
        assert response.status_code == 200
        page = html.fromstring(response.text)
        page.headers = response.headers
        return page

    return get


@pytest.fixture
def show(catalog, get):
    def show(**fields):
        store(catalog, document(**fields))
        return get()

    return show


def texts(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def fact(page, name):
    return texts(page, f"//dt[.='{name}']/following-sibling::dd[1]//li")


def image_sources(page):
    rules = dict(rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; "))
    assert rules["default-src"] == "'self'"
    return rules["img-src"].split()[2:]


def test_the_data_and_the_map_come_before_the_long_parts(show):
    page = show(abstract="Tall.", lineage="Cut.", attributes=[Attribute("height")], parties=[Party("author", "Ada")])
    assert page.xpath("//main//section/@id | //*[@id='map']/@id") == [
        *("abstract", "get", "map", "about", "attributes", "lineage", "contacts", "cite")
    ]


def test_a_record_with_almost_nothing_has_no_empty_parts(show):
    page = show()
    assert texts(page, "//main//h2") == ["Get the data", "Download this record", "Cite as"]
    assert texts(page, "//*[@id='get']/p") == ["This record gives no address for the data."]


def test_the_abstract_has_paragraphs_lists_and_links(show):
    page = show(
        abstract="See (https://a.example/x_(y)?b=1&c=2).\n\nAlso:\n- www.b.example, or\n- doi:10.5555/z\n3. Three"
    )
    assert texts(page, "//*[@id='abstract']//p") == ["See (https://a.example/x_(y)?b=1&c=2).", "Also:"]
    assert texts(page, "//*[@id='abstract']//ul/li") == ["www.b.example, or", "doi:10.5555/z"]
    assert texts(page, "//*[@id='abstract']//ol/li[@value=3]") == ["Three"]
    assert page.xpath("//*[@id='abstract']//a/@href") == [
        *("https://a.example/x_(y)?b=1&c=2", "http://www.b.example", "https://doi.org/10.5555/z")
    ]


def test_get_the_data_has_downloads_services_the_doi_and_the_licence(show):
    links = [
        Link("https://files.example/reeds.nc", role="download", size=2_500_000),
        Link("https://files.example/get.php", name="Plots", role="download", media_type="text/csv"),
        LAYER,
        msgspec.structs.replace(LAYER, layer="sedges"),
        Link("https://doi.org/10.5555/reeds"),
    ]
    page = show(links=links, doi="10.5555/reeds", rights=["CC BY 4.0"])
    assert texts(page, "//*[contains(@class, 'targets')]/li") == [
        *("reeds.nc NetCDF · 2.5 MB · files.example", "Plots CSV · files.example")
    ]
    assert texts(page, "//*[@id='get']//label") == ["Web Map Service (WMS)"]
    assert page.xpath("//*[@id='get']//input/@value") == [LAYER.url]
    assert texts(page, "//*[@id='get']//code") == ["reeds", "sedges"]
    assert page.xpath("//*[@id='get']//dd/a/@href") == [
        *("https://doi.org/10.5555/reeds", "https://creativecommons.org/licenses/by/4.0/")
    ]


def test_a_service_without_links_is_reached_by_its_operations(show):
    operations = tuple(Operation(name, ("https://maps.example/ows",)) for name in ("GetCapabilities", "GetMap"))
    page = show(service=Service("OGC:WMS", operations=operations))
    assert page.xpath("//*[@id='get']//input/@value") == ["https://maps.example/ows"]


def test_long_parts_are_folded_and_lose_nothing(show):
    page = show(
        lineage=" ".join(f"Step {number} was done." for number in range(1250)),
        attributes=[Attribute(f"column{number}", "A count") for number in range(300)],
        links=[Link(f"https://files.example/{number}.zip", role="download") for number in range(100)],
    )
    for path, whole, shown in (("//*[@id='attributes']//tbody/tr", 300, 10), ("//*[@id='get']//li", 100, 5)):
        assert (len(page.xpath(path)), len(page.xpath(f"{path}[not(ancestor::details)]"))) == (whole, shown)
    start, rest = texts(page, "//*[@id='lineage']//p")
    assert len(start) < 800 and start.endswith("done.") and len(f"{start} {rest}".split()) == 5000


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (("1995", "now"), "1995 to now"),
        (("2011-03-25",), "25 March 2011"),
        (("2011-03",), "March 2011"),
        (("2011-03-25", "2011-05-02"), "25 March to 2 May 2011"),
        (("2011-03", "2012"), "March 2011 to December 2012"),
        (("2001-01-01T00:00:00", "2010-12-31T23:59:59"), "2001 to 2010"),
        (("2011-03-25T14:30:00Z", "2011-04-02"), "25 March 2011, 14:30 UTC to 2 April 2011"),
        (("-0500", "1066"), "500 BCE to 1066"),
    ],
)
@pytest.mark.parametrize("choices", [{}, {"timezone": "Pacific/Auckland"}], ids=str)
def test_periods_are_written_as_people_read_them(show, period, expected):
    assert fact(show(periods=[period]), "Period covered") == [expected]


def test_dates_and_codes_are_in_words(show, get):
    page = show(
        dates=[("issued", "2011-03"), ("other", "2012-05-06T10:00:00", "revision")],
        type="nonGeographicDataset",
        status="onGoing",
        data_languages=["ger"],
        data_formats=["application/x-netcdf"],
        reference_systems=[Identifier("urn:ogc:def:crs:EPSG::4258"), Identifier("4326", "Local")],
        resolutions=[Resolution(25000), Resolution(distance=30, unit="urn:ogc:def:uom:EPSG::9001")],
        attributes=[Attribute("wind", unit="metersPerSecond"), Attribute("salt", unit="mS/cm")],
    )
    assert texts(page, "//main/header//span") == [
        *("non-geographic dataset", "ongoing", "Published March 2011", "Revised 6 May 2012")
    ]
    assert [fact(page, name) for name in ("Language of the data", "Format", "Reference system", "Resolution")] == [
        *(["German"], ["NetCDF"], ["ETRS89 (EPSG:4258)", "Local 4326"], ["1:25,000", "30 m"])
    ]
    assert texts(page, "//*[@id='attributes']//td") == ["meters per second", "mS/cm"]
    assert texts(get("/"), "//*[@id='results']//span") == ["non-geographic dataset", "Dated March 2011"]
    assert {"non-geographic dataset", "NetCDF"} <= set(texts(get("/"), "//*[contains(@class, 'facet')]//span"))


def test_a_party_is_listed_once_with_its_roles_and_identifiers(show):
    orcid, ror = "https://orcid.org/0000-0002-1825-0097", "https://ror.org/05gq02987"
    mentions = [Party("principalInvestigator", "Ada", orcid=orcid), Party("pointOfContact", "Ada", "Fen Survey", "a@b.example", ror=ror)]  # fmt: skip
    page = show(parties=mentions)
    assert texts(page, "//*[@id='contacts']//li")[0].startswith(
        "Ada Fen Survey Principal investigator, point of contact"
    )
    assert page.xpath("//*[@id='contacts']//a/@href") == ["mailto:a@b.example", orcid, ror]


def test_texts_are_in_the_readers_language_where_the_record_has_it(show, get):
    keyword = Keyword("reed", translations=(("fre", "roseau"),))
    own = show(language="eng", abstract="Tall.", translations=[["fre", "Roseaux"]], keywords=["reed"], keyword_details=[keyword])  # fmt: skip
    french = {"Accept-Language": "de, fr-CA;q=0.8"}
    for page in (get(headers=french), get(own.xpath("//a[.='French']/@href")[0])):
        assert texts(page, "//h1[@lang='fr'] | //*[@id='abstract']/*[@lang='en'] | //*[@id='keywords']//a") == [
            *("Roseaux", "Tall.", "roseau")
        ]
        assert texts(get(page.xpath("//a[.='English']/@href")[0], french), "//h1[@lang='en']") == ["Reeds"]
    assert texts(results := get("/", french), "//h3[@lang='fr']") == ["Roseaux"]
    assert get("/?lang=fr").xpath("//h3/a/@href") == ["/records/a?lang=fr"]
    assert "Accept-Language" in own.headers["Vary"] and "Accept-Language" in results.headers["Vary"]


def test_pictures_and_layers_load_host_by_host_when_the_reader_asks(show, get):
    page = show(links=[PICTURE, LAYER])
    assert (image_sources(page), page.xpath("//main//img | //*[@data-wms]")) == ([], [])
    page = get(page.xpath("//a[contains(., 'preview from pictures.example')]/@href")[0])
    assert (image_sources(page), page.xpath("//main//img/@src")) == (["https://pictures.example"], [PICTURE.url])
    page = get(page.xpath("//a[contains(., 'map, from maps.example')]/@href")[0])
    assert image_sources(page) == ["https://pictures.example", "https://maps.example:8443"]
    assert page.xpath("//@data-wms") == ["https://maps.example:8443/ows?map=fen"]


def test_only_the_reader_opens_the_policy_and_only_for_the_records_hosts(show, get):
    show(links=[PICTURE])
    assert image_sources(get("/records/a?load=other.example&load=*")) == []
    assert image_sources(get("/records/a?load=pictures.example", {"Sec-Fetch-Site": "cross-site"})) == []


@pytest.mark.parametrize("choices", [{"portal": {"allowed_hosts": ["*.Pictures.example"]}}])
def test_the_operator_allows_hosts(show):
    hosts = ["a.pictures.example", "notpictures.example", "a.pictures.example.test"]
    page = show(links=[Link(f"https://{host}/a.png", role="thumbnail") for host in hosts])
    assert (image_sources(page), len(page.xpath("//main//img"))) == (["https://a.pictures.example"], 1)


def test_an_address_is_refused_as_an_allowed_host():
    with pytest.raises(ValidationError, match="is no host"):
        Settings(portal={"allowed_hosts": ["https://pictures.example/"]})


@pytest.mark.parametrize("choices", [{"portal": {"allowed_hosts": "*"}}])
@pytest.mark.parametrize(
    "url",
    ["https://a.example;script-src */", "https://a.example *", "https://*/a", "https://a.example\\@b.example/", "https://a.example\n", "data:image/png,"],
)  # fmt: skip
def test_an_odd_address_adds_nothing_to_the_policy(show, url):
    page = show(links=[Link(url, role="thumbnail")])
    assert (image_sources(page), page.xpath("//main//img")) == ([], [])


def test_text_stays_text_and_only_safe_addresses_are_links(show):
    bad = "javascript:alert(1)"
    page = show(
        title=NASTY,
        abstract=f"- {NASTY}\nhttps://a.example/{NASTY}",
        links=[Link(bad, "OGC:WMS", NASTY, NASTY, role, layer=NASTY) for role in ("download", "service", "thumbnail")],
        licence=[NASTY, bad],
        rights=[NASTY],
        anchors={NASTY: bad},
        parties=[Party(NASTY, NASTY, NASTY, NASTY, bad, bad, NASTY, bad)],
        attributes=[Attribute(NASTY, NASTY, NASTY, NASTY)],
        identifiers=[Identifier(NASTY, url=bad)],
        funding=[Funding(NASTY, NASTY, NASTY, bad, bad)],
        related=[Relation(NASTY, bad, NASTY)],
        conformance=[Conformance(NASTY, bad, explanation=NASTY)],
        service=Service(NASTY, (NASTY,), operations=(Operation(NASTY, (bad,)),), operates_on=(Identifier(NASTY, url=bad),)),
    )  # fmt: skip
    assert page.xpath("//video | //*[@onerror] | //*[starts-with(@href, 'javascript')] | //main//img") == []
    for part in ("abstract", "get", "attributes", "funding", "contacts", "related", "service", "conformance"):
        assert NASTY in page.get_element_by_id(part).text_content(), part


def test_related_records_are_linked_only_for_those_who_may_read_them(catalog, show, get, user):
    served = Service("view", operates_on=(Identifier("x", url="https://far.example/csw?id=secret"),))
    before = show(parent_id="series", related=[Relation("IsDerivedFrom", "secret")], service=served)
    store(catalog, document("secret", "Nests", parent_id="a"), private=True)
    assert html.tostring(get()) == html.tostring(before)
    store(catalog, document("series", "Fens"))
    assert get().xpath("//*[@id='related']//a/@href") == ["/records/series"]
    page = get(headers=user("root", admin=True))
    assert texts(page, "//*[@id='related']//*[self::h3 or self::a]") == [
        *("Part of", "Fens", "Derived from", "Nests", "Parts", "Nests")
    ]
    assert texts(page, "//*[@id='service']//*[self::p or self::a]") == ["View service", "Nests"]


def test_a_stranger_cannot_put_a_record_on_anothers_page(catalog, get):
    for name, documents in {
        "ana": [document(), document("own", parent_id="a")],
        "bo": [document("foreign", parent_id="a")],
    }.items():
        store(catalog, *documents, owner=name, caller=Caller(name))
    assert get().xpath("//*[@id='related']//a/@href") == ["/records/own"]


def test_those_who_may_write_see_what_output_mends(catalog, get, user):
    store(catalog, document(), owner="ana")
    seen = [texts(get(headers=who), "//details[@id='output-warnings']//li") for who in ({}, user("bo"), user("ana"))]
    assert ["a hem was mended" in warnings for warnings in seen] == [False, False, True]


def test_the_most_wanted_forms_of_the_record_come_first(show):
    page = show()
    offered = texts(page, "//*[@id='about']//a")
    assert offered[:5] == ["Original", "ISO 19139", "ISO 19115-3", "Dublin Core", "DataCite"]
    assert texts(page, "//*[@id='cite']//a[contains(@href, '?f=')]") == ["BibTeX", "RIS"] and "RIS" not in offered
