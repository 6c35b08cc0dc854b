"""Real INSPIRE records are found by what they say, and are served as valid as they came."""

from collections import defaultdict
from contextlib import closing

import pytest
from lxml import etree

from capabilities_support import VERSIONS, capabilities, listed, texts, validator
from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import get_records, iso, like, operator, store

GMD = "http://www.isotc211.org/2005/gmd"
V2 = {"service": "CSW", "version": "2.0.2"}
ABOUT, RESULT = "identificationInfo/*", "DQ_ConformanceResult"
CONSTRAINTS, CITED = f"{ABOUT}/resourceConstraints/*", f"{RESULT}/specification/*"
# Where a document states each of them.
ADDITIONAL = {
    "Degree": f"{RESULT}/pass/*",
    "SpecificationTitle": f"{CITED}/title/*",
    "SpecificationDate": f"{CITED}/date/*/date/*",
    "SpecificationDateType": f"{CITED}/date/*/dateType/*",
    "AccessConstraints": f"{CONSTRAINTS}/accessConstraints/*",
    "OtherConstraints": f"{CONSTRAINTS}/otherConstraints/*",
    "Classification": f"{CONSTRAINTS}/classification/*",
    "ConditionApplyingToAccessAndUse": f"{CONSTRAINTS}/useLimitation/*",
    "Lineage": "LI_Lineage/statement/*",
    "ResponsiblePartyRole": f"{ABOUT}/pointOfContact/*/role/*",
}
OF_THE_PROFILE = {
    "Title": f"{ABOUT}/citation/*/title/*",
    "Abstract": f"{ABOUT}/abstract/*",
    "Subject": "MD_Keywords/keyword/*",
    "TopicCategory": f"{ABOUT}/topicCategory/*",
    "ServiceType": f"{ABOUT}/serviceType/*",
    "Denominator": "MD_Resolution/equivalentScale/*/denominator/*",
    "DistanceValue": "MD_Resolution/distance/*",
    "OrganisationName": f"{ABOUT}/pointOfContact/*/organisationName/*",
    "ResourceIdentifier": f"{ABOUT}/citation/*/identifier/*/code/*",
    "Type": "MD_Metadata/hierarchyLevel/*",
    "Language": "MD_Metadata/language/*",
}


@pytest.fixture(scope="module")
def documents(real_documents):
    """By identifier."""
    roots = (etree.fromstring(content) for name, content in real_documents.items() if name.startswith("inspire-"))
    return {texts(root, "fileIdentifier/*")[0].strip(): root for root in roots}


@pytest.fixture(scope="module")
def service(documents, tmp_path_factory):
    with closing(Catalog(tmp_path_factory.mktemp("inspire"), Settings(inspire={"enabled": True}))) as catalog:
        store(catalog, *map(etree.tostring, documents.values()))
        yield create_app(catalog).test_client()


def stated(root, path):
    steps = "/".join(step if step == "*" else f"*[local-name()='{step}']" for step in path.split("/"))
    values = (" ".join((one.get("codeListValue") or one.text or "").split()) for one in root.xpath(f"//{steps}"))
    return set(filter(None, values))


def names_in(response):
    assert b"Exception" not in response.data[:500], response.text
    return [record.findtext("{*}identifier") for record in etree.fromstring(response.data).find("{*}SearchResults")]


def found(client, test):
    return set(names_in(client.post("/csw", data=get_records(test))))


def asking_for(name, value):
    """Long texts are tidied or joined as they are read, so they are asked for by their first words."""
    if name in ("Abstract", "Lineage"):
        return like(name, f"%{'%'.join(value.split()[:6])}%")
    return operator("EqualTo", name, value)


def served(service, name, address="/csw"):
    asked = {**V2, "request": "GetRecordById", "id": name, "outputSchema": GMD, "elementSetName": "full"}
    return etree.fromstring(etree.tostring(etree.fromstring(service.get(address, query_string=asked).data)[0]))


@pytest.mark.parametrize("version", VERSIONS)
def test_the_queryables_are_advertised_by_their_plain_names_and_all_are_known(service, version):
    root = capabilities(service, version)
    additional, profile = listed(root, "AdditionalQueryables"), listed(root, "SupportedISOQueryables")
    assert set(ADDITIONAL) <= set(additional) and set(OF_THE_PROFILE) <= set(profile)
    for name in additional + profile:
        found(service, f"<ogc:PropertyIsNull><ogc:PropertyName>{name}</ogc:PropertyName></ogc:PropertyIsNull>")


@pytest.mark.parametrize(("name", "path"), (ADDITIONAL | OF_THE_PROFILE).items())
def test_a_record_is_found_by_each_value_that_it_states(service, documents, name, path):
    holders = defaultdict(set)
    for identifier, root in documents.items():
        for value in stated(root, path):
            holders[value].add(identifier)
    answers = {value: found(service, asking_for(name, value)) for value in holders}
    assert {value: missed for value in holders if (missed := holders[value] - answers[value])} == {}
    assert any(answer != set(documents) for answer in answers.values())


def test_records_with_several_specification_dates_are_paged_once_each_and_match_patterns(service, documents):
    order = "<ogc:SortBy><ogc:SortProperty><ogc:PropertyName>SpecificationDate</ogc:PropertyName></ogc:SortProperty></ogc:SortBy>"
    pages = (get_records(sort=order, startPosition=start, maxRecords=2) for start in range(1, len(documents) + 1, 2))
    assert sorted(name for page in pages for name in names_in(service.post("/csw", data=page))) == sorted(documents)
    exact = found(service, operator("EqualTo", "SpecificationDate", "2010-12-08"))
    assert exact and found(service, like("SpecificationDate", "2010-12-08%")) == exact


def test_conditions_of_use_are_found_among_the_other_constraints_and_limits_on_access_are_not(catalog, client):
    def constraints(kind, text):
        return f"""<resourceConstraints><MD_LegalConstraints><{kind}><MD_RestrictionCode codeListValue="otherRestrictions"/>
          </{kind}><otherConstraints><gco:CharacterString>{text}</gco:CharacterString></otherConstraints>
          </MD_LegalConstraints></resourceConstraints>"""

    both = constraints("useConstraints", "Name the source") + constraints("accessConstraints", "Staff alone")
    store(catalog, iso("a").replace(b"<extent>", f"{both}<extent>".encode(), 1))
    assert found(client, like("ConditionApplyingToAccessAndUse", "%the source%")) == {"a"}
    assert found(client, like("ConditionApplyingToAccessAndUse", "%staff%")) == set()


def test_a_language_narrows_the_records_only_as_a_constraint(service, documents):
    def languages(**parameters):
        asked = {**V2, "request": "GetRecords", "typeNames": "csw:Record", "resultType": "results", "maxRecords": 99}
        answer = service.get("/csw", query_string={**asked, "constraintLanguage": "CQL_TEXT", **parameters})
        return {code for name in names_in(answer) for code in stated(documents[name], OF_THE_PROFILE["Language"])}

    assert {"dut", "fre", "ger"} <= languages()
    assert languages(constraint="language = 'fre'") == {"fre"}
    assert languages(constraint="language = 'zzz'") == set()


def test_every_record_comes_as_iso_with_its_kind_of_resource(service, documents):
    answer = etree.fromstring(service.post("/csw", data=get_records(element_set="full", outputSchema=GMD)).data)
    records = answer.find("{*}SearchResults")
    assert [record.tag for record in records] == [f"{{{GMD}}}MD_Metadata"] * len(documents)
    kinds = {record.find("{*}hierarchyLevel/*").get("codeListValue") for record in records}
    assert {"dataset", "service"} <= kinds <= {"dataset", "series", "service"}


def facts(root):
    """Each text and attribute at its path, in order."""
    return [
        (
            [etree.QName(one).localname for one in (element, *element.iterancestors())],
            "".join(element.xpath("text()")).strip(),
            {
                etree.QName(key).localname: value.rpartition(":")[2] if key.endswith("}type") else value
                for key, value in element.items()
            },
        )
        for element in root.iterdescendants("*")
    ]


def test_a_valid_record_is_served_valid_and_says_exactly_the_same(service, documents, schemas):
    of_2006 = validator(schemas, "iso/19139/20060504/gmx/gmx.xsd", "iso/19139/20060504/srv/srv.xsd")
    of_2007 = validator(schemas, "iso/19139/20070417/gmx/gmx.xsd")
    valid = {name: root for name, root in documents.items() if of_2006.validate(root) or of_2007.validate(root)}
    assert len(valid) > 15
    for name, root in valid.items():
        of_2006.assertValid(answer := served(service, name))
        assert facts(answer) == facts(root), name
