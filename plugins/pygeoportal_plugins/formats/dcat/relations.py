"""Other resources that a record names."""

from pygeoportal.plugin import Draft, Identifier, Relation, Service
from pygeoportal_plugins.formats.dcat.distributions import protocol_of
from pygeoportal_plugins.formats.dcat.labels import address, code, label
from pygeoportal_plugins.formats.linked_data.graph import Node, Value, as_node

RELATIONS = {
    "dcat:inSeries": "IsPartOf",
    "dct:isPartOf": "IsPartOf",
    "dct:hasPart": "HasPart",
    "dct:source": "IsDerivedFrom",
    "prov:wasDerivedFrom": "IsDerivedFrom",
    "dct:references": "References",
    "dct:isReferencedBy": "IsReferencedBy",
    "dct:hasVersion": "HasVersion",
    "dcat:hasVersion": "HasVersion",
    "http://purl.org/pav/hasVersion": "HasVersion",
    "dct:isVersionOf": "IsVersionOf",
    "dcat:isVersionOf": "IsVersionOf",
    "dcat:previousVersion": "IsNewVersionOf",
    "dct:replaces": "Obsoletes",
    "dct:isReplacedBy": "IsObsoletedBy",
    "dct:requires": "Requires",
    "dct:isRequiredBy": "IsRequiredBy",
    "dct:relation": "",
}
_KINDS = {kind.lower(): kind for kind in RELATIONS.values()}


def read_relations(resource: Node, draft: Draft) -> None:
    record = draft.record
    related = [(kind, value) for name, kind in RELATIONS.items() for value in resource.values(name)]
    for one in resource.nodes("dcat:qualifiedRelation"):
        kind = next((_KINDS.get(code(role).lower(), "") for role in one.values("dcat:hadRole")), "")
        related += [(kind, value) for value in one.values("dct:relation")]
    for kind, value in related:
        target, title = address(value) or _identifier(value), label(value, record.language)
        if target == title:
            target, title = ("", title) if " " in title else (target, "")
        if target or title:
            record.related.append(Relation(kind, target, title))
            (record.sources if kind == "IsDerivedFrom" else record.relations).append(target or title)
    record.parent_id = next(map(_identifier, resource.values("dcat:inSeries", "dct:isPartOf")), "")
    if "dcat:DataService" in resource.types:
        served = [Identifier(_identifier(one), url=address(one)) for one in resource.values("dcat:servesDataset")]
        kind = next(map(code, resource.values("geodcatap:serviceType")), "") or protocol_of(resource)
        versions = resource.texts("schema:version") if resource.values("geodcatap:serviceType") else []
        record.service = Service(kind, tuple(versions), operates_on=tuple(one for one in served if one.value))


def _identifier(value: Value) -> str:
    """As that resource's own record would have it."""
    return as_node(value).first("dct:identifier") or value.text
