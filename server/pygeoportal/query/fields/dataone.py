"""The further fields of DataONE's index. Only Solr's syntax knows them."""

import re
from collections.abc import Callable
from functools import lru_cache

from pygeoportal.model.entry import Entry
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Footprint
from pygeoportal.model.place.geohash import LETTERS, geohash
from pygeoportal.model.text import xml
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.links import Link
from pygeoportal.model.values.people import PersonalName, split_name
from pygeoportal.query.fields.field import Field, Kind, P, S, T, Unfilled, extra, several, single

TAXON_RANKS = ("kingdom", "phylum", "class", "order", "family", "genus", "species")
_GCMD = re.compile(r"gcmd|global change master", re.IGNORECASE)
# The index asks for one field of a whole batch and then for the next, so what fields share is kept that long.
_BATCH = 4096


@lru_cache(maxsize=_BATCH)
def _geohashes(boxes: tuple[Box, ...]) -> list[str]:
    return [geohash(*box.centre) for box in boxes]


@lru_cache(maxsize=64)
def _boxes_of(footprint: Footprint) -> tuple[Box, ...]:
    return tuple(footprint.all_boxes())


def _geohash_field(letters: int) -> Field:
    def get(entry: Entry) -> list[str]:
        footprint = entry.record.footprint
        whole = _geohashes(_boxes_of(footprint) if footprint.shapes else footprint.boxes)
        return [whole[0][:letters]] if len(whole) == 1 else list(dict.fromkeys(one[:letters] for one in whole))

    return several(f"geohash_{letters}", S, get, f"The geohash of each box's centre, to letter {letters}")


def _author_names(entry: Entry) -> list[PersonalName]:
    stated = entry.record.extras.get("authorLastName", ())
    return [split_name(party.person, stated) for party in entry.record.author_parties if party.person]


def _first_author(entry: Entry) -> PersonalName:
    parties = entry.record.author_parties
    return split_name(parties[0].person if parties else "", entry.record.extras.get("authorLastName", ()))


def _of_attributes(part: str) -> Callable[[Entry], list[str]]:
    return lambda entry: distinct(getattr(one, part) for one in entry.record.attributes)


def _attribute_texts(entry: Entry) -> list[str]:
    described = (" ".join(filter(None, (one.name, one.definition, one.unit))) for one in entry.record.attributes)
    return distinct([*described, *entry.record.extras.get("attributeLabel", ())]) or entry.record.attribute_names


def _of_funding(part: str) -> Callable[[Entry], list[str]]:
    return lambda entry: distinct(getattr(one, part) for one in entry.record.funding)


def _funding_texts(entry: Entry) -> list[str]:
    return distinct(" ".join(filter(None, (one.funder, one.award, one.title))) for one in entry.record.funding)


def _related(kind: str) -> Callable[[Entry], list[str]]:
    return lambda entry: distinct(one.target for one in entry.record.related if one.kind == kind)


def _service_links(entry: Entry) -> list[Link]:
    return [link for link in entry.record.links if link.role == "service"]


def _of_service(own: str, linked: str) -> Callable[[Entry], str]:
    """What a service's record says of itself, else what a data set's says of its first service."""
    return lambda entry: (
        getattr(entry.record, own)
        if entry.record.service
        else next(filter(None, (getattr(link, linked) for link in _service_links(entry))), "")
    )


def _endpoints(entry: Entry) -> list[str]:
    operations = entry.record.service.operations if entry.record.service else ()
    return distinct([*(url for one in operations for url in one.urls), *(link.url for link in _service_links(entry))])


def _data_url(entry: Entry) -> str:
    return next((link.url for link in entry.record.links if link.role == "download"), "")


def _gcmd_keywords(entry: Entry) -> list[str]:
    return distinct(one.text for one in entry.record.keyword_details if one.thesaurus and _GCMD.search(one.thesaurus))


def _yes_or_no(if_located: str, otherwise: str) -> Callable[[Entry], str]:
    return lambda e: "" if e.facts.format_type != "METADATA" else if_located if e.record.footprint else otherwise


@lru_cache(maxsize=_BATCH)
def _further_system_values(document: str) -> dict[str, list[str]]:
    # It is stored as text, so the encoding that it declares no longer holds.
    root = xml.parse(re.sub(r"^\W*<\?xml[^>]*>", "", document).encode())
    media_type, policy = xml.find(root, "mediaType"), xml.find(root, "replicationPolicy")
    properties = (f"{xml.attribute(one, 'name')} {xml.text_of(one)}" for one in xml.find_all(media_type, "property"))
    return {
        "mediaType": distinct([xml.attribute(media_type, "name")]),
        "mediaTypeProperty": distinct(properties),
        "replicationAllowed": distinct([xml.attribute(policy, "replicationAllowed")]),
        "numberReplicas": re.findall(r"^\d{1,9}$", xml.attribute(policy, "numberReplicas")),
        "preferredReplicationMN": xml.texts(policy, "preferredMemberNode"),
        "blockedReplicationMN": xml.texts(policy, "blockedMemberNode"),
        "replicationStatus": xml.texts(root, "replica/replicationStatus"),
    }


def _stated(name: str, about: str, kind: Kind = S, read: Callable[[str], object] | None = None) -> Field:
    """A value of the system metadata; several, if there is no way to `read` one."""

    def get(entry: Entry) -> object:
        if not entry.facts.system_xml:
            return None
        values = _further_system_values(entry.facts.system_xml)[name]
        return next(map(read, values), None) if read else values

    return Field(name, kind, get, about, multiple=read is None)


def _unfilled(names: str, kind: Kind, multiple: bool) -> list[Field]:
    return [Unfilled(name, kind, lambda entry: None, "", multiple) for name in names.split()]


# fmt: off
DATAONE = (
    *map(_geohash_field, range(1, LETTERS + 1)),
    several("site", T, lambda e: distinct([*e.record.extras.get("site", ()), *e.record.places]),
            "Descriptions and names of places", "siteText namedLocation"),
    single("isSpatial", S, _yes_or_no("Y", "N"), "Y if it has a footprint, else N"),
    single("noBoundingBox", S, _yes_or_no("N", "Y"), "The reverse"),
    *(extra(rank, "Taxa of this rank", kind=T) for rank in TAXON_RANKS),
    several("authorLastName", T, lambda e: distinct(name.surname for name in _author_names(e)), "Authors' surnames"),
    single("authorSurName", S, lambda e: _first_author(e).surname, "The first author's surname", "authorSurNameSort"),
    single("authorGivenName", S, lambda e: _first_author(e).given, "Their given names", "authorGivenNameSort"),
    several("attribute", P, _attribute_texts, "All that is said of each column; a facet lists their names"),
    extra("attributeLabel", "Labels of columns", kind=T),
    several("attributeDescription", P, _of_attributes("definition"), "Their definitions"),
    several("attributeUnit", T, _of_attributes("unit"), "Their units"),
    several("funding", T, _funding_texts, "Funders with their awards", "fundingText"),
    several("funderName", T, _of_funding("funder"), "Funders"),
    several("funderIdentifier", S, _of_funding("funder_id"), "Their identifiers"),
    several("awardNumber", S, _of_funding("award"), "Numbers of awards"),
    several("awardTitle", T, _of_funding("title"), "Their titles"),
    several("licenseUrl", S, lambda e: e.record.licence and distinct([e.record.licence.url]), "The licence's address"),
    several("gcmdKeyword", T, _gcmd_keywords, "Keywords of the Global Change Master Directory"),
    single("geoform", S, lambda e: next(iter(e.record.extras.get("geoform", ())), ""), "FGDC's form of presentation",
           "presentationCat"),
    several("isPartOf", S, _related("IsPartOf"), "What it says that it is part of"),
    several("hasPart", S, _related("HasPart"), "What it names as its parts"),
    single("dataUrl", S, _data_url, "The address of the first download"),
    single("isService", Kind.BOOLEAN, lambda e: bool(e.record.service or _service_links(e)),
           "Whether it is a service, or links to one"),
    single("serviceTitle", T, _of_service("title", "name"), "That service's name"),
    single("serviceDescription", P, _of_service("abstract", "description"), "Its description"),
    several("serviceEndpoint", S, _endpoints, "The addresses of services", "ogcUrl"),
    _stated("mediaType", "The media type that the system metadata state", read=str),
    _stated("mediaTypeProperty", "Its properties"),
    _stated("replicationAllowed", "Whether copies may be made", Kind.BOOLEAN, lambda text: text in ("true", "1")),
    _stated("numberReplicas", "How many are wanted", Kind.INTEGER, int),
    _stated("preferredReplicationMN", "The nodes preferred for them"),
    _stated("blockedReplicationMN", "The nodes barred from them"),
    _stated("replicationStatus", "The state of each copy"),
)
# DataONE's names for fields of our own.
OTHER_NAMES = {
    "text": "_text_",
    "id": "sku",
    "origin": "originText originator originatorText",
    "investigator": "investigatorText",
    "contactOrganization": "contactOrganizationText",
    "organisation": "relatedOrganizations",
    "keywords": "keywordsText",
    "keywordUri": "sem_annotation",
    "topicCategory": "topic topicText",
    "project": "projectText",
    "source": "sourceText",
    "instrument": "sensor sensorText",
    "attributeName": "parameter parameterText",
    "licence": "licenseName",
    "rights": "licenseNameText licenseDescription licenseDescriptionText",
    "couplingType": "serviceCoupling",
    "dateUploaded": "updateDate",
}
UNFILLED = (
    *_unfilled("label logo collectionQuery LTERSite decade fileID _root_", S, multiple=False),
    *_unfilled("""keyConcept term termText serviceInput serviceOutput orcid_sm sem_annotated_by sem_annotates
        sem_comment prov_wasDerivedFrom
        prov_wasGeneratedBy prov_wasInformedBy prov_used prov_generated prov_generatedByProgram
        prov_generatedByExecution prov_generatedByUser prov_usedByProgram prov_usedByExecution prov_usedByUser
        prov_wasExecutedByExecution prov_wasExecutedByUser prov_hasSources prov_hasDerivations prov_instanceOfClass
        """, S, multiple=True),
    *_unfilled("read_count_i insert_count_i _version_", Kind.INTEGER, multiple=False),
    *_unfilled("replicaVerifiedDate", Kind.DATE, multiple=True),
)
# fmt: on
