# Every key with its default. Copy this file, keep what you change, and pass it with --config.
# ${NAME} in a value is taken from the environment. Paths are relative to this file.

# The public address, used in every advertised link. Default: taken from each request.
url:
# The addresses or networks of reverse proxies, whose X-Forwarded-For is believed.
proxies: []
# A database URL. Default: SQLite in the data folder.
database:
# The zone of dates written without one, in documents and in queries.
timezone: UTC

service:
  title: pygeoportal
  abstract: A catalogue of geospatial metadata.
  keywords: [catalogue, metadata]
  provider: ""
  email: ""

timeperiod:
  # Index "after X" and "before X" as open intervals. If off, such a record has no period.
  allow_after_and_before: false
  # Index a range with one empty or unknown end as its other date. If off, it is invalid.
  allow_open_ended_range: true
  # A record with more periods than this has none indexed.
  max_intervals_per_document: 50

spatial:
  # The shapefile cache and the WMS. Searching by place does not depend on them.
  enabled: true
  regenerate_cache_on_restart: false
  # Folders of further Mapnik styles, and further vector or raster layers. See docs/maps.md.
  styles: []
  layers: []

portal:
  # The skin that is used unless a page's address names another, and the folders of your own. See docs/portal.md.
  skin: default
  skins: []
  # Places that the map offers, as NAME: [west, south, east, north]. Default: the skin's.
  locations: {}
  # A base map from another host: {url: "https://tiles.example.org/{z}/{x}/{y}.png", attribution: ...}
  tiles:

csw:
  # The axis order of boxes that have no srsName.
  longitude_first: false

# Format plugins by dotted name, beside those that are installed.
formats: []

# Schemas read by XPath, and further paths for a format. See docs/extending.md.
schemas: []

# The language of labels where a thesaurus lacks the one asked for.
language: eng

# SKOS files, facets beside the built-in ones, and the summaries made of them. See docs/facets.md.
thesauri: []
facets: []
summary_types: []
