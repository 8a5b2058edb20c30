// Draw the charts of the view in sight, each only when something that it shows has changed.

import { all, content, labelOf, select, state } from "./choices.js";

// Pixels per character, generously.
const TITLE_PITCH = 9.2;
const SUBTITLE_PITCH = 6.3;
// A click this many pixels from a site still means it.
const REACH = 16;
const drawn = new Map();
let drawing = Promise.resolve();

function wrap(text, characters) {
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (lines.length && lines.at(-1).length + word.length < characters) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function specOf(figure, width, area, parameters) {
  const spec = { ...structuredClone(figure.spec), width };
  // Vega marks the rows that it is given, so it gets copies.
  const rowsOf = (name) => select(name, figure.keys).map((row) => ({ ...row }));
  spec.datasets = Object.fromEntries(figure.datasets.map((name) => [name, rowsOf(name)]));
  for (const parameter of spec.params ?? []) parameter.value = parameters[parameter.name];
  const caption = figure.caption.replace(/{(\w+)}/g, (_, key) =>
    figure.keys.includes(key) ? labelOf(key) : area[key],
  );
  spec.title.subtitle = [caption, spec.title.subtitle].flatMap((line) => wrap(line, width / SUBTITLE_PITCH));
  spec.title.text = wrap(spec.title.text, width / TITLE_PITCH);
  if (spec.projection) spec.height = Math.min(spec.height, 1.1 * width);
  // On a phone, legends go one under another.
  spec.config.legend.layout = { bottom: width < 400 ? { direction: "vertical", margin: 6 } : { margin: 24 } };
  return spec;
}

async function drawSlot(holder, area, parameters) {
  const facts = { ...state, has_map: area?.has_map };
  const figure = content.figures.find(
    ({ slot, when }) =>
      slot === holder.dataset.slot && Object.entries(when).every(([key, value]) => facts[key] === value),
  );
  const width = holder.clientWidth;
  if (!width) return;
  const identity = JSON.stringify([figure?.when, figure?.keys.map((key) => state[key]), width]);
  const before = drawn.get(holder);
  if (before?.identity === identity) {
    if (before.view && figure.spec.params?.[0].name === "plan")
      await before.view.signal("plan", parameters.plan).runAsync();
    return;
  }
  before?.view?.finalize();
  drawn.set(holder, { identity });
  if (!figure || !select(figure.datasets[0], figure.keys).length) {
    holder.textContent = holder.dataset.empty ?? "";
    return;
  }
  const { view } = await vegaEmbed(holder, specOf(figure, width, area, parameters), {
    actions: false,
    renderer: "svg",
  });
  drawn.set(holder, { identity, view });
  // Let the browser show this chart, and hear the reader, before the next.
  await new Promise((resume) => setTimeout(resume));
}

// A newer choice cuts in between two charts. The body says when all are drawn.
export function drawView({ area, listed, uncertain, isBest, boats }) {
  const plan = { sites: listed.map((site) => site.site_id), uncertain: uncertain ?? [], is_best: isBest, boats };
  document.body.dataset.drawn = "none";
  const turn = drawing.then(async () => {
    for (const holder of all(`#${state.view} figure`)) {
      if (drawing !== turn) return;
      await drawSlot(holder, area, { plan, year: +state.year }).catch(console.error);
    }
    if (drawing === turn) document.body.dataset.drawn = "all";
  });
  drawing = turn;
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
