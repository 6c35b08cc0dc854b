"""The code lists that records use, whatever their format."""

TOPICS = set(
    "farming biota boundaries climatologyMeteorologyAtmosphere economy elevation environment "
    "geoscientificInformation health imageryBaseMapsEarthCover intelligenceMilitary inlandWaters location oceans "
    "planningCadastre society structure transportation utilitiesCommunication".split()
)
