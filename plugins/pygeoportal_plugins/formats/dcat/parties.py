"""Agents in FOAF's terms, and contacts in vCard's."""

import re

from pygeoportal.plugin import Draft
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal_plugins.formats.dcat.labels import address, code, label, text_in
from pygeoportal_plugins.formats.linked_data.graph import Node, Value, as_node

_ROLES = {
    "dct:creator": "originator",
    "dc:creator": "originator",
    "dct:publisher": "publisher",
    "dc:publisher": "publisher",
    "dct:contributor": "contributor",
    "dct:rightsHolder": "owner",
    "dcat:contactPoint": "pointOfContact",
    "adms:contactPoint": "pointOfContact",
    "dcatde:maintainer": "custodian",
    "dcatde:originator": "originator",
    **{f"geodcatap:{role}": role for role in sorted(ROLES)},
}
_NAMING_ADDRESS = re.compile(r"/corporate-body/\w+$|/organi[sz]ations?/[^/]*%20[^/]*$")
_PERSONS = {"foaf:Person", "vcard:Individual", "prov:Person"}
_EMPLOYERS = ("vcard:organization-name", "vcard:organisation-name", "org:memberOf", "vcard:org")


def read_parties(resource: Node, draft: Draft) -> None:
    for name, role in _ROLES.items():
        for agent in resource.values(name):
            _add(role, agent, draft)
    for attribution in resource.nodes("prov:qualifiedAttribution"):
        role = known_code(ROLES, *map(code, attribution.values("dcat:hadRole", "dct:type", "prov:hadRole")))
        for agent in attribution.values("prov:agent"):
            _add(role or "contributor", agent, draft)
    for project in resource.nodes("prov:wasGeneratedBy"):
        draft.record.projects += filter(None, [label(project, draft.record.language)])


def _name(agent: Value, language: str) -> str:
    node = as_node(agent)
    parts = [node.first("foaf:givenName", "vcard:given-name"), node.first("foaf:familyName", "vcard:family-name")]
    name = text_in(node, language, "foaf:name", "vcard:fn") or label(agent, language) or " ".join(parts).strip()
    return name or text_in(node, language, *_EMPLOYERS[:2])


def _contact(node: Node, *names: str) -> str:
    return next((as_node(one).first("vcard:hasValue") or one.text for one in node.values(*names)), "")


def _add(role: str, agent: Value, draft: Draft) -> None:
    node, language = as_node(agent), draft.record.language
    name = _name(agent, language)
    employer = next(filter(None, (_name(one, language) for one in node.values(*_EMPLOYERS))), "")
    email = _contact(node, "vcard:hasEmail", "foaf:mbox", "vcard:email")
    is_person = bool(node.types & _PERSONS) or "orcid.org" in agent.text or bool(employer and employer != name)
    name = name or employer or email.removeprefix("mailto:") or _name_in_address(agent)
    names = (name, employer if employer != name else "") if is_person else ("", name)
    url = _contact(node, "foaf:homepage", "foaf:workplaceHomepage", "vcard:hasURL")
    known_as = [one for who in (node, *node.nodes(*_EMPLOYERS)) for one in (who.text, *_identifiers(who))]
    position = text_in(node, language, "vcard:title", "vcard:role", "schema:jobTitle")
    draft.add_party(role, *names, email, identifiers=known_as, position=position, url=url)


def _name_in_address(agent: Value) -> str:
    """For an agent of which nothing else is said."""
    return code(agent) if _NAMING_ADDRESS.search(agent.text) else address(agent)


def _identifiers(agent: Node) -> list[str]:
    return agent.texts("dct:identifier", "owl:sameAs", "vcard:hasUID")
