"""The Ecological Metadata Language, 2.0.0 to 2.2.0, with GBIF's profile."""

import re

from pygeoportal.plugin import Document, DocumentError, Draft, Format, Licence, xml
from pygeoportal.plugin.codes import known_licence
from pygeoportal.plugin.editing import DocumentEditor
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.xml import find, find_all, first_text, texts
from pygeoportal_plugins.formats.eml.access import read_rules
from pygeoportal_plugins.formats.eml.citations import read_identifiers, read_relations
from pygeoportal_plugins.formats.eml.coverage import read_coverage
from pygeoportal_plugins.formats.eml.editor import EmlEditor
from pygeoportal_plugins.formats.eml.entities import read_entities
from pygeoportal_plugins.formats.eml.keywords import read_keywords
from pygeoportal_plugins.formats.eml.methods import find_steps, read_lineage
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.eml.parties import read_parties, read_projects
from pygeoportal_plugins.formats.eml.texts import declared_language, languages_in, line, own_text, prose

# Maintenance is free text: only an opening that says nothing else is a status.
_STATUS = re.compile(
    r"(?:(?:status|progress|(?:data collection|sampling|(?:this|the) (?:study|data ?set)|this) is(?: an?)?)\W+)?"
    r"(on-?going|completed?)(?:$|\s*[.;:,(-]| (?:update|data ?set|study)\b)",
    re.I,
)


class Eml(Format):
    def document_editor(self) -> DocumentEditor:
        return EmlEditor()

    def accepts(self, document: Document) -> bool:
        return document.root_name == "eml"

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        resource = find(root, "dataset|citation|software|protocol")
        if resource is None:
            raise DocumentError("the EML document has no dataset, citation, software or protocol")
        record.format_id, record.id = document.root_namespace, xml.attribute(root, "packageId")
        record.type = xml.local_name(resource)
        package = DataPackage(root, resource, draft)
        steps = find_steps(package)
        _read_titles(package)
        _read_description(package)
        _read_rights(package)
        read_keywords(package)
        read_parties(package)
        read_projects(package)
        read_entities(package)
        read_coverage(package)
        read_lineage(package, steps)
        read_relations(package, steps)
        read_identifiers(package)
        record.rules = read_rules(package.find_all(root, "access") + package.find_all(resource, "access"))
        # Data held inline are not metadata, and may have stricter rules of their own.
        for inline in list(xml.descendants(root, "inline", "access")):
            inline.clear()


def _read_titles(package: DataPackage) -> None:
    """A translation is a `value` in a title or, in GBIF's profile, a further title."""
    record, elements = package.draft.record, find_all(package.resource, "title")
    by_language: dict[str, str] = {}
    for element in elements:
        for language in (*languages_in([element]), declared_language(element) or package.language):
            by_language[language] = by_language.get(language) or line(element, language)
    titles = distinct([*map(own_text, elements), *texts(package.resource, "title/value")])
    record.title = by_language.get(package.language) or next(iter(titles), "")
    others = titles + texts(package.resource, "shortName")
    record.alternative_titles = [title for title in others if title != record.title]
    for language in filter(None, by_language):
        package.draft.add_translation(language, title=by_language[language])


def _read_description(package: DataPackage) -> None:
    draft, record, resource = package.draft, package.draft.record, package.resource
    record.language, record.data_languages = package.language, package.data_languages
    record.edition = first_text(resource, "version")
    abstract, purpose = find_all(resource, "abstract"), find_all(resource, "purpose")
    record.abstract, record.purpose = prose(abstract, package.language), prose(purpose, package.language)
    for name, elements in (("abstract", abstract), ("purpose", purpose)):
        for language in languages_in(elements):
            draft.add_translation(language, **{name: prose(elements, language)})
    # The second is where Harvard Forest's documents have it.
    progress = texts(resource, "maintenance/description")
    progress += texts(package.root, "additionalMetadata/metadata/additionalClassifications/status")
    for said in filter(None, map(_STATUS.match, progress)):
        draft.set_status(said[1])
    draft.set_update_frequency(first_text(resource, "maintenance/maintenanceUpdateFrequency"))
    for date in find_all(resource, "pubDate"):
        draft.add_date("issued", xml.text_of(date))
    draft.set_modified(first_text(package.gbif, "dateStamp"))


def _read_rights(package: DataPackage) -> None:
    draft, record, resource = package.draft, package.draft.record, package.resource
    for licensed in find_all(resource, "licensed"):
        name, url, spdx = (first_text(licensed, part) for part in ("licenseName", "url", "identifier"))
        if known_licence(spdx):
            draft.add_licence(spdx, url)
        elif spdx and not (record.licence or known_licence(name) or known_licence(url)):
            record.licence = Licence(name or spdx, url, spdx)
        else:
            draft.add_licence(name, url)
    # Of software.
    draft.add_licence(first_text(resource, "license"), first_text(resource, "licenseURL"))
    record.rights += [prose([text], package.language) for text in find_all(resource, "intellectualRights")]
