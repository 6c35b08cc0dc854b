// The editor's areas on a map, where more can be drawn.
import { controlOf, emptyRow, rowsOf, takesRows } from "./editor-rows.js";
import { MARK, boundsOf, boxLayer, boxOf, createMap, showFirst } from "./map.js";

const SIDES = ["west", "south", "east", "north"];

function typedBoxes() {
  const boxes = rowsOf("boxes").map((row) => SIDES.map((side) => parseFloat(controlOf(row, side).value.replace(",", "."))));
  return boxes.filter((box) => box.every(Number.isFinite));
}

// Gives a function that adds an area.
export function showAreas(element, form) {
  const { map, settings } = createMap(element);
  let drawn;
  const redraw = () => {
    drawn?.remove();
    drawn = boxLayer(typedBoxes(), map, MARK).addTo(map);
  };
  const fit = () => {
    const all = typedBoxes().map(boundsOf);
    const bounds = all.length ? all.reduce((sum, one) => sum.extend(one)) : boundsOf(settings.extent);
    showFirst(map, bounds, { maxZoom: 10, padding: all.length ? [30, 30] : [0, 0], animate: false });
  };
  const add = (box) => {
    // Where a format has just one area, a new one takes its place.
    const row = takesRows("boxes") ? emptyRow("boxes") : rowsOf("boxes")[0];
    if (!row) return;
    SIDES.forEach((side, n) => (controlOf(row, side).value = box[n]));
    form.dispatchEvent(new Event("input"));
  };
  map.scrollWheelZoom.disable();
  fit();
  redraw();
  map.on("zoomend", redraw);
  form.addEventListener("input", redraw);
  offerDrawing(map, add);
  return (box) => {
    add(box);
    fit();
  };
}

// By dragging, or by a click at each of two corners.
function offerDrawing(map, add) {
  const tools = document.getElementById("drawing");
  const [button, container] = [tools.querySelector("button"), map.getContainer()];
  let start, shape, pressed;
  const choose = (isOn) => {
    shape?.remove();
    start = shape = undefined;
    button.setAttribute("aria-pressed", isOn);
    container.classList.toggle("drawing", isOn);
    map.dragging[isOn ? "disable" : "enable"]();
  };
  const isOn = () => button.getAttribute("aria-pressed") === "true";
  tools.hidden = false;
  button.addEventListener("click", () => choose(!isOn()));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && choose(false));
  container.addEventListener("pointerdown", (event) => {
    if (!isOn() || event.target.closest(".leaflet-control")) return;
    event.preventDefault();
    container.setPointerCapture(event.pointerId);
    pressed = start ? undefined : map.mouseEventToContainerPoint(event);
    start ??= map.mouseEventToLatLng(event);
    shape ??= L.rectangle([start, start], MARK).addTo(map);
  });
  container.addEventListener("pointermove", (event) => shape?.setBounds([start, map.mouseEventToLatLng(event)]));
  container.addEventListener("pointerup", (event) => {
    if (!shape || pressed?.distanceTo(map.mouseEventToContainerPoint(event)) < 4) return;
    add(boxOf(L.latLngBounds(start, map.mouseEventToLatLng(event))));
    choose(false);
  });
}
