"""People, organisations and grants."""

from pygeoportal.plugin import Draft, Funding
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, Value, as_node
from pygeoportal_plugins.formats.schemaorg.things import identifiers_of, name_of, url_of

GRANTS = {"schema:Grant", "schema:MonetaryGrant"}
_PROJECTS = {"schema:Project", "schema:ResearchProject"}
_ROLES = {
    "schema:creator": "originator",
    "schema:author": "originator",
    "schema:publisher": "publisher",
    "schema:contributor": "contributor",
    "schema:editor": "editor",
    "schema:provider": "resourceProvider",
    "schema:producer": "contributor",
    "schema:sourceOrganization": "contributor",
    "schema:maintainer": "custodian",
    "schema:copyrightHolder": "rightsHolder",
    "schema:sponsor": "sponsor",
    "schema:contactPoint": "pointOfContact",
    "schema:accountablePerson": "pointOfContact",
}


def read_parties(dataset: Node, draft: Draft) -> None:
    for name, role in _ROLES.items():
        for value in dataset.values(name):
            node = as_node(value)
            # A Role repeats the property that leads to it.
            agents = node.values(name) or (node.values(*_ROLES) if "schema:Role" in node.types else [])
            stated = known_code(ROLES, node.first("schema:roleName")) if role == "contributor" else ""
            for agent in agents if agents and not name_of(node) else [value]:
                _add(stated or role, agent, draft)


def _add(role: str, agent: Value, draft: Draft) -> None:
    node = as_node(agent)
    name = name_of(agent) or " ".join(node.texts("schema:givenName", "schema:familyName"))
    if node.types & _PROJECTS:
        draft.record.projects.append(name)
        return
    employers = node.values("schema:affiliation", "schema:worksFor")[:1]
    is_author = isinstance(agent, Literal) and role == "originator" and len(name.split()) <= 3
    is_person = is_author or "schema:Person" in node.types or bool(employers or node.first("schema:familyName"))
    names = (name, next(map(name_of, employers), "")) if is_person else ("", name)
    known_as = [
        text
        for who in (node, *map(as_node, employers))
        for text in (who.text, *identifiers_of(who), *who.texts("schema:sameAs", "schema:url"))
    ]
    emails = [text for who in (node, *node.nodes("schema:contactPoint")) for text in who.texts("schema:email")]
    position, url = node.first("schema:jobTitle"), node.first("schema:url")
    draft.add_party(role, *names, next(iter(emails), ""), identifiers=known_as, position=position, url=url)


def read_funding(dataset: Node, draft: Draft) -> None:
    funding = draft.record.funding
    for grant in [
        *dataset.values("schema:funding"),
        *(one for one in dataset.nodes("schema:about") if one.types & GRANTS),
    ]:
        award, title = next(iter(identifiers_of(as_node(grant))), ""), draft.stated(name_of(grant))
        for funder in as_node(grant).values("schema:funder", "schema:sponsor") or [Node()]:
            found = Funding(name_of(funder), award, title, url_of(grant), _funder_id(funder))
            funding += [found] if found != Funding() else []
    named = {one.funder for one in funding}
    for funder in dataset.values("schema:funder"):
        if (name := name_of(funder)) and name not in named:
            funding.append(Funding(name, funder_id=_funder_id(funder)))


def _funder_id(funder: Value) -> str:
    node = as_node(funder)
    registered = (text for text in (node.text, *node.texts("schema:sameAs")) if "ror.org" in text or "10.13039" in text)
    return next(iter([*identifiers_of(node), *registered]), "")
