"""What the ISO readers take from a document."""

import pytest

from pygeoportal.plugin import (
    Attribute,
    Funding,
    Identifier,
    Licence,
    Operation,
    Relation,
    Resolution,
    Service,
    Translation,
)
from pygeoportal.query.fields import BY_NAME
from support import case, ms, publication, read, warnings_of

DOI = "10.5555/example-reeds"
INSPIRE = "http://inspire.ec.europa.eu/metadata-codelist/LimitationsOnPublicAccess/noLimitations"


def nest(path, content):
    for name in reversed(path.split("/")):
        content = f"<{name}>{content}</{name}>"
    return content


def text(path, value, url=""):
    return nest(path, f'<Anchor xlink:href="{url}">{value}</Anchor>' if url else nest("CharacterString", value))


def code(path, value):
    return nest(path, f'<Code codeListValue="{value}"/>')


def document(info="", root=""):
    """The readers go by local names, so one namespace does for all."""
    namespaces = 'xmlns="http://www.isotc211.org/2005/gmd" xmlns:xlink="http://www.w3.org/1999/xlink"'
    identification = nest("identificationInfo/MD_DataIdentification", info)
    return f"<MD_Metadata {namespaces}>{root}{identification}</MD_Metadata>".encode()


def legal(*parts):
    return nest("resourceConstraints/MD_LegalConstraints", "".join(parts))


def link(url, more=""):
    return nest("onLine/CI_OnlineResource", nest("linkage/URL", url) + more)


def distribution(options, formats=""):
    return nest(
        "distributionInfo/MD_Distribution", formats + nest("transferOptions/MD_DigitalTransferOptions", options)
    )


def test_anchors_keep_their_addresses():
    record = read(case("anchors"))
    assert record.identifiers == [Identifier("77", url="https://id.example.org/dataset/77")]
    assert [(word.text, word.uri) for word in record.all_keywords] == [("Soil", "http://vocab.example.org/theme/soil")]
    assert (record.licence, record.rights) == (Licence("Free to use", "http://vocab.example.org/licence/open"), [])


def test_text_decides_where_a_code_is_not_in_its_list():
    record = read(case("code-register"))
    assert (record.type, record.authors, record.date("issued").iso) == ("dataset", ["Alder Fen Survey"], "2021-02-02")


@pytest.mark.parametrize(
    "content",
    [
        case("doi-dataseturi"),
        case("doi-identifier"),
        document(root=distribution(link(f"https://doi.org/{DOI}", text("protocol", "DOI")))),
        document(text("citation/CI_Citation/identifier/MD_Identifier/code", "reeds", f"https://doi.org/{DOI}")),
        document(
            nest(
                "citation/CI_Citation/identifier/RS_Identifier",
                text("code", DOI[8:]) + text("codeSpace", "doi:10.5555"),
            )
        ),
    ],
    ids=["dataSetURI", "identifier", "link", "anchor", "code space"],
)
def test_own_doi_is_found(content):
    assert read(content).doi == DOI


def test_doi_of_another_work_is_not_the_records():
    aggregate = text("aggregateDataSetIdentifier/MD_Identifier/code", DOI) + code(
        "associationType", "largerWorkCitation"
    )
    paper = distribution(link("https://doi.org/10.5555/paper", text("name", "A paper")))
    record = read(document(nest("aggregationInfo/MD_AggregateInformation", aggregate), paper))
    assert (record.doi, record.related) == ("", [Relation("IsPartOf", DOI)])


def test_html_becomes_paragraphs():
    assert read(case("html-abstract")).abstract == "Reed beds mapped.\n\nDepth ± 2 cm.\n\nSecond paragraph."


def test_iso19115_3_cites_its_licence():
    assert read(case("licence-19115-3")).licence == Licence("Fen Open Licence 2.0", "https://example.org/licence")


def test_inspire_condition_is_no_licence_and_codes_are_in_words():
    pointing = legal(code("useConstraints", "otherRestrictions"), text("otherConstraints", "No limits", INSPIRE))
    record = read(document(pointing + legal(code("useConstraints", "intellectualPropertyRights"))))
    assert (record.licence, record.anchors) == (None, {"No limits": INSPIRE})
    assert record.rights == ["No limits", "Use: intellectual property rights"]


def test_known_licence_goes_before_other_terms():
    terms = text("otherConstraints", "Terms", "https://example.org/terms") + text("otherConstraints", "CC BY 4.0")
    record = read(document(legal(terms)))
    assert (record.licence.spdx, record.rights) == ("CC-BY-4.0", ["Terms"])


def test_ongoing_period_runs_until_now():
    assert [(one.lower, one.upper) for one in read(case("ongoing")).period.intervals] == [(ms("1995"), None)]


@pytest.mark.parametrize(("status", "is_open"), [("", True), (code("status", "completed"), False)])
def test_continual_updates_leave_the_end_open_unless_a_status_says_otherwise(status, is_open):
    updates = code("resourceMaintenance/MD_MaintenanceInformation/maintenanceAndUpdateFrequency", "continual")
    period = nest("extent/EX_Extent/TimePeriod", "<beginPosition>1948-01-01</beginPosition><endPosition/>")
    (interval,) = read(document(status + updates + period)).period.intervals
    assert (interval.lower, interval.upper is None) == (ms("1948"), is_open)


def test_service_has_its_parts():
    operation = Operation("GetCapabilities", ("https://example.org/view/wms",))
    served = Identifier("anchors", url="https://example.org/csw?id=anchors")
    assert read(case("service-record")).service == Service("view", (), "tight", (operation,), (served,))


def test_address_names_the_record_that_is_served_and_both_names_can_be_searched():
    entry = publication(case("service-record").replace(b'uuidref="anchors"', b'uuidref="data-7"')).entry
    assert entry.record.service.operates_on[0].value == "anchors"
    assert BY_NAME["operatesOn"].values(entry) == ["anchors", "data-7"]


def test_thumbnail_and_process_step_are_read():
    record = read(case("thumbnail"))
    assert [(one.url, one.role) for one in record.links] == [("https://example.org/reeds.png", "thumbnail")]
    assert record.lineage == "Traced from air photos."


def test_link_names_its_layer():
    (one,) = read(case("wms-layer-name")).links
    assert (one.role, one.layer, one.description) == ("service", "town:trees", "Street trees")


@pytest.mark.parametrize(("count", "expected"), [(1, {(1_500_000, "Shapefile")}), (2, {(None, "")})])
def test_size_and_format_belong_only_to_a_sole_download(count, expected):
    links = "".join(link(f"https://example.org/{number}", code("function", "download")) for number in range(count))
    formats = text("distributionFormat/MD_Format/name", "Shapefile")
    record = read(document(root=distribution(nest("transferSize/Real", "1.5") + links, formats)))
    assert {(one.size, one.format) for one in record.links} == expected


def test_title_is_in_the_records_own_language():
    texts = (("#a", "Reeds"), ("#locale-fr", "Roseaux"))
    groups = "".join(
        nest("textGroup", f'<LocalisedCharacterString locale="{name}">{title}</LocalisedCharacterString>')
        for name, title in texts
    )
    title = nest("citation/CI_Citation/title", nest("CharacterString", "Reeds") + nest("PT_FreeText", groups))
    locale = nest("locale", f'<PT_Locale id="a">{code("languageCode", "eng")}</PT_Locale>')
    record = read(document(title, code("language", "fre") + locale))
    assert (record.title, record.translations) == ("Roseaux", [Translation("eng", "Reeds")])


def test_real_translations_find_their_languages(real_documents):
    canadian, czech = read(real_documents["iso-canada-01"]), read(real_documents["inspire-semic-04"])
    assert [(one.language, one.title[:14]) for one in canadian.translations] == [("fre", "Jours de vague")]
    assert (czech.language, [one.language for one in czech.translations]) == ("cze", ["eng", "fre"])


def test_author_of_the_record_is_not_that_of_the_data():
    def party(path, name, role):
        return nest(f"{path}/CI_ResponsibleParty", text("individualName", name) + code("role", role))

    record = read(document(party("pointOfContact", "Ada", "originator"), party("contact", "Clerk", "author")))
    assert (record.authors, record.names("pointOfContact")) == (["Ada"], ["Clerk"])


def test_only_plain_funding_is_taken_from_credits():
    credits = text("credit", "Thanks to all who funded us.") + text("credit", "Funded by Fen Fund Award Number: F-1")
    assert read(document(credits)).funding == [Funding("Fen Fund", "F-1")]


def test_feature_catalogue_gives_attributes():
    column = nest("memberName/LocalName", "depth") + text("definition", "Of water")
    table = nest("typeName/LocalName", "sites") + nest("carrierOfCharacteristics/FC_FeatureAttribute", column)
    content = nest(
        "contentInfo/MD_FeatureCatalogue/featureCatalogue/FC_FeatureCatalogue/featureType/FC_FeatureType", table
    )
    assert read(document(root=content)).attributes == [Attribute("depth", "Of water", "", "sites")]


def test_unusable_values_are_quoted_and_the_rest_is_kept():
    scale = "spatialResolution/MD_Resolution/equivalentScale/MD_RepresentativeFraction/denominator"
    picture = text("graphicOverview/MD_BrowseGraphic/fileName", "reeds.png")
    record = read(document(text(scale, "large") + text(scale, "1e999") + text(scale, "5000") + picture))
    assert (record.resolutions, record.links) == ([Resolution(denominator=5000)], [])
    assert all(f'"{value}"' in warnings_of(record) for value in ("large", "1e999", "reeds.png"))
