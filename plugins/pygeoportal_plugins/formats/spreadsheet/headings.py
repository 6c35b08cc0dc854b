"""The common headings of columns, and whether they show that rows are data sets."""

import re
from functools import lru_cache

from pygeoportal.plugin.text import fold

# By field, as `key_of` gives them: English and the standards' names, then German, French, Spanish and Dutch.
_HEADINGS = {
    "id": "id uuid guid fileidentifier recordid metadataid metadataidentifier slug layerslug",
    "identifiers": "identifier identifiers identification uniqueidentifier kennung identifikator identifiant "
    "identificador identificatie",
    "doi": "doi",
    "title": "title titel titre intitule titulo",
    "alternative_title": "alternativetitle alternatetitle alternative alttitle subtitle shorttitle alternativtitel "
    "untertitel titrealternatif soustitre tituloalternativo alternatievetitel",
    "abstract": "abstract description summary shortdescription desc beschreibung kurzbeschreibung zusammenfassung "
    "resume descriptif descripcion resumen beschrijving omschrijving samenvatting",
    "purpose": "purpose zweck objectif proposito doel",
    "lineage": "lineage provenancestatement dctprovenance dctermsprovenance methodology methods herkunft genealogie "
    "linaje herkomst",
    "type": "type resourceclass hierarchylevel typ ressourcentyp tipo",
    "status": "status progress statut etat estado",
    "language": "language languages sprache langue idioma taal",
    "edition": "edition version versie",
    "frequency": "accrualperiodicity frequency updatefrequency maintenancefrequency aktualisierungsintervall "
    "aktualisierungszyklus frequence frequencedemiseajour frecuencia frecuenciadeactualizacion updatefrequentie",
    "keywords": "keywords keyword tags originaltags manualtags subject subjects schlagworte schlagworter schlagwort "
    "schlusselworter stichworte stichworter motscles motcle motsclefs palabrasclave palabrasclaves etiquetas "
    "trefwoorden trefwoord sleutelwoorden",
    "topics": "theme themes topic topics topiccategory isotopiccategory category categories datacategory thematicgroup "
    "thema themen kategorie kategorien thematique categorie tema temas categoria onderwerp",
    "places": "place places spatial spatialcoverage coverage extent spatialextent geographicextent geographiccoverage "
    "location region country ort gebiet raumbezug raumlicheabdeckung raumlicheausdehnung lieu couverturespatiale "
    "couverturegeographique lugar coberturaespacial coberturageografica gebied locatie",
    "projects": "project projects projekt projet proyecto",
    "attributes": "variables attributes parameters variablen attribute attributs atributos attributen",
    "creator": "creator creators author authors originator autor autoren urheber ersteller auteur auteurs createur "
    "producteur autores creador maker",
    "publisher": "publisher publishername organisation organization herausgeber veroffentlichendestelle "
    "datenhaltendestelle editeur diffuseur organisme publicador organizacion organismo uitgever organisatie",
    "owner": "owner dataowner rightsholder eigentumer proprietaire propietario eigenaar bronhouder",
    "provider": "provider providers dataprovider dctprovenances anbieter datenbereitsteller fournisseur proveedor "
    "aanbieder",
    "contributor": "contributor contributors mitwirkende contributeur colaborador",
    "funder": "funder funding forderer financeur financiador financier",
    "contact": "contact contactname contactpoint contactpointfn fn pointofcontact contactperson contactindividualname "
    "maintainer kontakt ansprechpartner pointdecontact contacto contactpersoon",
    "contact_organisation": "contactorganisation contactorganization",
    "contact_position": "contactrole contactposition contactpositionname",
    "contact_email": "contactemail email hasemail contactpointhasemail mbox maintaineremail kontaktemail courriel "
    "correo correoelectronico",
    "issued": "issued dateissued date year published datepublished publicationdate datespublication releasedate "
    "publicationyear datum jahr veroffentlicht veroffentlichungsdatum annee datedepublication fecha ano "
    "fechadepublicacion jaar publicatiedatum",
    "created": "created datecreated creationdate datescreation erstellt erstellungsdatum datedecreation "
    "fechadecreacion aanmaakdatum creatiedatum",
    "updated": "modified updated dateupdated datemodified lastupdated lastupdate lastmodified revisiondate "
    "datesrevision aktualisiert aktualisierungsdatum anderungsdatum miseajour datedemiseajour datedemodification "
    "fechadeactualizacion fechademodificacion gewijzigd wijzigingsdatum",
    "modified": "datestamp metadatadate metadatamodified mdmodified updatedat",
    "period": "period periods temporal temporalcoverage temporalextent timeperiod timerange daterange zeitraum "
    "aktualitatzeitraum zeitbezug zeitlicheabdeckung zeitlicheausdehnung periode couverturetemporelle "
    "etenduetemporelle periodo coberturatemporal tijdsperiode dekkingintijd",
    "start": "start startdate datestart begin begindate starttime startdatetime startyear temporalstart temporalbegin "
    "timecoveragestart beginn anfang von startdatum debut datededebut datedebut inicio fechadeinicio fechainicio "
    "begindatum",
    "end": "end enddate dateend endtime enddatetime endyear temporalend timecoverageend ende bis enddatum fin "
    "datedefin datefin fechadefin fechafin einde eind einddatum",
    "geometry": "geometry geom wkt footprint geometrie geometria",
    "box": "bbox boundingbox spatialbbox bounds envelope begrenzungsrechteck emprise etendue extensiongeografica "
    "begrenzing",
    "west": "west westboundlongitude westlongitude westbound westbc bboxwest xmin minx minlon lonmin minlongitude "
    "westen ouest oeste",
    "south": "south southboundlatitude southlatitude southbound southbc bboxsouth ymin miny minlat latmin minlatitude "
    "sud suden sued sur zuid",
    "east": "east eastboundlongitude eastlongitude eastbound eastbc bboxeast xmax maxx maxlon lonmax maxlongitude "
    "ost osten est este oost",
    "north": "north northboundlatitude northlatitude northbound northbc bboxnorth ymax maxy maxlat latmax maxlatitude "
    "nord norden norte noord",
    "latitude": "latitude lat decimallatitude breitengrad latitud breedtegraad",
    "longitude": "longitude lon long lng decimallongitude langengrad longitud lengtegraad",
    "crs": "crs srs epsg referencesystem coordinatesystem coordinatereferencesystem projection koordinatensystem "
    "systemedereference sistemadereferencia referentiesysteem",
    "resolution": "spatialresolution resolution scale spatialresolutioninmeters spatialresolutionastext massstab "
    "auflosung echelle escala resolucion schaal resolutie",
    "licence": "licence license licenseid licensetitle licensename lizenz licencia licentie",
    "licence_url": "licenceurl licenseurl lizenzlink lizenzurl",
    "rights": "rights accessrights accesslevel licensetext useconstraints usageconstraints accessconstraints "
    "uselimitation termsofuse attribution rechte nutzungsbedingungen nutzungshinweise quellenvermerk droits "
    "conditionsdutilisation derechos condicionesdeuso rechten gebruiksvoorwaarden",
    "page": "url link links landingpage pageurl homepage website webpage information portal webseite lien siteweb "
    "enlace paginaweb",
    "download": "download downloads downloadurl downloadlink accessurl asseturl assets distribution distributionurl "
    "fileurl dataurl ftp dateidownload telechargement liendetelechargement descarga urldedescarga",
    "service": "service serviceurl endpointurl api ogc wms wfs wcs wmts sos wmsurl wfsurl atomfeed featureserver "
    "mapserver imageserver tileserver iiif dienst servicio",
    "documentation": "documentation docspage describedby datadictionary dokumentation documentacion documentatie",
    "thumbnail": "thumbnail thumbnailurl image b1gimage browsegraphic preview vorschaubild vignette apercu miniatura",
    "file_name": "filename dateiname nomdufichier bestandsnaam",
    "format": "format formats filetype fileformat dataformat datenformat dateiformat formato formaat bestandsformaat",
    "media_type": "mediatype mimetype",
    "size": "filesize bytesize dateigrosse bestandsgrootte",
    "size_unit": "filesizeunit",
    "layer": "layer layerid wxsidentifier",
    "parent": "ispartof memberof parent parentid parentidentifier inseries",
    "source": "source sources quelle fuente bron",
    "relation": "relation relations references related",
    "replaces": "replaces",
    "replaced_by": "isreplacedby",
    "version_of": "isversionof",
    "conforms_to": "conformsto",
}
_FIELDS = {key: field for field, keys in _HEADINGS.items() for key in keys.split()}
# These stand for the title only where no column is called so.
_DATA_SET_NAMES = frozenset(
    "dataset datasetname nameofdataset datensatz datensatzname namedesdatensatzes daten jeudedonnees "
    "nomdujeudedonnees conjuntodedatos nombredelconjuntodedatos datasetnaam naamdataset".split()
)
_NAMES = frozenset("name layername bezeichnung nom nombre naam".split())

_PREFIX = re.compile(
    r"^(?:dc|dct|dcterms|dcat|gbl|locn|schema|solr|pcdm|identification|metadata|data ?set|resource)[\s:._/-]+"
    r"(?:extents[._])?"
)
_SUFFIX = re.compile(r"_(?:s|sm|dt|b|im|drsim)$|[\s_](?:of (?:the )?data ?set|des datensatzes|du jeu de donnees)$")
_REMARK = re.compile(r"\s*[(\[:\n].*", re.S)
_LANGUAGE = re.compile(r"(.+?)[\s_@.(\[-]+(en|de|fr|es|nl|it|pt|ca|cy|da|sv|no|fi|pl)[)\]]?")
_LONGEST = 300

# What tables of other things seldom have.
_TELLING = frozenset(
    "keywords licence licence_url publisher provider box west period download service lineage format doi".split()
)
_ABSTRACTS = frozenset("abstract kurzbeschreibung zusammenfassung resume resumen samenvatting".split())
_COORDINATES = frozenset("x easting rechtswert".split())
# These show the rows to be something else: sightings, books, goods or tasks.
_OTHER_THINGS = frozenset("occurrenceid basisofrecord isbn sku variantsku assignee assignees duedate sprint".split())


def key_of(heading: str) -> str:
    return re.sub(r"[\W_]", "", fold(heading)) or heading


def common_fields(headings: list[str], mapped: dict[int, str]) -> list[str]:
    """Each column's field, or an empty one. A translation's is such as `title@fr`. `mapped` is by position."""
    fields = [mapped.get(at, _field_of(heading)) for at, heading in enumerate(headings)]
    # What the configuration says of these is not mixed with a guess.
    single = {"id", "title"} & set(mapped.values())
    fields = ["" if field in single and at not in mapped else field for at, field in enumerate(fields)]
    if not any(field.partition("@")[0] == "title" for field in fields):
        keys = ["" if at in mapped else key_of(heading) for at, heading in enumerate(headings)]
        named = [at for names in (_DATA_SET_NAMES, _NAMES) for at, key in enumerate(keys) if key in names]
        named += [at for at, field in enumerate(fields) if field == "alternative_title"]
        if named:
            fields[named[0]] = "title"
    return fields


def describes_data_sets(headings: list[str], fields: list[str]) -> bool:
    """A vague title, or coordinates, as observations have them, each ask for one more telling column."""
    plain = [field.partition("@")[0] for field in fields]
    keys, found = set(map(key_of, headings)), set(plain) - {""}
    if "title" not in found or keys & _OTHER_THINGS:
        return False
    title = key_of(headings[plain.index("title")])
    has_coordinates = bool(found & {"latitude", "geometry"} or keys & _COORDINATES)
    signs = len(found & _TELLING)
    if "abstract" in found:
        is_placed = not has_coordinates and bool(found & {"places", "page", "start", "keywords"})
        signs += is_placed or bool(keys & _ABSTRACTS)
        signs += "dataset" in title or title in _DATA_SET_NAMES
    return len(found) > 1 and signs >= 1 + (title in _NAMES) + has_coordinates


def is_untitled_list(fields: list[str]) -> bool:
    found = set(fields)
    return "abstract" in found and len(found & _TELLING) >= 3 and not found & {"title", "latitude", "geometry"}


@lru_cache(maxsize=4096)
def _field_of(heading: str) -> str:
    text = fold(heading[:_LONGEST]).strip()
    bare = _SUFFIX.sub("", _PREFIX.sub("", text))
    if field := _FIELDS.get(key_of(text)) or _FIELDS.get(key_of(bare)):
        return field
    if (match := _LANGUAGE.fullmatch(bare)) and (field := _FIELDS.get(key_of(match[1]), "")):
        return f"{field}@{match[2]}" if field in ("title", "abstract") else field
    if re.search(r"\((?:link|url|category)\)", text):
        return ""
    return _FIELDS.get(key_of(_REMARK.sub("", bare))) or _FIELDS.get(key_of(bare).removeprefix("dataset"), "")
