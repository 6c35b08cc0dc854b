"""DataCite XML."""

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.xml import NAMESPACES, Element, add, new_root


class DataCite(Writer):
    name = "datacite"
    media_type = "application/xml"
    title = "DataCite"
    namespace = NAMESPACES["datacite"]
    protocols = ()

    def write(self, publication: Publication) -> Element:
        citation = publication.citation
        root, record = new_root("datacite:resource", "=datacite"), citation.record

        def put(parent: Element, path: str, text: object = None, **attributes: object) -> Element:
            return add(parent, "/".join(f"datacite:{step}" for step in path.split("/")), text, **attributes)

        put(root, "identifier", citation.doi or publication.id, identifierType="DOI" if citation.doi else "Other")
        creators = put(root, "creators")
        for name in record.authors or [citation.publisher]:
            put(creators, "creator/creatorName", name)
        put(root, "titles/title", citation.title)
        put(root, "publisher", citation.publisher)
        put(root, "publicationYear", f"{citation.year:04}" if citation.year and citation.year > 0 else "0000")
        put(root, "resourceType", record.type, resourceTypeGeneral="Service" if record.type == "service" else "Dataset")
        subjects = put(root, "subjects")
        for word in record.keywords:
            put(subjects, "subject", word)
        if citation.url:
            put(root, "alternateIdentifiers/alternateIdentifier", citation.url, alternateIdentifierType="URL")
        if citation.version is not None:
            put(root, "version", citation.version)
        if record.abstract:
            put(root, "descriptions/description", record.abstract, descriptionType="Abstract")
        places = put(root, "geoLocations")
        for west, south, east, north in record.footprint.all_boxes():
            box = put(places, "geoLocation/geoLocationBox")
            put(box, "westBoundLongitude", west)
            put(box, "eastBoundLongitude", east)
            put(box, "southBoundLatitude", south)
            put(box, "northBoundLatitude", north)
        return root
