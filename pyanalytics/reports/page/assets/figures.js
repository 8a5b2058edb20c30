// Draw the charts of the view in sight, each only when something that it shows has changed.

import { all, content, labelOf, select, state } from "./choices.js";

// Pixels per character, generously.
const TITLE_PITCH = 9.2;
const SUBTITLE_PITCH = 6.3;
// The names that a map tries to find room for.
const MOST_NAMED = 60;
// A click this many pixels from a site still means it.
const REACH = 16;
export const drawn = new Map();
let drawing = Promise.resolve();
let endPause = () => {};

function wrap(text, characters) {
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (lines.length && lines.at(-1).length + word.length < characters) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function specOf(figure, { width, height }, area, parameters) {
  const spec = { ...structuredClone(figure.spec), width };
  // Vega marks the rows that it is given, so it gets copies.
  const rowsOf = (name) => select(name, figure.keys).map((row) => ({ ...row }));
  spec.datasets = Object.fromEntries(figure.datasets.map((name) => [name, rowsOf(name)]));
  for (const parameter of spec.params ?? []) parameter.value = parameters[parameter.name];
  const caption = figure.caption.replace(/{(\w+)}/g, (_, key) =>
    figure.keys.includes(key) ? labelOf(key) : area[key],
  );
  // The brief sets its map's height, and says elsewhere what the caption does.
  spec.title.subtitle = [height ? "" : caption, spec.title.subtitle].flatMap((line) =>
    wrap(line, width / SUBTITLE_PITCH),
  );
  spec.title.text = wrap(spec.title.text, width / TITLE_PITCH);
  if (spec.projection) spec.height = height ?? Math.min(spec.height, 1.1 * width);
  // On a phone, legends go one under another.
  spec.config.legend.layout = {
    bottom: width < 400 && !spec.projection ? { direction: "vertical", margin: 6 } : { margin: 24 },
  };
  return spec;
}

// Vega-Lite has no way to ask for Vega's label transform, which moves or hides the names that would collide.
function withNamesApart(spec, isSparse) {
  const names = spec.marks.find((mark) => mark.name === "names_marks");
  if (!names) return spec;
  // The size names the parameters that move the marks, so that the labels are placed again when those change.
  const moving = spec.signals.map(({ name }) => name).filter((name) => ["plan", "year", "frame"].includes(name));
  const size = { signal: `slice([width, height, ${moving}], 0, 2)` };
  const avoided = ["rings_marks", ...(isSparse ? ["sites_marks"] : [])];
  // Vega has no list at all for a mark that has never had an item.
  const avoidMarks = spec.marks
    .filter(({ name }) => avoided.includes(name))
    .map(({ name }) => ({ signal: `data('${name}') || []` }));
  const anchor = ["right", "left", "top", "bottom", "top-right", "bottom-right", "top-left", "bottom-left"];
  const offset = [11, 11, 11, 11, 8, 8, 8, 8];
  names.transform = [{ type: "label", size, anchor, offset, avoidMarks, sort: { field: "datum.turn" } }];
  delete names.encode.update.dx;
  return spec;
}

// The brief has a narrower map than the screen, drawn afresh so that its text keeps its size.
function sizeOf(holder, isOnPaper) {
  const [width, height] = (isOnPaper && holder.dataset.printed?.split(" ").map(Number)) || [holder.clientWidth];
  return { width, height };
}

/** @type {(holder: HTMLElement, plan: Plan, isOnPaper: boolean) => Promise<boolean>} */
async function drawSlot(holder, plan, isOnPaper) {
  const facts = { ...state, has_map: plan.area.has_map, has_skill: select("forecasts", ["species"])[0]?.has_skill };
  const figure = content.figures.find(
    ({ slot, when }) =>
      slot === holder.dataset.slot && Object.entries(when).every(([key, value]) => facts[key] === value),
  );
  const size = sizeOf(holder, isOnPaper);
  if (!size.width) return false;
  const identity = JSON.stringify([figure?.when, figure?.keys.map((key) => state[key]), size]);
  const [before, parameters] = [drawn.get(holder), parametersOf(plan)];
  if (before?.identity === identity) {
    if (figure?.spec.params?.[0].name === "plan") await before.view?.signal("plan", parameters.plan).runAsync();
    return false;
  }
  // A map stays zoomed while it shows the same place.
  const place = JSON.stringify([state.area, state.part]);
  if (before?.place === place && holder.classList.contains("zoomed")) parameters.frame = before.view.signal("frame");
  else holder.classList.remove("zoomed");
  before?.view?.finalize();
  drawn.set(holder, { identity });
  const isEmpty = !figure || !select(figure.datasets[0], figure.keys).length;
  holder.classList.toggle("map", !isEmpty && Boolean(figure.spec.projection));
  if (isEmpty) {
    Object.assign(holder, { textContent: holder.dataset.empty ?? "", role: null, ariaLabel: null });
    return false;
  }
  const spec = specOf(figure, size, plan.area, parameters);
  // Among many sites, a name that had to avoid them all would find no room.
  const patch = (compiled) => withNamesApart(compiled, plan.sites.size <= MOST_NAMED);
  const { view } = await vegaEmbed(holder, spec, { actions: false, renderer: "svg", patch });
  // To a screen reader the chart is one picture, and the tables beside it have its figures.
  Object.assign(holder, { role: "img", ariaLabel: `${spec.title.text.join(" ")}. ${spec.title.subtitle.join(" ")}` });
  holder.querySelector("svg")?.setAttribute("aria-hidden", "true");
  drawn.set(holder, { identity, view, place });
  return true;
}

/** @type {(plan: Plan) => Row} */
function parametersOf({ listed, uncertain, isBest, inHours, boats, outlay }) {
  const sites = listed.map((site) => site.site_id);
  const plan = { sites, uncertain: uncertain ?? [], is_best: isBest, in_hours: inHours, boats, hours: outlay };
  return { plan, year: +state.year, frame: false, most_named: MOST_NAMED };
}

const pause = () =>
  new Promise((resume) => {
    endPause = () => resume(null);
    setTimeout(resume);
  });

/**
 * A newer choice cuts in between two charts. The body says when all are drawn.
 * @type {(plan: Plan, isOnPaper?: boolean) => Promise<void>}
 */
export function drawView(plan, isOnPaper = matchMedia("print").matches) {
  document.body.dataset.drawn = "none";
  // A printer waits for no timer.
  if (isOnPaper) endPause();
  const turn = drawing.then(async () => {
    for (const holder of all(`#${state.view} figure${isOnPaper ? "[data-printed]" : ""}`)) {
      if (drawing !== turn) return;
      const isNew = await drawSlot(holder, plan, isOnPaper).catch(console.error);
      // Let the browser show a new chart, and hear the reader, before the next.
      if (isNew && !isOnPaper) await pause();
    }
    if (drawing === turn) document.body.dataset.drawn = "all";
  });
  drawing = turn;
  return turn;
}

// Say which site a click on a region's chart means: the one under it, or else the nearest in reach.
export function siteAt(click) {
  const marks = [...click.currentTarget.querySelectorAll(".sites_marks > path")];
  const distance = (mark) => {
    const { x, y, width, height } = mark.getBoundingClientRect();
    return Math.hypot(x + width / 2 - click.clientX, y + height / 2 - click.clientY);
  };
  const near = () =>
    marks.filter((mark) => distance(mark) <= REACH).sort((one, other) => distance(one) - distance(other));
  return (marks.includes(click.target) ? click.target : near()[0])?.__data__.datum.site_id;
}
