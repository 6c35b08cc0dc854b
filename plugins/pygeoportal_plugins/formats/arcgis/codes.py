"""ISO's code lists, which ArcGIS writes as numbers from `001`."""

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.codes import known_code
from pygeoportal.plugin.text import quoted

_LISTS = {
    "RoleCd": "resourceProvider custodian owner user distributor originator pointOfContact principalInvestigator "
    "processor publisher author collaborator editor mediator rightsHolder",
    "ProgCd": "completed historicalArchive obsolete onGoing planned required underDevelopment proposed",
    "TopicCatCd": "farming biota boundaries climatologyMeteorologyAtmosphere economy elevation environment "
    "geoscientificInformation health imageryBaseMapsEarthCover intelligenceMilitary inlandWaters location oceans "
    "planningCadastre society structure transportation utilitiesCommunication",
    "ScopeCd": "attribute attributeType collectionHardware collectionSession dataset series nonGeographicDataset "
    "dimensionGroup feature featureType propertyType fieldSession software service model tile",
    "RestrictCd": "copyright patent patentPending trademark license intellectualPropertyRights restricted "
    "otherRestrictions",
    "ClasscationCd": "unclassified restricted confidential secret topSecret",
    "OnFunctCd": "download information offlineAccess order search",
    "AscTypeCd": "crossReference largerWorkCitation partOfSeamlessDatabase source stereoMate isComposedOf",
    "DateTypCd": "creation publication revision",
}


def codes(parent: xml.Parent, path: str, draft: Draft) -> list[str]:
    """The codes at a path, whose last step names their list."""
    name, found = path.rpartition("/")[2], []
    words = _LISTS[name].split()
    by_number = {f"{number:03}": word for number, word in enumerate(words, 1)}
    for value in filter(None, (xml.attribute(one, "value") for one in xml.find_all(parent, path))):
        if word := by_number.get(value.zfill(3)) or known_code(words, value):
            found.append(word)
        else:
            draft.warn(f"the code {quoted(value)} of {name} is none that is known")
    return found


def code(parent: xml.Parent, path: str, draft: Draft) -> str:
    return next(iter(codes(parent, path, draft)), "")
