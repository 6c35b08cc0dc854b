import { enableCopying } from "./copy.js";
import { MARK, addControl, baseLayer, boundsOf, createMap, legendOf, showFirst, wmsLayer } from "./map.js";
import { showAttributesAt } from "./map-popups.js";

function showMap(element) {
  const { map, settings } = createMap(element);
  const [west, , east] = settings.box;
  const choices = document.querySelectorAll("input[data-wms]");
  const hasData = Boolean(settings.data || choices.length);
  map.scrollWheelZoom.disable();
  const bounds = boundsOf(settings.box);
  const isPoint = bounds.getNorthEast().equals(bounds.getSouthWest());
  showFirst(map, bounds, { maxZoom: isPoint ? 8 : hasData ? 15 : 13, padding: [30, 30] });
  if (settings.data && settings.wms) {
    wmsLayer(settings, settings.data).addTo(map);
    if (settings.legend) element.after(Object.assign(legendOf(settings, settings.data, settings.legend, "Legend"), { open: true }));
    map.on("click", ({ latlng }) => showAttributesAt(latlng, map, settings));
  }
  L.geoJSON(settings.footprint, {
    style: { ...MARK, fill: !hasData },
    pointToLayer: (_, place) => L.circleMarker(place, { radius: 6 }),
    coordsToLatLng: ([x, y]) => L.latLng(y, east < west && x <= east ? x + 360 : x),
  }).addTo(map);
  if (!isPoint) ringWhileTiny(map, bounds);
  if (map.getZoom() >= 7) addLocator(map, bounds.getCenter(), settings);
  for (const choice of choices) offerLayer(map, choice);
  document.getElementById("layers")?.removeAttribute("hidden");
}

// A plot of a few metres is a speck at any scale of the base map.
function ringWhileTiny(map, bounds) {
  const ring = L.circleMarker(bounds.getCenter(), { ...MARK, radius: 12 });
  const update = () => {
    const size = map.project(bounds.getNorthEast()).distanceTo(map.project(bounds.getSouthWest()));
    if (size < 16) ring.addTo(map);
    else ring.remove();
  };
  map.on("zoomend", update);
  update();
}

// A close view does not tell where in the world it is.
function addLocator(map, place, settings) {
  const element = L.DomUtil.create("div", "locator");
  element.inert = true;
  addControl(map, "topright", element);
  const locator = L.map(element, { zoomControl: false, attributionControl: false, keyboard: false }).setView(place, 3);
  baseLayer(settings).addTo(locator);
  L.circleMarker(place, { ...MARK, radius: 3, fillOpacity: 1 }).addTo(locator);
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
