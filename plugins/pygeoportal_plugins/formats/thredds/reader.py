"""A record for a THREDDS catalogue, and one for each of its data sets."""

from collections.abc import Iterator

from pygeoportal.plugin import (
    Attribute,
    DateKind,
    Document,
    Draft,
    Format,
    Funding,
    Keyword,
    Part,
    Relation,
    Service,
    resolved,
)
from pygeoportal.plugin.codes import ROLES, known_code, read_doi
from pygeoportal.plugin.text import distinct, is_safe
from pygeoportal.plugin.xml import Element, attribute, find, find_all, first_text, local_name, prose_of, text_of, texts
from pygeoportal_plugins.formats.free_text import funding_in
from pygeoportal_plugins.formats.thredds.coverage import add_coverage, add_time_coverage
from pygeoportal_plugins.formats.thredds.datasets import Chooser, Dataset, Place
from pygeoportal_plugins.formats.thredds.links import add_access_links, simple_services
from pygeoportal_plugins.formats.thredds.stored import Catalog, Parent, added, is_catalog

_DATE_KINDS: dict[str, DateKind] = {"created": "created", "issued": "issued", "available": "issued"}


class ThreddsCatalog(Format):
    title = "THREDDS"
    syntaxes = ("xml",)

    def accepts(self, document: Document) -> bool:
        return is_catalog(document.element)

    def split(self, document: Document) -> Iterator[Part] | None:
        return None if added(document.root, "record") else _parts(Catalog(document.root))

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        catalog, dataset = Catalog(root), find(root, "dataset")
        record.id = added(root, "id")
        if dataset is not None:
            _read_metadata(dataset, catalog, draft)
        if added(root, "record") == "catalog":
            record.title, record.type = added(root, "title"), "service"
            record.service = Service("THREDDS")
            offered = (one for service in find_all(root, "service") for one in simple_services(service))
            record.keywords += [kind for one in offered if (kind := attribute(one, "serviceType")) != "Resolver"]
            draft.add_link(catalog.base, "THREDDS:Catalog", "THREDDS catalogue", role="service")
        elif dataset is not None:
            _read_dataset(dataset, catalog, draft)
        if (page := added(root, "page")) != catalog.base or record.type != "service":
            draft.add_link(page, "WWW:LINK", "Page in the THREDDS catalogue", role="page")


def _parts(catalog: Catalog) -> Iterator[Part]:
    """The catalogue's own record tells of what gives none."""
    passed: dict[str, list[str]] = {}
    chooser = Chooser(True, lambda what, name: passed.setdefault(what, []).append(name))
    for found in chooser.choose(catalog, Place(Parent(title=catalog.title))):
        if isinstance(found, Dataset):
            yield Part(found.key, found.content)
        else:
            chooser.pass_over("references to other catalogues, which only a harvest follows", found.url)
    warnings = tuple(f"{len(names)} passed over, as {what}" for what, names in passed.items())
    yield Part("catalogue", catalog.stored(""), warnings)


def _read_dataset(dataset: Element, catalog: Catalog, draft: Draft) -> None:
    record, root = draft.record, catalog.root
    name = attribute(dataset, "name")
    record.title, record.type = added(root, "title") or name, "dataset"
    record.alternative_titles = [text for text in (name, *record.alternative_titles) if text != record.title]
    record.parent_id = added(root, "parent")
    record.is_item = added(root, "record") == "granule" and bool(record.parent_id)
    if record.parent_id or added(root, "parentTitle"):
        record.related.append(Relation("IsPartOf", record.parent_id, added(root, "parentTitle")))
    draft.add_identifier(attribute(dataset, "ID"), first_text(dataset, "authority"))
    add_access_links(draft, catalog, dataset)


def _read_metadata(dataset: Element, catalog: Catalog, draft: Draft) -> None:
    """The nearest comes first, and for a coverage or a format it alone counts."""
    record = draft.record
    _read_documentation(dataset, draft)
    _read_parties(dataset, draft)
    _read_dates(dataset, draft)
    for keyword in find_all(dataset, "keyword"):
        draft.add_keyword(Keyword(text_of(keyword), thesaurus=attribute(keyword, "vocabulary")))
    record.projects += texts(dataset, "project")
    record.keywords += texts(dataset, "dataType")[:1]
    record.data_formats += texts(dataset, "dataFormat")[:1]
    for variable in find_all(dataset, "variables/variable"):
        meaning = text_of(variable) or attribute(variable, "vocabulary_name")
        record.attributes.append(Attribute(attribute(variable, "name"), meaning, attribute(variable, "units")))
    for coverage in find_all(dataset, "geospatialCoverage")[:1]:
        add_coverage(draft, coverage)
    for coverage in find_all(dataset, "timeCoverage")[:1]:
        add_time_coverage(draft, coverage)
    for one in find_all(dataset, "documentation|metadata|variables|variableMap") + find_all(dataset, "*/variableMap"):
        if (href := attribute(one, "href")) and is_safe(url := resolved(catalog.base, href)):
            draft.add_link(url, name=attribute(one, "title") or local_name(one), role="documentation")
    for one in find_all(dataset, "property"):
        record.text += f" {attribute(one, 'value')}"
        if "doi" in attribute(one, "name").lower() and (doi := read_doi(attribute(one, "value"))):
            draft.add_identifier(doi, "doi")


def _read_documentation(dataset: Element, draft: Draft) -> None:
    record, summaries, history, others = draft.record, list[str](), list[str](), list[str]()
    homes = {"summary": summaries, "abstract": summaries, "history": history, "processing_level": history}
    homes |= {"rights": record.rights, "title": record.alternative_titles}
    for one in find_all(dataset, "documentation"):
        kind, text = attribute(one, "type"), prose_of(one)
        if text and kind.lower() == "funding":
            record.funding += funding_in(text) or [Funding(title=text)]
        elif text and kind.lower() in homes:
            homes[kind.lower()].append(text)
        elif text:
            others.append(f"{kind}: {text}" if kind else text)
    record.abstract, record.lineage = "\n\n".join(distinct(summaries + others)), "\n\n".join(distinct(history))


def _read_parties(dataset: Element, draft: Draft) -> None:
    for name, role in (("creator", "originator"), ("publisher", "publisher")):
        for party in find_all(dataset, name):
            email, url = (attribute(find(party, "contact"), part) for part in ("email", "url"))
            # Some give the address of a contact form as their email.
            email, url = (email, url) if "@" in email else ("", url or (email if is_safe(email) else ""))
            draft.add_party(role, organisation=first_text(party, "name"), email=email, url=url)
    for party in find_all(dataset, "contributor"):
        draft.add_party(known_code(ROLES, attribute(party, "role")) or "contributor", text_of(party))


def _read_dates(dataset: Element, draft: Draft) -> None:
    # A record goes by its last date of a kind.
    for date in reversed(find_all(dataset, "date")):
        kind, text = attribute(date, "type"), text_of(date)
        if kind == "metadataCreated":
            draft.set_modified(text)
        elif kind in _DATE_KINDS:
            draft.add_date(_DATE_KINDS[kind], text)
        else:
            draft.add_date("other", text, "revision" if kind == "modified" else kind)
