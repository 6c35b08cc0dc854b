"""The extended capabilities, their languages, and what the operator must state."""

import pytest
import yaml
from lxml import etree

from capabilities_support import VERSIONS, assert_valid, capabilities, listed, texts
from pygeoportal.errors import ConfigurationError
from pygeoportal.settings import Settings
from support import ROOT, serving

SERVICE = {"title": "Soils", "abstract": "All soils.", "provider": "Survey", "email": "ask@example.org"}
LANGUAGES = {
    "ger": {"title": "Böden", "abstract": "Alle Böden.", "fees": "Keine"},
    "fr": {"title": "Sols", "abstract": "Tous les sols."},
}
RECORD = "https://example.org/records/service.xml"
EMBEDDED = {"date": "2024-03-01", "published": "2020-01-15", "fees": "None", "access_constraints": "No limits"}
RESULT = {"title": "A regulation", "published": "2010-12-08", "degree": "conformant"}


def enabled(**keys):
    return Settings(service=SERVICE, inspire={"enabled": True, "languages": LANGUAGES, **keys})


@pytest.fixture
def settings():
    return enabled(metadata_url=RECORD, fees="None")


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    "settings",
    [
        enabled(),
        enabled(metadata_url=RECORD),
        enabled(date="2024-03-01"),
        enabled(**EMBEDDED, metadata_url=RECORD, keywords=["soil"], conformity=[RESULT]),
    ],
)
def test_the_capabilities_are_valid_and_name_the_schema(client, schemas, version):
    assert_valid(root := capabilities(client, version, language="ger"), schemas)
    assert "inspire_ds.xsd" in root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation")
    assert listed(root, "IsoProfiles") == ["http://www.isotc211.org/2005/gmd"]
    # Nothing checks what an element of any content holds, unless that is valid alone.
    extended = root.find(".//{http://inspire.ec.europa.eu/schemas/inspire_ds/1.0}ExtendedCapabilities")
    extended.remove(extended.find("{*}ResponseLanguage"))
    with pytest.raises(etree.DocumentInvalid):
        assert_valid(root, schemas)


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("settings", [Settings(inspire={"languages": LANGUAGES})])
def test_unless_it_is_enabled_nothing_shows(client, version):
    root = capabilities(client, version, language="ger")
    assert b"inspire" not in etree.tostring(root) and not listed(root, "IsoProfiles")
    assert texts(root, "Title") == ["pygeoportal"]


def test_the_metadata_may_be_a_record_elsewhere(client):
    assert texts(capabilities(client), "OperationsMetadata/ExtendedCapabilities/MetadataUrl/URL") == [RECORD]


@pytest.mark.parametrize("settings", [enabled(**EMBEDDED)])
def test_embedded_metadata_are_complete_and_claim_no_conformity(client):
    root = capabilities(client)
    expected = {
        "ResourceType": "service",
        "SpatialDataServiceType": "discovery",
        "MandatoryKeyword/KeywordValue": "infoCatalogueService",
        "TemporalReference/DateOfPublication": "2020-01-15",
        "Conformity/Degree": "notEvaluated",
        "MetadataPointOfContact/OrganisationName": "Survey",
        "MetadataPointOfContact/EmailAddress": "ask@example.org",
        "MetadataDate": "2024-03-01",
        "Fees": "None",
        "AccessConstraints": "No limits",
        "ElectronicMailAddress": "ask@example.org",
        "ServiceContact/Role": "pointOfContact",
    }
    assert {path: texts(root, path) for path in expected} == {path: [text] for path, text in expected.items()}
    assert etree.fromstring(client.get(texts(root, "ResourceLocator/URL")[0]).data).tag == root.tag


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ({}, ("eng", "Soils", "All soils.", "None")),
        ({"language": "eng"}, ("eng", "Soils", "All soils.", "None")),
        ({"language": "zzz"}, ("eng", "Soils", "All soils.", "None")),
        ({"language": "spa"}, ("eng", "Soils", "All soils.", "None")),
        ({"LANGUAGE": "ger"}, ("ger", "Böden", "Alle Böden.", "Keine")),
        ({"language": "fre"}, ("fre", "Sols", "Tous les sols.", "None")),
        ({"acceptLanguages": "es,de-AT,fr"}, ("ger", "Böden", "Alle Böden.", "Keine")),
    ],
)
def test_the_answer_is_in_the_language_asked_for_or_else_the_default(client, version, asked, answer):
    root = capabilities(client, version, **asked)
    paths = ("ResponseLanguage/Language", "ServiceIdentification/Title", "Abstract", "Fees")
    assert tuple(text for path in paths for text in texts(root, path)) == answer
    assert texts(root, "DefaultLanguage/Language") == ["eng"]
    assert texts(root, "SupportedLanguage/Language") == ["ger", "fre"]


def test_a_post_takes_the_language_from_its_address(client):
    body = '<GetCapabilities xmlns="http://www.opengis.net/cat/csw/2.0.2" service="CSW"/>'
    assert texts(etree.fromstring(client.post("/csw?language=ger", data=body).data), "Title") == ["Böden"]


def test_a_section_alone_is_translated_too(client):
    root = capabilities(client, language="ger", sections="ServiceIdentification")
    assert (texts(root, "Title"), texts(root, "ResponseLanguage")) == (["Böden"], [])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"default_language": "xyz"}, "is no language"),
        ({"languages": {"ger": {"title": "Böden"}}}, "abstract"),
        ({"languages": {"en": LANGUAGES["ger"]}}, "eng is the default"),
        ({"metadata_url": "service.xml"}, "no http or https address"),
        ({"published": "2020-01-15"}, "need their date"),
        ({"date": "2024-03-01"}, "service.provider and a valid service.email"),
    ],
)
def test_a_configuration_that_would_need_a_guess_is_refused(tmp_path, keys, said):
    (file := tmp_path / "config.yml").write_text(yaml.safe_dump({"inspire": {"enabled": True, **keys}}))
    with pytest.raises(ConfigurationError, match=said):
        Settings.read(file)


def test_what_is_still_to_be_stated_is_named():
    assert [*Settings().inspire.gaps(), *enabled(**EMBEDDED).inspire.gaps()] == []
    gaps = " ".join(enabled(date="2024-03-01", default_language="nor").inspire.gaps())
    assert all(part in gaps for part in ("inspire.published", "inspire.fees", "access_constraints", "language nor"))


def test_the_server_warns_of_missing_metadata_as_it_starts(tmp_path):
    (file := tmp_path / "config.yml").write_text("inspire: {enabled: true}")
    with serving(tmp_path / "data", "--config", file) as server:
        assert "give inspire.metadata_url" in server.log.read_text()


def test_the_manuals_example_lacks_nothing(tmp_path):
    example = (ROOT / "docs" / "inspire.md").read_text().split("```")[1].removeprefix("yaml")
    (file := tmp_path / "config.yml").write_text(example)
    inspire = Settings.read(file).inspire
    assert inspire.enabled and list(inspire.gaps()) == []
