// What a click on a map opens.

const EQUATOR = 40075016.68557849;
const LISTED = { cluster: 50, footprints: 8 };

// The features of each layer at a place, asked for at the very scale of the tiles, since clusters depend on that.
async function featuresAt(place, map, wms, parameters) {
  const { x, y } = L.CRS.EPSG3857.project(place);
  const half = (EQUATOR / 256 / 2 ** Math.round(map.getZoom())) * 10.5;
  const asked = new URLSearchParams({
    ...{ version: "1.3.0", request: "GetFeatureInfo", info_format: "application/json", buffer: 5 },
    ...{ crs: "EPSG:3857", bbox: [x - half, y - half, x + half, y + half], width: 21, height: 21, i: 10, j: 10 },
    ...parameters,
  });
  return (await (await fetch(`${wms}?${asked}`)).json()).features;
}

const element = (name, properties) => Object.assign(document.createElement(name), properties);

async function openPopup(place, map, makeLines) {
  const list = element("ul", { className: "plain stack" });
  const lines = await makeLines().catch(() => ["The server did not answer."]);
  for (const line of lines) L.DomUtil.create("li", "", list).append(line);
  const size = map.getSize();
  const clearOfControls = { autoPanPadding: [56, 8], maxHeight: Math.min(260, size.y - 90), maxWidth: Math.min(280, size.x - 160) };
  L.popup(clearOfControls).setLatLng(place).setContent(list).openOn(map);
}

// `layers` are those that the map shows. A cluster comes before the footprints under it.
export function listRecordsAt(place, map, settings, layers, searchHere) {
  const skin = new URL(location).searchParams.get("skin");
  const link = ({ properties: { title, url } }) =>
    element("a", { textContent: title, href: new URL(url).pathname + (skin ? `?${new URLSearchParams({ skin })}` : "") });
  const find = (layer, count) => featuresAt(place, map, settings.wms, { ...settings.search, query_layers: layer, feature_count: count + 1 });
  const zoomIn = () => map.closePopup().setView(place, map.getZoom() + 2);
  return openPopup(place, map, async () => {
    const cluster = layers.points ? await find(layers.points, LISTED.cluster) : [];
    if (cluster.length) {
      const canZoom = cluster.length > 1 && map.getZoom() < map.getMaxZoom();
      const lines = cluster.slice(0, LISTED.cluster).map(link);
      if (cluster.length > LISTED.cluster) lines.push(element("a", { textContent: "All records here…", href: searchHere(20) }));
      return canZoom ? [element("button", { textContent: "Zoom in", onclick: zoomIn }), ...lines] : lines;
    }
    const found = layers.areas ? await find(layers.areas, LISTED.footprints) : [];
    const lines = found.slice(0, LISTED.footprints).map(link);
    if (found.length > LISTED.footprints) lines.push(element("a", { textContent: "All records here…", href: searchHere(0) }));
    return lines.length ? lines : ["No result lies here."];
  });
}

export function showAttributesAt(place, map, settings) {
  return openPopup(place, map, async () => {
    const [feature] = await featuresAt(place, map, settings.wms, { query_layers: settings.data });
    if (!feature) return ["The data have nothing here."];
    const lines = Object.entries(feature.properties).map(([name, value]) => {
      const line = element("span");
      line.append(element("b", { textContent: name }), ` ${typeof value === "object" ? JSON.stringify(value ?? undefined) ?? "" : value}`);
      return line;
    });
    return lines.length ? lines : ["This feature has no attributes."];
  });
}
