"""The order of the children of ISO's classes. Each list serves both versions."""

_IDENTIFICATION = (
    "citation abstract purpose credit status pointOfContact {} resourceMaintenance graphicOverview resourceFormat "
    "descriptiveKeywords resourceSpecificUsage resourceConstraints {}"
)
_RESOLUTIONS = "spatialRepresentationType spatialResolution"
_METADATA = (
    "fileIdentifier metadataIdentifier defaultLocale parentMetadata metadataScope language characterSet "
    "parentIdentifier hierarchyLevel hierarchyLevelName contact dateStamp dateInfo metadataStandardName "
    "metadataStandardVersion metadataStandard metadataProfile alternativeMetadataReference otherLocale metadataLinkage "
    "dataSetURI locale spatialRepresentationInfo referenceSystemInfo metadataExtensionInfo identificationInfo "
    "contentInfo distributionInfo dataQualityInfo resourceLineage"
)
_BAND = "sequenceIdentifier descriptor description name maxValue minValue units"
_SHARED = {
    "Metadata": _METADATA,
    "Citation": "title alternateTitle date edition editionDate identifier citedResponsibleParty",
    "ResponsibleParty": "individualName organisationName positionName contactInfo role",
    "Responsibility": "role extent party",
    "Individual": "name contactInfo",
    "Organisation": "name contactInfo partyIdentifier logo individual",
    "Contact": "phone address",
    "Address": "deliveryPoint city administrativeArea postalCode country electronicMailAddress",
    "Keywords": "keyword type thesaurusName",
    "Extent": "description geographicElement temporalElement",
    "GeographicBoundingBox": "extentTypeCode westBoundLongitude eastBoundLongitude southBoundLatitude "
    "northBoundLatitude",
    "TimePeriod": "metaDataProperty description descriptionReference identifier name relatedTime beginPosition begin "
    "endPosition end",
    "Distribution": "description distributionFormat distributor transferOptions",
    "DigitalTransferOptions": "unitsOfDistribution transferSize onLine",
    "OnlineResource": "linkage protocol applicationProfile name description function",
    "BrowseGraphic": "fileName fileDescription",
    "CoverageDescription": "attributeDescription processingLevelCode contentType dimension attributeGroup",
    "ImageDescription": "attributeDescription processingLevelCode contentType dimension attributeGroup",
    "AttributeGroup": "contentType attribute",
    "Band": _BAND,
    "RangeDimension": _BAND,
    "SampleDimension": _BAND,
    "MemberName": "aName attributeType",
    "FeatureAttribute": "featureType constrainedBy memberName definition",
    "DataQuality": "scope report lineage",
    "Lineage": "statement",
}
OF_19139 = _SHARED | {
    "DataIdentification": _IDENTIFICATION.format(
        "", f"aggregationInfo {_RESOLUTIONS} language characterSet topicCategory environmentDescription extent"
    ),
    "ServiceIdentification": _IDENTIFICATION.format(
        "", "aggregationInfo serviceType serviceTypeVersion accessProperties restrictions keywords extent"
    ),
}
OF_PART_3 = _SHARED | dict.fromkeys(
    ("DataIdentification", "ServiceIdentification"),
    _IDENTIFICATION.format(
        f"{_RESOLUTIONS} temporalResolution topicCategory extent additionalDocumentation processingLevel", ""
    ),
)
