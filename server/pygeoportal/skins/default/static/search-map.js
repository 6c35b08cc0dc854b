import { MARK, addControl, boundsOf, boxLayer, boxOf, createMap, wmsLayer } from "./map.js";

const CHOSEN = { color: "#1c2733", weight: 2, dashArray: "6 5", fill: false, interactive: false };

// `search` is called with a box, as west, south, east and north.
export function showSearchMap(element, search) {
  const { map, settings } = createMap(element);
  const tools = document.querySelector(".map-tools");
  tools.hidden = false;
  const padding = settings.focus && boundsOf(settings.focus).getEast() - settings.focus[0] < 300 ? [40, 40] : [0, 0];
  map.fitBounds(boundsOf(settings.focus ?? settings.extent), { maxZoom: settings.box ? 10 : 7, padding });
  if (settings.box) boxLayer([settings.box], map, CHOSEN).addTo(map);
  showPointer(map);
  markHoveredResults(map);
  offerLocations(map, settings.locations);
  const isDrawing = offerBoxTools(map, tools, search);
  if (settings.wms) {
    addLayers(map, settings);
    map.on("click", ({ latlng }) => isDrawing() || listRecordsAt(latlng, map, settings));
  }
}

function addLayers(map, settings) {
  const results = (layers, styles = "") => wmsLayer(settings, layers, { ...settings.search, styles });
  const views = {
    Footprints: results("search_bounds,search_points"),
    Density: results("density,basemap", "local,lines"),
    Points: results("search_points"),
  };
  // Leaflet takes a layer's name for HTML.
  const escaped = (text) => Object.assign(document.createElement("span"), { textContent: text }).outerHTML;
  const others = Object.fromEntries(settings.layers.map(([name, title]) => [escaped(title), wmsLayer(settings, name)]));
  L.control.layers(views, others).addTo(map);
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

async function listRecordsAt(place, map, settings) {
  const { x, y } = L.CRS.EPSG3857.project(place);
  const half = (2e7 / 256 / 2 ** map.getZoom()) * 21;
  const asked = new URLSearchParams({
    ...settings.search,
    ...{ version: "1.3.0", request: "GetFeatureInfo", query_layers: "density", info_format: "application/json", feature_count: 9 },
    ...{ crs: "EPSG:3857", bbox: [x - half, y - half, x + half, y + half], width: 21, height: 21, i: 10, j: 10, dpi: 192 },
  });
  const list = L.DomUtil.create("ul", "plain stack");
  const addLine = (content) => L.DomUtil.create("li", "", list).append(content);
  const addLink = (textContent, href) => addLine(Object.assign(document.createElement("a"), { textContent, href }));
  try {
    const { features } = await (await fetch(`${settings.wms}?${asked}`)).json();
    const here = new URL(location);
    const skin = here.searchParams.has("skin") ? `?${new URLSearchParams({ skin: here.searchParams.get("skin") })}` : "";
    for (const { properties } of features.slice(0, 8)) addLink(properties.title, new URL(properties.url).pathname + skin);
    here.searchParams.set("bbox", boxOf(L.latLngBounds(place, place)));
    here.searchParams.delete("page");
    if (features.length > 8) addLink("All records here…", here);
    if (!features.length) addLine("No result lies here.");
  } catch {
    addLine("The server did not answer.");
  }
  const size = map.getSize();
  const clearOfControls = { autoPanPadding: [56, 8], maxHeight: Math.min(260, size.y - 90), maxWidth: Math.min(280, size.x - 160) };
  L.popup(clearOfControls).setLatLng(place).setContent(list).openOn(map);
}
