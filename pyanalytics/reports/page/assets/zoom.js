// Zoom and pan the maps of sites, by their parameter `frame`.

import { all } from "./choices.js";
import { drawn } from "./figures.js";
import { sum } from "./numbers.js";

const STEP = 2;
// A press that moves fewer pixels than this is a click.
const DRAG = 5;
const PANS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };

// Make the map `times` as large, with what is at the pixel that `middleOf` gives at its centre.
function reframe(holder, times, middleOf) {
  const { view } = drawn.get(holder) ?? {};
  if (!view) return;
  const [width, height] = [view.width(), view.height()];
  const [x, y] = middleOf(width / 2, height / 2);
  const corner = (side) =>
    view.scale("projection").invert([x + (side * width) / 2 / times, y + (side * height) / 2 / times]);
  setFrame(holder, [corner(-1), corner(1)]);
}

function setFrame(holder, frame) {
  holder.classList.toggle("zoomed", Boolean(frame));
  drawn.get(holder)?.view?.signal("frame", frame).runAsync();
}

// The first step goes to where the stations crowd most, or with none the sites.
function crowdIn(holder) {
  const marks = [".rings_marks", ".sites_marks", ".names_marks"].map((layer) =>
    holder.querySelectorAll(`${layer} > *`),
  );
  const spots = [...(marks.find((layer) => layer.length) ?? [])].slice(0, 200).map((mark) => mark.__data__);
  const neighbours = (one) => spots.filter((other) => Math.hypot(one.x - other.x, one.y - other.y) < 70);
  const [crowd] = spots.map(neighbours).sort((one, other) => other.length - one.length);
  return crowd && ["x", "y"].map((axis) => sum(crowd, (spot) => spot[axis]) / crowd.length);
}

function zoomBy(holder, direction) {
  if (!direction) return setFrame(holder, false);
  const isFirst = direction > 0 && !holder.classList.contains("zoomed");
  reframe(holder, STEP ** direction, (x, y) => (isFirst && crowdIn(holder)) || [x, y]);
}

// Let the reader move a map by its buttons, its keys or a drag. `onClick` hears any click that ends no drag.
export function listenToMap(holder, onClick) {
  let [last, moved] = [/** @type {PointerEvent | null} */ (null), 0];
  const pan = (right, down) =>
    holder.classList.contains("zoomed") && reframe(holder, 1, (x, y) => [x + right, y + down]);
  holder.before(all("#zoom")[0].content.cloneNode(true));
  holder.previousElementSibling.addEventListener("click", ({ target }) => {
    if (target.dataset.zoom) zoomBy(holder, +target.dataset.zoom);
  });
  holder.addEventListener("keydown", (event) => {
    if (!PANS[event.key] || !holder.classList.contains("zoomed")) return;
    event.preventDefault();
    pan(60 * PANS[event.key][0], 60 * PANS[event.key][1]);
  });
  holder.addEventListener("pointerdown", (event) => {
    [last, moved] = [event, 0];
  });
  holder.addEventListener("pointermove", (event) => {
    if (!last || !event.buttons) return;
    const [right, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
    [last, moved] = [event, moved + Math.hypot(right, down)];
    if (moved >= DRAG) pan(right, down);
  });
  holder.addEventListener("click", (event) => {
    if (moved < DRAG) onClick(event);
    moved = 0;
  });
}
