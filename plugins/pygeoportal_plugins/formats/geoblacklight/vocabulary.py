"""Aardvark's fields and code lists, in a record's terms."""

from pygeoportal.plugin import LinkRole

# Each field of Aardvark that had other names before.
OLDER_NAMES = {
    "id": ("layer_slug_s", "uuid"),
    "dct_title_s": ("dc_title_s",),
    "dct_description_sm": ("dc_description_s", "dc_description_sm"),
    "dct_identifier_sm": ("dc_identifier_s", "dc_identifier_sm"),
    "dct_language_sm": ("dc_language_s", "dc_language_sm"),
    "dct_creator_sm": ("dc_creator_sm", "dc_creator_s"),
    "dct_publisher_sm": ("dc_publisher_s", "dc_publisher_sm"),
    "dct_subject_sm": ("dc_subject_sm",),
    "dct_source_sm": ("dc_source_sm",),
    "dct_relation_sm": ("dc_relation_sm",),
    "dct_format_s": ("dc_format_s",),
    "dct_accessRights_s": ("dc_rights_s",),
    "dct_rights_sm": ("rights_statement_s",),
    "schema_provider_s": ("dct_provenance_s",),
    "gbl_resourceClass_sm": ("dc_type_s", "dc_type_sm"),
    "gbl_resourceType_sm": ("layer_geom_type_s",),
    "gbl_wxsIdentifier_s": ("layer_id_s",),
    "gbl_mdModified_dt": ("layer_modified_dt",),
    "gbl_indexYear_im": ("solr_year_i",),
    "gbl_suppressed_b": ("suppressed_b",),
    "locn_geometry": ("solr_geom",),
}
TYPES = {
    "Datasets": "dataset",
    "Maps": "map",
    "Imagery": "image",
    "Collections": "collection",
    "Websites": "interactiveResource",
    "Web services": "service",
}
THEMES = {
    "Agriculture": "farming",
    "Biology": "biota",
    "Boundaries": "boundaries",
    "Climate": "climatologyMeteorologyAtmosphere",
    "Economy": "economy",
    "Elevation": "elevation",
    "Environment": "environment",
    "Geology": "geoscientificInformation",
    "Health": "health",
    "Imagery": "imageryBaseMapsEarthCover",
    "Inland Waters": "inlandWaters",
    "Location": "location",
    "Military": "intelligenceMilitary",
    "Oceans": "oceans",
    "Property": "planningCadastre",
    "Society": "society",
    "Structure": "structure",
    "Transportation": "transportation",
    "Utilities": "utilitiesCommunication",
}
RELATIONS = {
    "dct_isPartOf_sm": "IsPartOf",
    "pcdm_memberOf_sm": "IsPartOf",
    "dct_source_sm": "IsDerivedFrom",
    "dct_isVersionOf_sm": "IsVersionOf",
    "dct_replaces_sm": "Obsoletes",
    "dct_isReplacedBy_sm": "IsObsoletedBy",
    "dct_relation_sm": "",
}
PARTIES = {
    "dct_creator_sm": "originator",
    "dct_publisher_sm": "publisher",
    "schema_provider_s": "resourceProvider",
    "dct_rightsHolder_sm": "rightsHolder",
}

DOWNLOAD = "http://schema.org/downloadUrl"
PAGE = "http://schema.org/url"
THUMBNAIL = "http://schema.org/thumbnailUrl"
DOCUMENTATION = "http://lccn.loc.gov/sh85035852"
_OGC, _ESRI = "http://www.opengis.net/def/serviceType/ogc/", "urn:x-esri:serviceType:ArcGIS#"
# By the key of a reference: the link's role, its protocol and its name.
REFERENCES: dict[str, tuple[LinkRole, str, str]] = {
    DOWNLOAD: ("download", "", ""),
    PAGE: ("page", "", ""),
    THUMBNAIL: ("thumbnail", "", ""),
    DOCUMENTATION: ("documentation", "", ""),
    **{f"{_OGC}{name}": ("service", f"OGC:{name.upper()}", "") for name in ("wms", "wfs", "wcs", "wmts")},
    f"{_ESRI}FeatureLayer": ("service", "ESRI:ArcGIS:FeatureServer", ""),
    f"{_ESRI}DynamicMapLayer": ("service", "ESRI:ArcGIS:MapServer", ""),
    f"{_ESRI}TiledMapLayer": ("service", "ESRI:ArcGIS:MapServer", "Tiled map"),
    f"{_ESRI}ImageMapLayer": ("service", "ESRI:ArcGIS:ImageServer", ""),
    "http://iiif.io/api/image": ("service", "IIIF:Image", ""),
    "http://iiif.io/api/presentation#manifest": ("service", "IIIF:Presentation", ""),
    "https://wiki.osgeo.org/wiki/Tile_Map_Service_Specification": ("service", "OSGeo:TMS", ""),
    "https://wiki.openstreetmap.org/wiki/Slippy_map_tilenames": ("service", "XYZ", ""),
    "https://github.com/mapbox/tilejson-spec": ("service", "TileJSON", ""),
    "https://oembed.com": ("service", "oEmbed", ""),
    "https://github.com/cogeotiff/cog-spec": ("download", "", "Cloud Optimized GeoTIFF"),
    "https://github.com/protomaps/PMTiles": ("download", "", "PMTiles"),
    "https://openindexmaps.org": ("download", "", "Index map"),
    "http://geojson.org/geojson-spec.html": ("download", "", "GeoJSON"),
    "http://schema.org/DownloadAction": ("page", "", "Order the data"),
    "http://www.isotc211.org/schemas/2005/gmd/": ("documentation", "", "ISO 19139 metadata"),
    "http://www.isotc211.org/schemas/2005/gco/": ("documentation", "", "ISO 19110 feature catalogue"),
    "http://www.opengis.net/cat/csw/csdgm": ("documentation", "", "FGDC metadata"),
    "http://www.loc.gov/mods/v3": ("documentation", "", "MODS metadata"),
    "http://www.w3.org/1999/xhtml": ("documentation", "", "Metadata as a page"),
}
