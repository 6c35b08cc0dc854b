"""Each kind of fact in FGDC documents."""

from collections import Counter

import pytest

from pygeoportal.model.time.notation import interval_ends
from pygeoportal.plugin import Attribute, Keyword, Relation, Resolution
from support import case, read, warnings_of

TITLE = "Reed beds of Alder Fen"
DOI = "10.5555/reeds"
ONLINK = f"<onlink>https://doi.org/{DOI}</onlink>"


def at(path, inner):
    for name in reversed(path.split("/")):
        inner = f"<{name}>{inner}</{name}>"
    return inner


def fgdc(cited="", info="", rest=""):
    citation = at("citation/citeinfo", at("title", TITLE) + cited)
    return read(at("metadata", at("idinfo", citation + info) + rest).encode())


def work(path, title="Another work"):
    return at(f"{path}/citeinfo", at("title", title) + ONLINK)


@pytest.mark.parametrize(("parts", "doi"), [
    ({"cited": ONLINK}, DOI),
    ({"info": at("datsetid", f"doi:{DOI}")}, DOI),
    ({"cited": at("serinfo/issue", f"DOI:{DOI}")}, DOI),
    ({"cited": at("othercit", f"See Ng, Sedges, doi:10.5555/ng. Cite as: {TITLE} (https://doi.org/{DOI}).")}, DOI),
    ({"rest": at("distinfo/resdesc", f"Ng. 2000. Reeds. Data set. Available on-line. doi:{DOI}.")}, DOI),
    ({"cited": ONLINK + work("lworkcit", TITLE)}, DOI),
    ({"cited": at("othercit", f"Ng, 2001, Sedges of the fens, doi:{DOI}")}, ""),
    ({"cited": ONLINK + work("lworkcit")}, ""),
    ({"info": work("crossref")}, ""),
    ({"rest": work("dataqual/lineage/srcinfo/srccite")}, ""),
])  # fmt: skip
def test_only_the_data_sets_own_doi_is_taken(parts, doi):
    assert fgdc(**parts).doi == doi


def test_addresses_without_a_scheme_are_made_whole():
    record = read(case("fgdc-onlink"))
    assert record.doi == "10.5555/example-reeds"
    assert [link.url for link in record.links] == [f"https://doi.org/{record.doi}", "http://www.example.org/reeds"]


def test_a_link_that_is_no_address_gets_a_warning():
    record = fgdc(at("onlink", "reeds.shp") + at("onlink", "Ask us (at http://example.org/a_(b))."))
    assert [link.url for link in record.links] == ["http://example.org/a_(b)"]
    assert '"reeds.shp"' in warnings_of(record)


@pytest.mark.parametrize(("name", "size", "url", "expected"), [
    ("Shapefile", "1.5", "https://example.org/r.zip", ("download", "Shapefile", 1_500_000)),
    ("Shapefile", "20 KB", "https://example.org/r.zip", ("download", "Shapefile", 20_000)),
    ("Shapefile", "large", "https://example.org/r.zip", ("download", "Shapefile", None)),
    ("Shapefile", "1.5", "https://example.org/", ("page", "", None)),
    ("OGC:WMS", "", "https://example.org/ows?layers=reeds", ("service", "", None)),
    ("HTML metadata", "", "https://example.org/r.html", ("documentation", "", None)),
])  # fmt: skip
def test_a_digital_form_is_one_link_with_what_is_known_of_it(name, size, url, expected):
    form = at("digtinfo", at("formname", name) + at("transize", size))
    form += at("digtopt/onlinopt/computer/networka/networkr", url)
    record = fgdc(at("onlink", url), rest=at("distinfo/stdorder/digform", form))
    assert [(link.role, link.format, link.size) for link in record.links] == [expected]
    assert ('"large"' in warnings_of(record)) == (size == "large")


def test_only_a_picture_is_a_thumbnail():
    record = fgdc(info="".join(at("browse/browsen", f"https://example.org/r.{end}") for end in ("png", "pdf")))
    assert [link.role for link in record.links] == ["thumbnail", "documentation"]


def test_keywords_have_their_thesaurus_and_kind():
    groups = at("theme", at("themekt", "ISO 19115 Topic Category") + at("themekey", "Inland Waters"))
    record = fgdc(info=at("keywords", groups + at("place", at("placekt", "None") + at("placekey", "Fen"))))
    assert record.keyword_details == [
        Keyword("Inland Waters", thesaurus="ISO 19115 Topic Category", kind="theme"),
        Keyword("Fen", kind="place"),
    ]
    assert (record.topics, record.places) == (["inlandWaters"], ["Fen"])


def test_work_in_progress_with_an_empty_end_runs_until_now():
    record = fgdc(info=at("status/progress", "In work") + at("timeperd/timeinfo/rngdates/begdate", "1995"))
    assert tuple(interval_ends(record.period.intervals[0])) == ("1995-01-01", "now")


def test_paragraphs_stay_and_none_is_no_condition():
    record = fgdc(info=at("descript/abstract", "One.\n\nTwo.") + at("accconst", "None.") + at("useconst", "Cite us."))
    assert (record.abstract, record.rights) == ("One.\n\nTwo.", ["Cite us."])


def test_lineage_and_datum_are_read():
    record = read(case("fgdc-lineage-crs"))
    assert (record.lineage, record.reference_systems[0].value) == ("Traced from air photos.", "NAD83")


def test_methods_steps_and_sources_make_the_lineage():
    source = work("srccite", "Photos") + at("srcscale", "1:24,000") + at("srccontr", "Outlines")
    steps = at("method/methdesc", "Walked.") + at("procstep", at("procdesc", "Traced.") + at("procdate", "20030512"))
    record = fgdc(rest=at("dataqual/lineage", steps + at("srcinfo", source)))
    assert record.lineage == "Walked.\n\n12 May 2003: Traced."
    assert (record.sources, record.resolutions) == (["Photos: Outlines"], [Resolution(24000)])
    assert record.related == [Relation("IsDerivedFrom", f"https://doi.org/{DOI}", "Photos")]


@pytest.mark.parametrize(("system", "name"), [
    (at("planar/gridsys/utm/utmzone", "-19"), "WGS 84 / UTM zone 19S"),
    (at("planar/mapproj/mapprojn", "Mercator") + at("cordsysn/geogcsn", "GCS_WGS_1984"), "WGS 84 / Mercator"),
    (at("cordsysn/projcsn", "WGS_1984_UTM_Zone_5N"), "WGS 1984 UTM Zone 5N"),
])  # fmt: skip
def test_a_reference_system_is_named_by_its_datum_and_projection(system, name):
    code = at("refSysInfo/RefSystem/refSysID", '<identCode code="32705"/>' + at("idCodeSpace", "EPSG"))
    record = fgdc(rest=at("spref/horizsys", system + at("geodetic/horizdn", "D_WGS_1984")) + code)
    assert [one.value for one in record.reference_systems] == ["EPSG:32705", name]


@pytest.mark.parametrize(("encoding", "sizes"), [("row and column", [(30, "m")]), ("coordinate pair", [])])
def test_only_a_raster_has_a_cell_size(encoding, sizes):
    cells = at("plance", encoding) + at("coordrep/absres", "30") + at("plandu", "meters")
    assert [
        (one.distance, one.unit) for one in fgdc(rest=at("spref/horizsys/planar/planci", cells)).resolutions
    ] == sizes


def test_attributes_have_definition_unit_and_table():
    column = at("attrlabl", "H") + at("attrdef", "Height") + at("attrdomv/rdom/attrunit", "cm")
    record = fgdc(rest=at("eainfo/detailed", at("enttyp/enttypl", "beds") + at("attr", column)))
    assert record.attributes == [Attribute("H", "Height", "cm", "beds")]


def test_people_are_told_from_organisations_and_have_positions():
    contact = at("ptcontac/cntinfo", at("cntperp/cntper", "Bo Ng") + at("cntpos", "Warden"))
    record = fgdc(at("origin", "Ada Thorne") + at("origin", "Alder Fen Survey"), contact)
    parties = [(party.person, party.organisation, party.position) for party in record.parties]
    assert parties == [("Ada Thorne", "", ""), ("", "Alder Fen Survey", ""), ("Bo Ng", "", "Warden")]


@pytest.mark.parametrize(("credit", "funding"), [
    ("We thank Bo. This work was supported by the Fen Trust under grant FT-12345.", [("Fen Trust", "FT-12345")]),
    ("Technical support by the Fen Trust", []),
    ("It was not funded by the Fen Trust.", []),
])  # fmt: skip
def test_credit_is_funding_only_where_it_says_so(credit, funding):
    assert [(one.funder, one.award) for one in fgdc(info=at("datacred", credit)).funding] == funding


def test_larger_works_and_cross_references_are_relations():
    record = fgdc(work("lworkcit", "Atlas"), work("crossref", "Guide"))
    assert [(one.kind, one.title) for one in record.related] == [("IsPartOf", "Atlas"), ("References", "Guide")]


def test_an_epithet_is_joined_to_its_genus():
    species = at("taxoncl", at("taxonrn", "Species") + at("taxonrv", "australis") + at("common", "reed"))
    record = fgdc(info=at("taxonomy/taxoncl", at("taxonrn", "Genus") + at("taxonrv", "Phragmites") + species))
    assert (record.scientific_names, record.keywords) == (["Phragmites", "Phragmites australis"], ["reed"])


def test_real_records_give_their_facts_and_only_their_own_dois(corpus):
    records = {path.stem: read(path.read_bytes()) for path in (corpus / "fgdc").glob("*.xml")}
    # Those that SEAD's records hold are of papers.
    dois = Counter((name.split("-")[1], record.doi[:7]) for name, record in records.items() if record.doi)
    assert dois == {("usgs", "10.5066"): 60, ("ornl", "10.3334"): 24}
    counts = {"status": 191, "lineage": 126, "sources": 95, "attributes": 105, "reference_systems": 148, "related": 82}
    assert {name: sum(bool(getattr(record, name)) for record in records.values()) for name in counts} == counts
