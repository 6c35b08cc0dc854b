"""The works that an FGDC document cites, and the DOI that is its own and not one of theirs."""

from pygeoportal.plugin import Draft, Relation, xml
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal.plugin.text import fold, is_placeholder
from pygeoportal.plugin.xml import Branch, Parent, find_all, first_text, texts
from pygeoportal_plugins.formats.free_text import addresses_in, doi_cited_with, dois_in

_CITED = (
    ("IsPartOf", "idinfo/citation/citeinfo/lworkcit/citeinfo"),
    ("References", "idinfo/crossref/citeinfo"),
    ("IsDerivedFrom", "dataqual/lineage/srcinfo/srccite/citeinfo"),
)


def stated(parent: Parent, path: str) -> list[str]:
    """The texts at a path, but for the placeholders that fill FGDC's many mandatory elements."""
    return [text for text in texts(parent, path) if not is_placeholder(text)]


def read_relations(root: Branch, citation: Branch, draft: Draft) -> None:
    related = draft.record.related
    for kind, path in _CITED:
        for work in find_all(root, path):
            title, target = next(iter(stated(work, "title")), ""), _address(work)
            # A source without an address is named well enough among the sources.
            if target or (title and kind != "IsDerivedFrom"):
                related.append(Relation(kind, target, title))
    for series in find_all(citation, "serinfo"):
        if (name := stated(series, "sername")) and not dois_in(xml.text_of(series)):
            related.append(Relation("IsPartOf", title=", ".join(name + stated(series, "issue"))))


def read_identifiers(root: Branch, citation: Branch, draft: Draft) -> None:
    """Call it once the title and the links are read."""
    record = draft.record
    identifiers = texts(root, "idinfo/datsetid") + texts(root, "mercury/DOI|doi|MD_Entry_id")
    for identifier in identifiers:
        if identifier != record.id or read_doi(identifier):
            draft.add_identifier(identifier)
    if any(map(read_doi, identifiers)):
        return
    claimed = [
        *(doi for text in texts(citation, "serinfo/issue") for doi in dois_in(text)),
        *(doi_cited_with(record.title, text) for text in texts(citation, "othercit")),
        *(read_doi(link.url) for link in record.links if link.role in ("page", "download")),
        *(_distributors_doi(record.title, text) for text in texts(root, "distinfo/resdesc")),
    ]
    if any(claimed):
        foreign = _foreign_dois(root, record.title)
        draft.add_identifier(next((doi for doi in claimed if doi and doi.lower() not in foreign), ""), "doi")


def _distributors_doi(title: str, text: str) -> str:
    """`resdesc` is the distributor's name for the data. ORNL cites them there, at times under another title."""
    dois = dois_in(text)
    return dois[0] if len(dois) == 1 and ". data set." in text.lower() else doi_cited_with(title, text)


def _foreign_dois(root: Branch, title: str) -> set[str]:
    """A data set often gives the DOI of its larger work as its own link. Some name themselves as that work."""
    works = (work for _, path in _CITED for work in find_all(root, path))
    others = (work for work in works if fold(first_text(work, "title")) != fold(title))
    return {doi.lower() for work in others for doi in dois_in(xml.text_of(work))}


def _address(work: xml.Element) -> str:
    addresses = [address for text in texts(work, "onlink") for address in addresses_in(text)]
    written = (doi_cited_with(first_text(work, "title"), text) for text in texts(work, "othercit"))
    doi = next(filter(None, (*map(read_doi, addresses), *dois_in(first_text(work, "serinfo/issue")), *written)), "")
    return doi_url(doi) or next(iter(addresses), "")
