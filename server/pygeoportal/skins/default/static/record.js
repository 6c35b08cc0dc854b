import { MARK, boundsOf, createMap, wmsLayer } from "./map.js";

const { map, settings } = createMap(document.getElementById("map"));
const [west, , east] = settings.box;
map.scrollWheelZoom.disable();
map.fitBounds(boundsOf(settings.box), { maxZoom: settings.data ? 13 : 5, padding: [30, 30] });
if (settings.data && settings.wms) wmsLayer(settings, settings.data).addTo(map);
L.geoJSON(settings.footprint, {
  style: { ...MARK, fill: !settings.data },
  pointToLayer: (_, place) => L.circleMarker(place, { radius: 6 }),
  coordsToLatLng: ([x, y]) => L.latLng(y, east < west && x <= east ? x + 360 : x),
}).addTo(map);
