"""The works that an EML resource cites, and the DOI that is its own and not one of theirs."""

import re

from pygeoportal.plugin import Relation, xml
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal.plugin.text import clean
from pygeoportal.plugin.xml import find, find_all, first_text, texts
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.free_text import addresses_in, doi_cited_with, dois_in

_CITED = (
    ("References", "literatureCited"),
    ("References", "literatureCited/citation"),
    ("IsCitedBy", "usageCitation"),
    ("IsDescribedBy", "referencePublication"),
)
_IN_STEPS = (("References", "citation"), ("IsDerivedFrom", "dataSource"))
_ABOUT_A_PAPER = re.compile(r"\b(?:article|paper|publication|journal|manuscript|report|source)\b", re.I)
_BIBTEX_FIELD = re.compile(r"""\b(title|doi|url)\s*=\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|"([^"]*)")""", re.I)


def read_relations(package: DataPackage, steps: list[xml.Element]) -> None:
    record = package.draft.record
    works = [(kind, work) for kind, path in _CITED for work in package.find_all(package.resource, path)]
    works += [(kind, work) for step in steps for kind, path in _IN_STEPS for work in package.find_all(step, path)]
    found = [Relation("IsPartOf", title=series) for series in texts(package.resource, "series")]
    for kind, work in works:
        found.append(Relation(kind, _address(work), package.text(work, "title")))
        found += [_from_bibtex(kind, entry) for entry in re.split(r"@\w+\s*\{", " ".join(texts(work, "bibtex")))]
    for work in find_all(package.gbif, "bibliography/citation"):
        text, identifier = xml.text_of(work), xml.attribute(work, "identifier")
        found.append(Relation("References", _best([identifier, *dois_in(text)]), text))
    found += [Relation("IsNewVersionOf", target) for target in texts(package.gbif, "replaces")]
    record.related += [relation for relation in found if relation.target or relation.title]
    record.sources += [one.title or one.target for one in record.related if one.kind == "IsDerivedFrom"]


def _address(work: xml.Element) -> str:
    identifiers = texts(work, "alternateIdentifier")
    # Before 2.2, a citation had no place for a DOI.
    dois = dois_in(" ".join(identifiers + texts(work, "*/publicationPlace")))
    return _best([*dois, *texts(work, "distribution/online/url"), *addresses_in(" ".join(identifiers))])


def _best(addresses: list[str]) -> str:
    return next(filter(None, (*(doi_url(read_doi(address)) for address in addresses), *addresses)), "")


def _from_bibtex(kind: str, entry: str) -> Relation:
    written = _BIBTEX_FIELD.findall(entry)
    fields = {name.lower(): clean(re.sub("[{}]", "", braced or quoted)) for name, braced, quoted in written}
    return Relation(kind, _best([read_doi(fields.get("doi", "")), fields.get("url", "")]), fields.get("title", ""))


def read_identifiers(package: DataPackage) -> None:
    """Call it once the title and the relations are read."""
    draft, record = package.draft, package.draft.record
    record.doi = read_doi(record.id)
    for identifier in find_all(package.resource, "alternateIdentifier"):
        draft.add_identifier(xml.text_of(identifier), xml.attribute(identifier, "system"))
    if record.doi or any(read_doi(identifier.value) for identifier in record.identifiers):
        return
    citation = find(package.gbif, "citation")
    claimed = [read_doi(xml.attribute(citation, "identifier")), doi_cited_with(record.title, xml.text_of(citation))]
    for distribution in package.find_all(package.resource, "distribution"):
        for online in find_all(distribution, "online"):
            # A citation's own address is that of a paper.
            if record.type == "citation" or not _ABOUT_A_PAPER.search(first_text(online, "onlineDescription")):
                claimed += map(read_doi, texts(online, "url"))
    foreign = {read_doi(relation.target).lower() for relation in record.related}
    draft.add_identifier(next((doi for doi in claimed if doi and doi.lower() not in foreign), ""), "doi")
