# Every key with its default. Copy this file, keep what you change, and pass it with --config.
# ${NAME} in a value is taken from the environment. Paths are relative to this file.

# The public address, used in every advertised link. Default: taken from each request.
url:
# The addresses or networks of reverse proxies, whose X-Forwarded-For is believed.
proxies: []
# A database URL. Default: SQLite in the data folder.
database:
# A file that gets a line of JSON for each request, or "-" for standard error. Default: none.
request_log:
# The zone of dates written without one, in documents and in queries.
timezone: UTC

service:
  title: pygeoportal
  abstract: A catalogue of geospatial metadata.
  keywords: [catalogue, metadata]
  provider: ""
  email: ""
  # The provider's home page, and whom to ask. The services' capabilities give what is filled in.
  website: ""
  contact: {name: "", position: "", phone: "", address: "", city: "", region: "", postcode: "", country: ""}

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

places:
  # CSV and GeoJSON files of your own places, which are found before the built-in ones. See docs/places.md.
  files: []

portal:
  # The skin that is used unless a page's address names another, and the folders of your own. See docs/portal.md.
  skin: default
  skins: []
  # Places that the map offers, as NAME: [west, south, east, north]. Default: the skin's.
  locations: {}
  # A base map from another host: {url: "https://tiles.example.org/{z}/{x}/{y}.png", attribution: ...}
  tiles:
  # Hosts whose thumbnails and WMS layers a record's page loads without asking: maps.example.org, "*.example.org", "*".
  allowed_hosts: []

oidc:
  # Sign-in through an OpenID Connect provider, which needs pygeoportal[oidc]. See docs/access.md.
  # The issuer exactly as the provider spells it, and what it gave this catalogue. The secret may be ${NAME}.
  issuer: ""
  client_id: ""
  client_secret: ""
  # The page says "Sign in with" and this.
  label: your institution
  scopes: [openid, profile]
  # The claims that hold a person's name and groups ("" for no groups). A dot leads into a nested claim.
  name_claim: preferred_username
  groups_claim: groups
  # Put before each of the provider's groups, so that none is a subject that already means someone else.
  group_prefix: "oidc:"
  # As the provider names them: the group whose members are administrators, and one that all others must be in.
  admin_group: ""
  required_group: ""

harvester:
  # Keep the schedule inside `serve`. If off, run `harvest daemon`, or `harvest run` from cron.
  in_server: true
  # If off, every harvest is a dry run.
  connect_to_catalog: true
  # Hours until the first harvest of the due sites, hours between harvests, and their number (0: no end).
  delay: 0
  period: 24
  max_harvests: 0
  # Days for which the log is kept.
  log_period: 90
  # Losing more than this share of a site's records waits for an administrator.
  deletion_share: 0.5
  # Hosts that may be fetched from even at a loopback, private or link-local address.
  allowed_hosts: []
  # Days between runs that fetch everything, whatever a site says is unchanged (0: every run).
  full_every: 30
  # Such as http://user:password@proxy.example.org:3128, and the hosts that are reached without it.
  proxy: ""
  direct_hosts: []
  # A PEM file of certificate authorities to trust beside the system's.
  ca_file:
  # Seconds of silence, and a tenth of those for a whole answer; further tries; documents fetched at a time.
  timeout: 30
  retries: 2
  concurrency: 4
  # Who gets every report, and who sends them (default: the first administrator).
  administrator: []
  sender:
  smtp_server: localhost
  smtp_port: 25
  smtp_starttls: false
  smtp_user: ""
  smtp_password: ""

csw:
  # The axis order of boxes that have no srsName.
  longitude_first: false
  # The form of ISO 19139 output, here and elsewhere, unless the address has ?iso=: compatible or original.
  iso: compatible

inspire:
  # Make the CSW an INSPIRE discovery service. See docs/inspire.md.
  enabled: false
  # The language of the texts under `service`, and further ones, as ger: {title: ..., abstract: ...}.
  default_language: eng
  languages: {}
  # The conditions of access and use, and the limits on public access.
  fees: ""
  access_constraints: ""
  # The address of the service's own ISO 19139 record.
  metadata_url: ""
  # Or embed its metadata: their date, when the service was published, [{title, published, degree}], and keywords.
  date:
  published:
  conformity: []
  keywords: []

# Plugins that read and that write a format, by dotted name, beside those that are installed.
formats: []
writers: []

# Schemas read by XPath, and further paths for a format. See docs/extending.md.
schemas: []

# What the columns of spreadsheets mean, beside the common headings. See docs/formats/spreadsheet.md.
spreadsheets: []

# The language of labels where a thesaurus lacks the one asked for.
language: eng

# SKOS files, facets beside the built-in ones, and the summaries made of them. See docs/facets.md.
thesauri: []
facets: []
summary_types: []
