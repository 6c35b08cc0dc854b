import { MARK, addControl, boundsOf, boxLayer, boxOf, createMap, legendOf, showFirst, wmsLayer } from "./map.js";
import { listRecordsAt } from "./map-popups.js";

const CHOSEN = { color: "#1c2733", weight: 2, dashArray: "6 5", fill: false, interactive: false };
// What a click asks for in each view.
const CLICKED = {
  Footprints: { points: "search_points", areas: "search_bounds" },
  Density: { areas: "density" },
  Points: { points: "search_points" },
};

// `search` is called with a box, as west, south, east and north.
export function showSearchMap(element, search) {
  const { map, settings } = createMap(element);
  const tools = document.querySelector(".map-tools");
  tools.hidden = false;
  const padding = settings.focus && boundsOf(settings.focus).getEast() - settings.focus[0] < 300 ? [40, 40] : [0, 0];
  showFirst(map, boundsOf(settings.focus ?? settings.extent), { maxZoom: settings.box ? 10 : 7, padding });
  if (settings.box) boxLayer([settings.box], map, CHOSEN).addTo(map);
  showPointer(map);
  markHoveredResults(map);
  offerLocations(map, settings.locations);
  const isDrawing = offerBoxTools(map, tools, search);
  if (settings.wms) {
    const shown = addLayers(map, settings);
    map.on("click", ({ latlng }) => {
      if (!isDrawing()) listRecordsAt(latlng, map, settings, CLICKED[shown()], (pixels) => searchAround(latlng, pixels, map));
    });
  }
}

function searchAround(place, pixels, map) {
  const here = new URL(location);
  const corners = [-pixels, pixels].map((step) => map.unproject(map.project(place).add([step, step])));
  here.searchParams.set("bbox", boxOf(L.latLngBounds(corners)));
  here.searchParams.delete("page");
  return here;
}

// Gives a function that tells which view is shown.
function addLayers(map, settings) {
  const results = (layers, styles = "") => wmsLayer(settings, layers, { ...settings.search, styles, zIndex: settings.heights[layers.split(",")[0]] });
  const views = {
    Footprints: results("search_bounds,search_points"),
    Density: results("density,basemap", "local,lines"),
    Points: results("search_points"),
  };
  offerOverlays(map, settings, L.control.layers(views, {}, { autoZIndex: false }).addTo(map));
  const legend = Object.assign(new Image(), { className: "legend", alt: "From yellow for one record to purple for thousands" });
  legend.src = `${settings.wms}?request=GetLegendGraphic&layer=density&style=local&transparent=true`;
  addControl(map, "bottomleft", legend);
  const show = (name) => (legend.hidden = name !== "Density");
  const first = sessionStorage.getItem("map") ?? settings.shown;
  views[first].addTo(map);
  show(first);
  map.on("baselayerchange", ({ name }) => {
    sessionStorage.setItem("map", name);
    show(name);
  });
  return () => Object.keys(views).find((name) => map.hasLayer(views[name]));
}

function offerOverlays(map, settings, list) {
  // Leaflet takes a layer's name for HTML.
  const escaped = (text) => Object.assign(document.createElement("span"), { textContent: text }).outerHTML;
  const legends = L.DomUtil.create("div", "legends");
  map.getContainer().after(legends);
  for (const { name, title, shown, legend } of settings.layers) {
    const layer = wmsLayer(settings, name, { zIndex: settings.heights[name] });
    list.addOverlay(layer, escaped(title));
    if (legend) {
      const fold = Object.assign(legendOf(settings, name, legend, `Legend of ${title}`), { hidden: true });
      legends.append(fold);
      layer.on("add remove", ({ type }) => (fold.hidden = type === "remove"));
    }
    // What the reader chose holds from one search to the next.
    const key = `layer ${name}`;
    if (JSON.parse(sessionStorage.getItem(key)) ?? shown) layer.addTo(map);
    layer.on("add remove", ({ type }) => sessionStorage.setItem(key, type === "add"));
  }
}

function showPointer(map) {
  const readout = L.DomUtil.create("div", "pointer");
  const degrees = (value, signs) => `${Math.abs(value).toFixed(3)}°${signs[Number(value >= 0)]}`;
  addControl(map, "bottomright", readout);
  map.on("mousemove", ({ latlng }) => (readout.textContent = `${degrees(latlng.lat, "SN")} ${degrees(latlng.wrap().lng, "WE")}`));
  map.on("mouseout", () => (readout.textContent = ""));
}

function markHoveredResults(map) {
  let marked;
  for (const result of document.querySelectorAll(".result")) {
    const mark = () => {
      marked?.remove();
      marked = boxLayer(JSON.parse(result.dataset.boxes), map, { ...MARK, className: "marked" }).addTo(map);
    };
    for (const name of ["mouseenter", "focusin"]) result.addEventListener(name, mark);
    for (const name of ["mouseleave", "focusout"]) result.addEventListener(name, () => marked?.remove());
  }
}

function offerLocations(map, locations) {
  const list = document.getElementById("location");
  list.append(...locations.map(([name], position) => new Option(name, position)));
  list.addEventListener("change", () => list.value && map.fitBounds(boundsOf(locations[list.value][1])));
}

// Gives a function that tells whether the pointer is being used for a box.
function offerBoxTools(map, tools, search) {
  const container = map.getContainer();
  const toggles = [...tools.querySelectorAll("[aria-pressed]")];
  let tool, start, shape;
  const choose = (chosen) => {
    shape?.remove();
    [tool, start, shape] = [chosen];
    for (const button of toggles) button.setAttribute("aria-pressed", button.dataset.tool === tool);
    container.classList.toggle("drawing", Boolean(tool));
    map.dragging[tool ? "disable" : "enable"]();
  };
  for (const button of toggles) button.addEventListener("click", () => choose(tool === button.dataset.tool ? undefined : button.dataset.tool));
  tools.querySelector("[data-tool=view]").addEventListener("click", () => search(boxOf(map.getBounds())));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && choose());
  container.addEventListener("pointerdown", (event) => {
    if (!tool || event.target.closest(".leaflet-control")) return;
    event.preventDefault();
    container.setPointerCapture(event.pointerId);
    start = map.mouseEventToLatLng(event);
    shape = L.rectangle([start, start], CHOSEN).addTo(map);
  });
  container.addEventListener("pointermove", (event) => shape?.setBounds([start, map.mouseEventToLatLng(event)]));
  container.addEventListener("pointerup", () => {
    if (!shape) return;
    if (tool === "search") search(boxOf(shape.getBounds()));
    else map.fitBounds(shape.getBounds());
    // The click that ends the drag is still to come.
    setTimeout(() => choose());
  });
  return () => Boolean(tool);
}
