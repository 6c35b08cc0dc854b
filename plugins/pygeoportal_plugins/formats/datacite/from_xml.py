"""DataCite XML in the shape of DataCite JSON, so that one reader serves both."""

from typing import Any

from pygeoportal.plugin import xml

_LISTS = (
    "creators titles subjects contributors dates alternateIdentifiers relatedIdentifiers relatedItems rightsList "
    "descriptions geoLocations fundingReferences"
).split()
_PROSE = ("description", "rights")
_RENAMED = {"creatorName": "name", "contributorName": "name", "nameIdentifier": "nameIdentifiers"}
# JSON keeps these as objects, where it moves the attributes of other elements up into their parent.
_OBJECTS = ("nameIdentifier", "affiliation", "title", "relatedItemIdentifier")


def fields_of(resource: xml.Element) -> dict[str, Any]:
    root = xml.Branch(resource)
    fields: dict[str, Any] = {name: [_object(one) for one in xml.find_all(root, f"{name}/*")] for name in _LISTS}
    # Before kernel 3.1 there was no list around the rights.
    fields["rightsList"] += map(_object, xml.find_all(root, "rights"))
    fields["types"] = [_object(one) for one in xml.find_all(root, "resourceType")]
    fields["publisher"] = [_object(one, "name") for one in xml.find_all(root, "publisher")]
    fields["identifier"] = [_object(one) for one in xml.find_all(root, "identifier")]
    fields |= {name: xml.texts(root, name) for name in ("publicationYear", "language", "version")}
    fields |= {name: xml.texts(root, f"{name}/*") for name in ("sizes", "formats")}
    return fields | {"updated": xml.attribute(resource, "lastMetadataUpdate")}


def _object(element: xml.Element, text_key: str = "") -> dict[str, Any]:
    name, found = xml.local_name(element), _attributes(element)
    if name in _PROSE:
        return found | {name: xml.prose_of(element)}
    if not len(element) or name in ("title", "subject"):
        return found | {text_key or name: xml.text_of(element)}
    for child in element:
        tag = xml.local_name(child)
        value: Any
        if tag == "titles":
            value = {"title": xml.first_text(child, "title")}
        elif len(child) or tag in _OBJECTS:
            value = _object(child, "name" if tag == "affiliation" else "")
        else:
            value, found = xml.text_of(child), _attributes(child) | found
        if isinstance(values := found.setdefault(_RENAMED.get(tag, tag), []), list):
            values.append(value)
    return found


def _attributes(element: xml.Element) -> dict[str, Any]:
    return {str(key).rpartition("}")[2].replace("URI", "Uri"): value for key, value in element.items()}
