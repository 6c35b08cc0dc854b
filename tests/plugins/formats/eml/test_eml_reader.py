"""Each kind of fact in EML documents."""

import pytest

from pygeoportal.plugin import Attribute, Funding, Keyword, Party, Relation
from support import case, eml, publication, read, warnings_of

DOI = "10.5555/reeds"
URL = f"https://doi.org/{DOI}"
ORCID = "0000-0002-1825-0097"


def at(path, inner):
    for name in reversed(path.split("/")):
        inner = f"<{name}>{inner}</{name}>"
    return inner


def dataset(*parts):
    return read(eml(dataset="".join(parts)))


ONLINE = at("distribution/online/url", URL)
SOURCE = at("methods/methodStep/dataSource", at("title", "Photos") + ONLINE)


@pytest.mark.parametrize(("parts", "doi"), [
    ({"id": f"doi:{DOI}"}, DOI),
    ({"dataset": at("alternateIdentifier", f"doi: {URL}")}, DOI),
    ({"dataset": ONLINE}, DOI),
    ({"top": at("additionalMetadata/metadata/gbif", f'<citation identifier="{DOI}"/>')}, DOI),
    ({"dataset": at("distribution/online", at("onlineDescription", "Our paper") + at("url", URL))}, ""),
    ({"dataset": ONLINE + SOURCE}, ""),
    ({"dataset": at("usageCitation/alternateIdentifier", URL)}, ""),
])  # fmt: skip
def test_only_the_data_sets_own_doi_is_taken(parts, doi):
    assert read(eml(**parts)).doi == doi


def test_an_undated_record_is_cited_without_a_year():
    assert publication(case("citation-year")).citation.text().startswith("Ada Thorne (n.d.)")


@pytest.mark.parametrize(("rights", "spdx"), [
    (at("licensed", at("licenseName", "Attribution") + at("identifier", "CC-BY-4.0")), "CC-BY-4.0"),
    (at("licensed", at("licenseName", "GNU GPL") + at("identifier", "GPL-3.0-only")), "GPL-3.0-only"),
    (at("intellectualRights/para", '<ulink url="https://creativecommons.org/publicdomain/zero/1.0/">Free</ulink>'), "CC0-1.0"),
])  # fmt: skip
def test_the_licence_is_found(rights, spdx):
    assert dataset(rights).licence.spdx == spdx


def test_methods_sampling_and_quality_control_are_the_lineage():
    step = at("methodStep", at("description/para", "Cut.") + at("subStep/description", "Dried."))
    rest = at("sampling/samplingDescription", "Yearly.") + at("qualityControl/description", "Weighed twice.")
    lineage = dataset(at("methods", step + rest)).lineage
    assert lineage == "Cut.\n\nDried.\n\nSampling: Yearly.\n\nQuality control: Weighed twice."


def test_taxa_are_the_resources_own_with_their_common_names():
    taxon = at("taxonRankValue", "Phragmites") + at("commonName", "reed")
    path = "coverage/taxonomicCoverage/taxonomicClassification"
    record = dataset(at(path, taxon), at(f"methods/methodStep/dataSource/{path}/taxonRankValue", "Carex"))
    assert (record.scientific_names, record.keywords) == (["Phragmites"], ["reed"])


def test_a_project_gives_funding_and_people_who_are_no_authors():
    award = at("award", at("funderName", "Fen Trust") + at("awardNumber", "7"))
    person = at("personnel", at("individualName/surName", "Ng") + at("role", "principalInvestigator"))
    record = dataset(at("project", award + at("funding/para", "NSF DBI-1062193") + person))
    assert record.funding == [Funding("Fen Trust", "7"), Funding("NSF", "DBI-1062193")]
    assert record.parties == [Party("collaborator", "Ng", position="principal investigator")]


def test_an_entity_gives_its_file_columns_and_reference_system_by_reference_too():
    physical = '<size unit="kilobyte">2</size>' + at("dataFormat/textFormat/simpleDelimited/fieldDelimiter", ",")
    physical += at("distribution/references", "file")
    column = at("attributeName", "h") + at("attributeDefinition", "Height")
    column += at("measurementScale/ratio/unit/standardUnit", "meter")
    entity = at("entityName", "beds") + at("physical", physical) + at("attributeList/references", "columns")
    entity += at("spatialReference/horizCoordSysName", "GCS_WGS_1984")
    shared = f'<distribution id="file">{at("online/url", "ecogrid://knb/r.1")}</distribution>'
    shared += f'<attributeList id="columns">{at("attribute", column)}</attributeList>'
    record = read(eml(dataset=at("spatialVector", entity), top=at("additionalMetadata", shared)))
    links = [(link.url, link.role, link.name, link.format, link.media_type, link.size) for link in record.links]
    assert links == [("ecogrid://knb/r.1", "download", "beds", "CSV", "text/csv", 2000)]
    assert record.attributes == [Attribute("h", "Height", "meter", "beds")]
    assert record.reference_systems[0].value == "GCS WGS 1984"


def test_a_size_that_is_not_in_bytes_gets_a_warning():
    record = dataset(
        at("dataTable/physical", '<size unit="rows">104</size>' + at("distribution/online/url", "ftp://x/y"))
    )
    assert record.links[0].size is None
    assert '"rows"' in warnings_of(record)


@pytest.mark.parametrize(("directory", "value", "orcid", "ror"), [
    ("ORCID", ORCID, f"https://orcid.org/{ORCID}", ""),
    ("https://isni.org", ORCID, "", ""),
    ("https://ror.org", "044zqqy65", "", "https://ror.org/044zqqy65"),
])  # fmt: skip
def test_a_user_id_is_read_by_its_directory(directory, value, orcid, ror):
    names = at("individualName/surName", "Ng") + at("organizationName", "Fen Trust")
    record = dataset(at("creator", f'{names}<userId directory="{directory}">{value}</userId>'))
    assert record.parties == [Party("originator", "Ng", "Fen Trust", orcid=orcid, ror=ror)]


@pytest.mark.parametrize(("written", "role", "position"), [
    ("CONTENT_PROVIDER", "resourceProvider", ""),
    ("Processor", "processor", ""),
    ("Principal Investigator", "contributor", "Principal Investigator"),
])  # fmt: skip
def test_an_associated_party_keeps_its_role(written, role, position):
    record = dataset(at("associatedParty", at("individualName/surName", "Ng") + at("role", written)))
    assert record.parties == [Party(role, "Ng", position=position)]


def test_keywords_and_annotations_keep_what_is_known_of_them():
    word = '<keyword keywordType="place">Fen<value xml:lang="de">Moor</value></keyword>'
    term = '<annotation><valueURI label="biomass">https://example.org/b</valueURI></annotation>'
    assert dataset(at("keywordSet", word + at("keywordThesaurus", "Places")), term).keyword_details == [
        Keyword("Fen", thesaurus="Places", kind="place", translations=(("ger", "Moor"),)),
        Keyword("biomass", "https://example.org/b"),
    ]


def test_texts_are_shown_in_the_records_language_and_translated():
    texts = '<title xml:lang="de">Schilf<value xml:lang="en">Reeds</value></title>' + at("language", "English")
    texts += at("abstract/para", 'Tall.<value xml:lang="de">Hoch.</value>')
    record = read(at("eml/dataset", texts).encode())
    german = record.translated(["de"])
    assert (record.title, record.abstract, german.title, german.abstract) == ("Reeds", "Tall.", "Schilf", "Hoch.")


@pytest.mark.parametrize(("written", "plain"), [
    (at("section", at("title", "Aim") + at("para", at("itemizedlist", at("listitem/para", "a") + at("listitem/para", "b")))),
     "Aim\n\n- a\n- b"),
    (at("markdown", "# Aim\n**Tall** [reeds](https://example.org/a_b_c) in plot_a_1\n\n* a\n* b"),
     "Aim\n\nTall reeds (https://example.org/a_b_c) in plot_a_1\n\n- a\n- b"),
    (at("para", 'Tall <emphasis>\n reeds\n <value xml:lang="de">Schilf</value>\n</emphasis> grow.'), "Tall reeds grow."),
])  # fmt: skip
def test_sections_lists_and_markdown_become_plain_text(written, plain):
    assert dataset(at("abstract", written)).abstract == plain


@pytest.mark.parametrize(("text", "status"), [("Ongoing.", "onGoing"), ("Status: completed", "completed"), ("Complete list below", "")])  # fmt: skip
def test_maintenance_is_a_status_only_where_it_plainly_is_one(text, status):
    assert dataset(at("maintenance/description/para", text)).status == status


def test_gbifs_logo_is_the_thumbnail():
    record = read(eml(top=at("additionalMetadata/metadata/gbif/resourceLogoUrl", "https://example.org/logo")))
    assert [link.role for link in record.links] == ["thumbnail"]


def test_cited_works_and_sources_are_relations():
    record = dataset(at("literatureCited/bibtex", "@article{a, title = {On {Reeds}}, doi = {10.5555/a}}"), SOURCE)
    assert record.related == [
        Relation("References", "https://doi.org/10.5555/a", "On Reeds"),
        Relation("IsDerivedFrom", URL, "Photos"),
    ]


def test_real_records_give_their_facts_and_only_their_own_dois(corpus):
    records = {path.stem[4:]: read(path.read_bytes()) for path in (corpus / "eml").glob("*.xml")}
    assert {name: record.doi for name, record in records.items() if record.doi} == {
        "dataone-01": "10.5061/dryad.0k6djh9z4",
        "edi-01": "10.6073/pasta/6cf47d3a8310368f62c75e6b6e63076a",
        "edi-02": "10.18739/A2556Q",
        "edi-04": "10.6073/pasta/e6c261fbd143e720af5a46a9a131a616",
        "emlspec-01": "10.18739/A2KK3F",
        "gbif-03": "10.11646/zootaxa.4466.1.13",
        "gbif-10": "10.5072/example-full",
        "gbif-11": "10.15468/dl.muveie",
        "nps-01": "10.57830/2295037",
    }
    counts = {"lineage": 164, "licence": 13, "funding": 32, "attributes": 120, "reference_systems": 18, "related": 24}
    assert {name: sum(bool(getattr(record, name)) for record in records.values()) for name in counts} == counts
