"""All the layers of the map service."""

import threading
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import shapely
from cachetools import TTLCache

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError, DocumentError, RequestError, quoted
from pygeoportal.formats import geodata, geodata_bundles
from pygeoportal.formats.geodata import layer_name
from pygeoportal.formats.geodata_pictures import Picture
from pygeoportal.loading.files import Input
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.maps.layers.arrangement import read_arrangement, record_key
from pygeoportal.maps.layers.basemap.layer import Basemap
from pygeoportal.maps.layers.basemap.names import Names
from pygeoportal.maps.layers.layer import Layer, Provenance, PublicFootprints, SearchFootprints
from pygeoportal.maps.layers.lineup import Lineup, Source
from pygeoportal.maps.layers.selection import Selector
from pygeoportal.maps.layers.vector_data import VectorData
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.maps.render.styles import DEFAULT, read_style, read_styles
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.entry import Entry
from pygeoportal.model.place.boxes import WORLD, Box
from pygeoportal.model.text.strings import distinct
from pygeoportal.search.related import having
from pygeoportal.settings.spatial import LayerSettings
from pygeoportal.util import entry_points, resources

_POINTS, _BOUNDS = ("data_points",), ("data_bounds",)
_MATCHING = "the records that match Q, facet.q, facet.any and TIME, among those that the caller may read"
_VECTOR_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".zip")
_RETRY_SECONDS = 600
_GSHHG = Provenance(
    ("base map", "coastlines", "lakes", "rivers", "borders", "place names"),
    "GSHHG, by Paul Wessel and Walter H. F. Smith; towns from GeoNames (geonames.org), CC BY 4.0",
    "https://www.soest.hawaii.edu/pwessel/gshhg/",
)


class LayerRegistry:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, spatial = catalog, catalog.settings.spatial
        self.cache = ShapefileCache(catalog)
        self._styles = styles = read_styles([resources.STYLES, *spatial.styles])
        self._data = lru_cache(maxsize=8)(self._read_data)
        # By digest, why data could not be read; or every request for their map would run into the limits again.
        self._unreadable: TTLCache[str, str, float] = TTLCache(1000, _RETRY_SECONDS)
        self._lock = threading.Lock()
        # The layers of loaded data, as of a change; or each tile of one would list them all.
        self._listed: tuple[int, list[Source]] = -1, []
        self._lineups: dict[bool, tuple[tuple[int, int], Lineup]] = {}
        self.selector = selector = Selector(catalog, self.cache)
        bounds, points = (styles["bounds"], selector, _BOUNDS), (styles["points"], selector, _POINTS)
        density = styles["density"], selector, _POINTS + _BOUNDS
        names = Names(catalog.gazetteer, catalog.settings.language, styles["basemap"].values())
        basemap = Basemap("basemap", "Base map", "Coasts, lakes, rivers, borders and names.", styles["basemap"], names)
        footprints = (
            PublicFootprints("data_bounds", "Footprints", "The areas that public records cover.", *bounds),
            PublicFootprints("data_points", "Locations", "The centres of public records' boxes.", *points),
            SearchFootprints("search_bounds", "Footprints of a search", f"The areas of {_MATCHING}.", *bounds),
            SearchFootprints("search_points", "Locations of a search", f"The centres of {_MATCHING}.", *points),
            SearchFootprints("density", "Density", f"How many cover each place, of {_MATCHING}.", *density),
        )
        ours = Provenance(tuple(distinct(["footprints", *catalog.settings.service.keywords])))
        layers = replace(basemap, provenance=_GSHHG), *(replace(layer, provenance=ours) for layer in footprints)
        # Those that do not come and go with records, without what administrators have set for them.
        self.fixed: dict[str, Layer] = {layer.name: layer for layer in layers}
        for listed in spatial.layers:
            try:
                if listed.name in self.fixed:
                    raise ConfigurationError("that name is taken")
                provenance = Provenance(listed.keywords, listed.attribution)
                self.fixed[listed.name] = replace(self._listed_layer(listed), provenance=provenance)
            except (ConfigurationError, DocumentError) as error:
                raise ConfigurationError(f"spatial.layers: {listed.name}: {error}") from error

    def layers(self) -> dict[str, Layer]:
        return self.lineup().layers

    def get(self, name: str) -> Layer | None:
        return self.lineup(with_records=name not in self.fixed).layers.get(name)

    def find(self, names: list[str], parameter: str) -> list[Layer]:
        known = self.lineup(with_records=not self.fixed.keys() >= set(names)).layers
        for name in names:
            if name not in known:
                raise RequestError(f"{parameter}: there is no layer {quoted(name)}", parameter, "LayerNotDefined")
        return [known[name] for name in names]

    def lineup(self, with_records: bool = True) -> Lineup:
        """As of now, whichever worker or node made the last change."""
        change, loaded = self._loaded() if with_records else (0, [])
        # Read before the arrangement, so that nothing older is kept under it.
        state = change, self._catalog.preferences.revision()
        kept = self._lineups.get(with_records)
        if kept is None or kept[0] != state:
            sources = [Source(name, layer) for name, layer in self.fixed.items()] + loaded
            kept = self._lineups[with_records] = state, Lineup(sources, *read_arrangement(self._catalog.preferences))
        return kept[1]

    def _loaded(self) -> tuple[int, list[Source]]:
        view, listed = self._catalog.view(ANONYMOUS), self._listed
        if listed[0] != view.change:
            entries = (entry for name in geodata.FORMATS for entry in view.every(having("metadataFormat", name)))
            sources = [
                Source(record_key(entry), self._loaded_layer(name, entry), entry.facts.digest)
                for entry in entries
                if (name := layer_name(entry))
            ]
            self._listed = listed = view.change, sorted(sources, key=lambda source: source.layer.name)
        return listed

    def _loaded_layer(self, name: str, entry: Entry) -> Layer:
        data, box = partial(self._data, entry.id, entry.facts.digest), entry.record.footprint.envelope() or WORLD
        about = name, entry.title, entry.record.abstract
        record = entry.record
        provenance = Provenance(
            tuple(distinct(record.keywords + record.topics)), "; ".join(record.authors), record=entry.id
        )
        if record.layer_kind != "raster":
            systems = tuple(system.value for system in record.reference_systems)
            return VectorLayer(
                *about,
                self._styles["vector"],
                box,
                data,
                provenance=provenance,
                licence=record.licence,
                systems=systems,
            )
        # Imported here, as it takes long and few servers need it.
        from pygeoportal.maps.layers.rasters import RasterLayer, open_picture

        drawing = lambda: open_picture(data()), box, (0, 255)
        values = partial(self._values_at, entry.id, entry.facts.digest)
        return RasterLayer(*about, self._styles["raster"], *drawing, values, provenance=provenance)

    def _stored(self, identifier: str) -> tuple[str, bytes]:
        """The name of a data set's format, and its file."""
        view = self._catalog.view(ANONYMOUS)
        content = view.content(entry) if (entry := view.find(identifier)) else None
        if entry is None or content is None:
            raise RequestError("the layer has just been withdrawn or replaced", "LAYERS", "LayerNotDefined")
        return entry.record.format, content

    def _values_at(self, identifier: str, digest: str, longitude: float, latitude: float) -> dict[str, Any]:
        """From the file, since the picture has only colours. One that cannot be drawn is not tried."""
        self._data(identifier, digest)
        format_name, content = self._stored(identifier)
        try:
            return _plugin(format_name).values_at(geodata_bundles.unpack(content).data, longitude, latitude)
        except DocumentError as error:
            raise RequestError(f"the values of {quoted(identifier)} cannot be read: {error}", "QUERY_LAYERS") from error

    def _read_data(self, identifier: str, digest: str) -> Any:
        """VectorData, or the Picture of a raster."""
        format_name, content = self._stored(identifier)
        with self._lock:
            cause = self._unreadable.get(digest)
        if cause is None:
            try:
                return _drawable(format_name, geodata_bundles.unpack(content).data)
            except DocumentError as error:
                with self._lock:
                    cause = self._unreadable[digest] = str(error)
        raise RequestError(f"the layer of {quoted(identifier)} cannot be shown: {cause}", "LAYERS")

    def _listed_layer(self, listed: LayerSettings) -> Layer:
        about = listed.name, listed.title or listed.name, listed.abstract
        if listed.path.suffix.lower() not in _VECTOR_SUFFIXES:
            # Imported here, as it takes long and few servers need it.
            from pygeoportal.maps.layers.rasters import read_raster

            return read_raster(*about, self._styles["raster"], listed.path)
        tables = geodata.read_trusted_tables(Input(str(listed.path)).read())
        if not (wanted := [table for table in tables if listed.layer in ("", table.name)]):
            raise ConfigurationError(f"the file's layers are {', '.join(table.name for table in tables)}")
        data, own = VectorData(wanted), {DEFAULT: read_style(listed.style, DEFAULT)} if listed.style else {}
        box = Box(*shapely.total_bounds(data.geography.geometries).tolist())
        systems = tuple(table.crs for table in wanted)
        return VectorLayer(*about, self._styles["vector"] | own, box, lambda: data, systems=systems)


def _plugin(format_name: str) -> geodata.DataFormat:
    plugin: geodata.DataFormat = entry_points.load("formats", format_name)()
    return plugin


def _drawable(format_name: str, content: bytes) -> VectorData | Picture:
    if format_name == geodata.FORMAT:
        return VectorData(geodata.read_tables(content))
    layer = _plugin(format_name).layer(content)
    return layer if isinstance(layer, Picture) else VectorData(layer)
