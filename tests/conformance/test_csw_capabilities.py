"""The capabilities of both versions of CSW: their schemas, sections, update sequence, contact and temporal operators."""

import pytest
from lxml import etree

from capabilities_support import VERSIONS, assert_valid, capabilities, texts
from pygeoportal.errors import StorageError
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from support import identifiers, iso, store

CONTACT = {
    "name": ("IndividualName", "Ana Reis"),
    "position": ("PositionName", "Curator"),
    "phone": ("Voice", "+351 21 000"),
    "address": ("DeliveryPoint", "Rua 5, 100% & more"),
    "city": ("City", "Évora"),
    "region": ("AdministrativeArea", "Alentejo"),
    "postcode": ("PostalCode", "7000"),
    "country": ("Country", "Portugal"),
}
STATED = Settings(
    service={
        "provider": "Survey",
        "email": "ask@example.org",
        "website": "https://example.org/survey",
        "contact": {key: value for key, (_, value) in CONTACT.items()},
    }
)
both_versions = pytest.mark.parametrize("version", VERSIONS)


def sections(root):
    return [etree.QName(section).localname for section in root]


def sequence(client, headers=None):
    return int(capabilities(client, headers=headers).get("updateSequence"))


def refusal(root):
    error = root.find("{*}Exception")
    return error.get("exceptionCode"), error.get("locator")


@both_versions
@pytest.mark.parametrize("settings", [Settings(), STATED])
def test_the_document_is_valid(client, schemas, version):
    assert_valid(capabilities(client, version), schemas)


@both_versions
@pytest.mark.parametrize("settings", [STATED])
def test_the_contact_is_the_configured_one(client, version):
    provider = capabilities(client, version).find("{*}ServiceProvider")
    for name, value in [*CONTACT.values(), ("ProviderName", "Survey"), ("ElectronicMailAddress", "ask@example.org")]:
        assert texts(provider, name) == [value]
    assert set(provider.xpath(".//@*[local-name()='href']")) == {"https://example.org/survey"}


@both_versions
def test_no_contact_is_made_up(client, version):
    assert "".join(capabilities(client, version).find(".//{*}ContactInfo").itertext()) == ""


@both_versions
def test_each_advertised_section_comes_alone(client, schemas, version):
    whole = capabilities(client, version)
    names = set(whole.xpath("//*[@name='sections']//*[local-name()='Value']/text()")) - {"All"}
    assert len(names) == 4
    for name in names:
        assert_valid(part := capabilities(client, version, sections=name), schemas)
        assert set(sections(part)) == ({name, "Filter_Capabilities"} if version == "2.0.2" else {name})
    assert sections(capabilities(client, version, sections="All")) == sections(whole)
    assert refusal(capabilities(client, version, sections="Layers")) == ("InvalidParameterValue", "sections")


def test_an_empty_list_of_sections_leaves_the_one_that_is_required(client):
    assert sections(capabilities(client, sections="")) == ["Filter_Capabilities"]


def test_the_sequence_rises_with_each_public_change(catalog, client):
    seen = [sequence(client)]
    for document in (iso("a"), iso("b"), iso("c"), iso("a", "Another title")):
        store(catalog, document)
        seen.append(sequence(client))
    for change in (lambda editor: editor.delete("a"), lambda editor: editor.set_visibility("b", "private")):
        with catalog.edit() as editor:
            change(editor)
        seen.append(sequence(client))
    assert seen == sorted(set(seen))


def test_the_sequence_ignores_the_clock_and_a_write_under_way(catalog, client, monkeypatch):
    store(catalog, iso("a"))
    before, later = sequence(client), moments.now() + 5000
    with catalog.edit():
        monkeypatch.setattr(moments, "now", lambda: later)
        assert sequence(client) == before


def test_the_sequence_tells_of_private_changes_only_those_who_may_read_them(catalog, client, user):
    owner = user("ana")
    store(catalog, iso("open"), iso("closed"), iso("closed later"), owner="ana")
    for name in ("closed", "closed later"):
        with catalog.edit() as editor:
            editor.set_visibility(name, "private")
    before = sequence(client)
    store(catalog, iso("secret"), iso("closed", "Edited in private"), owner="ana", private=True)
    assert sequence(client) == before < sequence(client, owner)
    with catalog.edit() as editor:
        editor.delete("secret")
    assert sequence(client) == before


@both_versions
def test_the_sequence_in_a_request_is_obeyed(catalog, client, version):
    store(catalog, iso("a"))
    current = sequence(client)
    same = capabilities(client, version, updateSequence=current)
    assert (same.get("version"), same.get("updateSequence"), sections(same)) == (version, str(current), [])
    assert "OperationsMetadata" in sections(capabilities(client, version, updateSequence=current - 1))
    for wrong, code in ((current + 1, "InvalidUpdateSequence"), ("soon", "InvalidParameterValue")):
        assert refusal(capabilities(client, version, updateSequence=wrong)) == (code, "updatesequence")
    body = f'<GetCapabilities xmlns="{etree.QName(same).namespace}" service="CSW" updateSequence="{current}"/>'
    assert sections(etree.fromstring(client.post("/csw", data=body).data)) == []


def test_without_the_database_there_is_no_sequence(catalog, client, monkeypatch):
    def fail(*_):
        raise StorageError("the database is away")

    monkeypatch.setattr(type(catalog), "view", fail)
    root = capabilities(client, updateSequence=0)
    assert root.get("updateSequence") is None and "OperationsMetadata" in sections(root)


def test_each_temporal_operator_and_operand_gives_its_answer(catalog, client):
    def found(name, operand):
        test = f"<fes:{name}><fes:ValueReference>csw:TemporalExtent</fes:ValueReference>{operand}</fes:{name}>"
        body = f"""<GetRecords xmlns="http://www.opengis.net/cat/csw/3.0" xmlns:fes="http://www.opengis.net/fes/2.0"
          xmlns:gml="http://www.opengis.net/gml" service="CSW" version="3.0.0"><Query typeNames="Record">
          <Constraint version="2.0.0"><fes:Filter>{test}</fes:Filter></Constraint></Query></GetRecords>"""
        return identifiers(client.post("/csw", data=body).data)

    years = {"early": ("1990", "1991"), "inside": ("2002", "2003"), "late": ("2020", "2021"), "same": ("2000", "2010")}
    store(catalog, *(iso(name, periods=[period]) for name, period in years.items()))
    period = "<gml:TimePeriod><gml:beginPosition>{}</gml:beginPosition><gml:endPosition>{}</gml:endPosition></gml:TimePeriod>"
    instant = "<gml:TimeInstant><gml:timePosition>2005-01-01</gml:timePosition></gml:TimeInstant>"
    root = capabilities(client, "3.0.0")
    answers = {
        one.get("name"): found(one.get("name"), period.format(2000, 2010)) for one in root.iter("{*}TemporalOperator")
    }
    assert [answers[name] for name in ("Before", "TEquals", "After")] == [["early"], ["same"], ["late"]]
    assert "During" in answers and found("During", period.format(2001, 2009)) == ["inside"]
    assert [one.get("name") for one in root.iter("{*}TemporalOperand")] == ["gml:TimeInstant", "gml:TimePeriod"]
    assert "gml" in root.nsmap and found("Before", instant) == ["early", "inside"]
