// What the maps of all pages share. Leaflet is the global L.

export const MARK = { color: "#e8590c", weight: 2.5, fillOpacity: 0.12, interactive: false };

export function createMap(element) {
  const settings = JSON.parse(element.dataset.settings);
  element.hidden = false;
  const map = L.map(element, { maxZoom: 15, zoomSnap: 0.25 });
  map.attributionControl.setPrefix(false);
  baseLayer(settings).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  return { map, settings };
}

// Between whole zooms the names are blurred, which is worth it only to fit the world.
export function showFirst(map, bounds, options) {
  const { x, y } = L.point(options.padding);
  map.options.zoomSnap = map.getBoundsZoom(bounds, false, L.point(2 * x, 2 * y)) < 2 ? 0.25 : 1;
  map.fitBounds(bounds, options);
  map.options.zoomSnap = 1;
}

export function baseLayer(settings) {
  const { tiles } = settings;
  if (tiles) return L.tileLayer(tiles.url, { attribution: tiles.attribution });
  return wmsLayer(settings, "basemap", { zIndex: 0, attribution: "GSHHG, GeoNames (CC BY)" });
}

export function wmsLayer(settings, layers, options = {}) {
  const sharp = L.Browser.retina ? { detectRetina: true, dpi: 192 } : {};
  return L.tileLayer.wms(settings.wms, { layers, format: "image/png", transparent: true, ...sharp, ...options });
}

// `words` say what the picture shows.
export function legendOf(settings, layer, words, heading) {
  const fold = L.DomUtil.create("details", "layer-legend");
  L.DomUtil.create("summary", "", fold).textContent = heading;
  const asked = (dpi) => `${settings.wms}?${new URLSearchParams({ request: "GetLegendGraphic", layer, transparent: true, ...dpi })}`;
  fold.append(Object.assign(new Image(), { alt: words, loading: "lazy", srcset: `${asked({ dpi: 181 })} 2x`, src: asked() }));
  return fold;
}

// A box across the dateline runs on past 180°.
export function boundsOf([west, south, east, north]) {
  return L.latLngBounds([south, west], [north, east < west ? east + 360 : east]);
}

// The world repeats, so a box is drawn in the copies that are nearest to the view.
export function boxLayer(boxes, map, style) {
  const middle = Math.round(map.getCenter().lng / 360);
  const shapes = boxes.flatMap((box) =>
    [-1, 0, 1].map((turn) => {
      const bounds = boundsOf([box[0] + 360 * (middle + turn), box[1], box[2] + 360 * (middle + turn), box[3]]);
      const size = map.project(bounds.getNorthEast()).distanceTo(map.project(bounds.getSouthWest()));
      return size < 8 ? L.circleMarker(bounds.getCenter(), { ...style, radius: 7 }) : L.rectangle(bounds, style);
    }),
  );
  return L.layerGroup(shapes);
}

export function boxOf(bounds) {
  const whole = bounds.getEast() - bounds.getWest() >= 360;
  const [west, east] = whole ? [-180, 180] : [bounds.getWest(), bounds.getEast()].map((x) => L.Util.wrapNum(x, [-180, 180], true));
  const digits = bounds.getEast() - bounds.getWest() > 5 ? 2 : 4;
  return [west, Math.max(bounds.getSouth(), -90), east, Math.min(bounds.getNorth(), 90)].map((value) => Number(value.toFixed(digits)));
}

export function addControl(map, position, element) {
  return Object.assign(L.control({ position }), { onAdd: () => element }).addTo(map);
}
