"""The people and organisations of a record in DCAT-AP."""

from pygeoportal.plugin import Funding, Party, Publication
from pygeoportal.plugin.codes import in_words
from pygeoportal_plugins.formats.dcat.writing_rdf import Node, reference
from pygeoportal_plugins.formats.output_values import address, email_of

_ROLES = "http://standards.iso.org/iso/19115/resources/Codelists/gml/CI_RoleCode.xml#"


def add_agents(resource: Node, publication: Publication) -> None:
    """There may be only one publisher. The others, like every role that has no property, are attributions."""
    record = publication.record
    publisher, authors = next((one for one in record.parties if one.role == "publisher"), None), record.author_parties
    if publisher:
        resource.add("dct:publisher", _agent(publisher))
    else:
        resource.add("dct:publisher", Node("foaf:Agent").add("foaf:name", publication.citation.publisher))
    resource.add("dct:creator", *map(_agent, authors))
    placed = {publisher, *authors}
    for party in record.parties:
        if party.role == "pointOfContact":
            resource.add("dcat:contactPoint", _card(party))
        elif party.role == "rightsHolder":
            resource.add("dct:rightsHolder", _agent(party))
        elif party not in placed:
            role = (
                Node("dcat:Role", _ROLES + party.role).add("rdfs:label", in_words(party.role)) if party.role else None
            )
            attribution = Node("prov:Attribution").add("prov:agent", _agent(party)).add("dcat:hadRole", role)
            resource.add("prov:qualifiedAttribution", attribution)
    resource.add("schema:funding", *map(_grant, record.funding))


def _agent(party: Party) -> Node:
    agent = Node("foaf:Agent", party.orcid if party.person else party.ror).add("foaf:name", party.name)
    agent.add("rdf:type", reference(f"http://xmlns.com/foaf/0.1/{'Person' if party.person else 'Organization'}"))
    agent.add("foaf:mbox", _mailbox(party)).add("foaf:workplaceHomepage", reference(address(party.url)))
    if party.person and party.organisation:
        agent.add("org:memberOf", Node("foaf:Organization", party.ror).add("foaf:name", party.organisation))
    return agent.add("schema:jobTitle", party.position)


def _card(party: Party) -> Node:
    kind = "Individual" if party.person else "Organization"
    card = Node("vcard:Kind").add("rdf:type", reference(f"http://www.w3.org/2006/vcard/ns#{kind}"))
    card.add("vcard:fn", party.name).add("vcard:organization-name", party.person and party.organisation)
    card.add("vcard:hasEmail", _mailbox(party)).add("vcard:hasURL", reference(address(party.url)))
    return card.add("vcard:title", party.position).add("vcard:hasUID", reference(party.orcid or party.ror))


def _mailbox(party: Party) -> Node | None:
    return reference(f"mailto:{email}") if (email := email_of(party)) else None


def _grant(funding: Funding) -> Node:
    """Its funder is in schema.org's terms too, since those who read a grant look for no others."""
    funder = Node("schema:Organization", address(funding.funder_id)).add("schema:name", funding.funder)
    funder.add("schema:identifier", funding.funder_id)
    grant = Node("schema:Grant").add("schema:identifier", funding.award).add("schema:name", funding.title)
    return grant.add("schema:url", reference(address(funding.url))).add("schema:funder", funder)
