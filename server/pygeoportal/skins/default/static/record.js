import { enableCopying } from "./copy.js";
import { MARK, boundsOf, createMap, wmsLayer } from "./map.js";

function showMap(element) {
  const { map, settings } = createMap(element);
  const [west, , east] = settings.box;
  const choices = document.querySelectorAll("input[data-wms]");
  const hasData = Boolean(settings.data || choices.length);
  map.scrollWheelZoom.disable();
  map.fitBounds(boundsOf(settings.box), { maxZoom: hasData ? 13 : 5, padding: [30, 30] });
  if (settings.data && settings.wms) wmsLayer(settings, settings.data).addTo(map);
  L.geoJSON(settings.footprint, {
    style: { ...MARK, fill: !hasData },
    pointToLayer: (_, place) => L.circleMarker(place, { radius: 6 }),
    coordsToLatLng: ([x, y]) => L.latLng(y, east < west && x <= east ? x + 360 : x),
  }).addTo(map);
  ringIfTiny(map, boundsOf(settings.box));
  for (const choice of choices) offerLayer(map, choice);
  document.getElementById("layers")?.removeAttribute("hidden");
}

// A small plot would be a speck at the scale of the base map. A point has its marker already.
function ringIfTiny(map, bounds) {
  const size = map.project(bounds.getNorthEast()).distanceTo(map.project(bounds.getSouthWest()));
  if (size > 0 && size < 8) L.circleMarker(bounds.getCenter(), { ...MARK, radius: 9 }).addTo(map);
}

// One of the record's own WMS layers, from another host.
function offerLayer(map, checkbox) {
  const options = { layers: checkbox.value, format: "image/png", transparent: true, referrerPolicy: "no-referrer" };
  const layer = L.tileLayer.wms(checkbox.dataset.wms, options);
  const failure = checkbox.closest("li").querySelector(".failure");
  layer.on("loading tileerror", ({ type }) => (failure.hidden = type === "loading"));
  const update = () => (checkbox.checked ? layer.addTo(map) : layer.remove());
  checkbox.addEventListener("change", update);
  update();
}

// Old records often name pictures that have gone.
function reportIfBroken(picture) {
  const report = () => {
    picture.closest("a").hidden = true;
    picture.closest("figure").querySelector(".failure").hidden = false;
  };
  if (picture.complete && !picture.naturalWidth) report();
  else picture.addEventListener("error", report);
}

enableCopying();
document.querySelectorAll(".pictures img").forEach(reportIfBroken);
const element = document.getElementById("map");
if (element) showMap(element);
