// Keep the choices, and redraw what depends on each. The rule in `select` is that of datasets.py.

const content = JSON.parse(document.getElementById("content").textContent);
const state = { ...content.defaults, view: "region" };
const all = (selector) => [...document.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const labelOf = (key) => new Map(content.options[key]).get(state[key]);
const select = (name, keys) =>
  (content.datasets[name] ?? []).filter((row) => keys.every((key) => row[key] == null || row[key] === state[key]));

// Pixels per character, generously.
const TITLE_PITCH = 9.2;
const SUBTITLE_PITCH = 6.7;
const drawn = new Map();
const written = new Map();
let drawing = Promise.resolve();

function wrap(text, characters) {
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (lines.length && lines.at(-1).length + word.length < characters) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

// A hidden view has no width of its own, but its charts are drawn too, so that they print.
function widthOf(holder) {
  const full = document.querySelector("main").clientWidth;
  return Math.floor(holder.parentElement.matches(".pair") && innerWidth >= 900 ? (full - 32) / 2 : full);
}

async function drawSlot(holder) {
  const figure = content.figures.find(
    ({ slot, when }) => slot === holder.dataset.slot && Object.entries(when).every(([key, value]) => state[key] === value),
  );
  const width = widthOf(holder);
  const identity = JSON.stringify([figure?.when, figure?.keys.map((key) => state[key]), width]);
  const before = drawn.get(holder);
  if (before?.identity === identity) {
    if (before.view && figure.keys.includes("area")) await before.view.signal("stations", state.shown).runAsync();
    return;
  }
  before?.view?.finalize();
  drawn.set(holder, { identity });
  holder.textContent = holder.dataset.empty ?? "";
  if (!figure || !select(figure.datasets[0], figure.keys).length) return;

  const spec = { ...structuredClone(figure.spec), width };
  spec.datasets = Object.fromEntries(figure.datasets.map((name) => [name, structuredClone(select(name, figure.keys))]));
  if (figure.keys.includes("area")) spec.params[0].value = state.shown;
  const named = figure.keys.filter((key) => key !== "species" || !figure.keys.includes("area") || !state.is_plan);
  const lines = [named.map((key) => (key === "species" ? "Species: " : "") + labelOf(key)).join(" · "), spec.title.subtitle];
  spec.title.subtitle = lines.flatMap((line) => wrap(line, width / SUBTITLE_PITCH));
  spec.title.text = wrap(spec.title.text, width / TITLE_PITCH);
  // On a phone, legends go one under another.
  if (width < 480) spec.config.legend.layout = { bottom: { direction: "vertical", margin: 6 } };
  const { view } = await vegaEmbed(holder, spec, { actions: false, renderer: "svg" });
  drawn.set(holder, { identity, view });
}

// Run `write` only if one of the choices in `keys` has changed since it last ran.
function whenChanged(keys, write) {
  const identity = JSON.stringify(keys.map((key) => state[key]));
  if (written.get(keys.join()) !== identity) write();
  written.set(keys.join(), identity);
}

function writeRegion() {
  const [area] = select("areas", ["species", "area"]);
  const most = area?.optimum?.length ?? 0;
  Object.assign(state, { has_map: area?.has_map, is_plan: Boolean(area?.plan), shown: Math.min(state.stations, most || 1) });
  for (const input of all("input[data-choice]")) {
    input.max = most;
    if (input !== document.activeElement || input.type === "range" || +input.value > most) input.value = state.shown;
  }
  byId("budget").hidden = byId("comparison").hidden = !most;
  [byId("answer").textContent, byId("detail").textContent] = area ? answer(area, state.shown) : ["No site has a region.", ""];
  showChosen(select("sites", ["species", "area"])[0], state.shown);

  const curves = select("curves", ["species", "area", "information", "metric", "method"]);
  const ranking = curves.find((curve) => curve.metric);
  byId("curve-note").textContent = [
    curves[0]?.stride > 1 &&
      `To keep this page small, the curves are thinned to one budget in ${curves[0].stride}. The sentence and the list are exact.`,
    area?.gaps && "Some optima are unproven, so the best possible may lie above its line.",
    !ranking && "This ranking was not computed for this region.",
    ranking?.method === "recalculated" && "A recalculated ranking ends at the largest study budget.",
  ].filter(Boolean).join(" ");
}

function writeStudy() {
  whenChanged(["species", "group", "method"], () => {
    const results = select("results", ["species", "group", "method"]);
    byId("no-study").hidden = results.length > 0;
    for (const part of all(".of-study")) part.hidden = !results.length;
    showSummaries(results, labelOf("group"), content.about.settings.failure_threshold);
  });
  const [closer] = select("results", ["species", "budget", "information", "metric", "method"]);
  byId("tie-note").hidden = !closer?.decided_by_ties;
  whenChanged(["species"], () => showOverview(select("regions", ["species"]), select("cooperation", ["species"])));
}

function update() {
  for (const control of all("select[data-choice]")) control.value = state[control.dataset.choice];
  for (const button of all("nav button")) button.setAttribute("aria-current", button.dataset.view === state.view);
  for (const section of all("section")) section.classList.toggle("away", section.id !== state.view);
  byId("about").classList.toggle("away", state.view !== "overview" && content.region === null);
  writeRegion();
  if (content.region === null) writeStudy();

  // The view in sight comes first, and a newer choice cuts in before the hidden charts.
  document.body.dataset.drawn = "none";
  const turn = (drawing = drawing.then(async () => {
    for (const [scope, stage] of [["section:not(.away)", "view"], ["section.away", "all"]]) {
      for (const holder of all(`${scope} figure`)) {
        if (drawing !== turn) return;
        await drawSlot(holder).catch(console.error);
        await new Promise((resume) => setTimeout(resume));
      }
      if (drawing === turn) document.body.dataset.drawn = stage;
    }
  }));
}

function fillChoices(control) {
  const options = content.options[control.dataset.choice];
  const plans = Object.assign(element("optgroup"), { label: "Named plans" });
  for (const [value, label] of options) {
    (control.dataset.choice === "area" && value.startsWith("plan:") ? plans : control).append(new Option(label, value));
  }
  if (plans.children.length) control.append(plans);
  control.closest("label").classList.toggle("single", options.length < 2);
}

for (const control of all("[data-choice]")) {
  if (control.matches("select")) fillChoices(control);
  control.addEventListener(control.matches("select") ? "change" : "input", () => {
    state[control.dataset.choice] = control.matches("select") ? control.value : Math.max(1, Math.round(+control.value));
    update();
  });
}
for (const button of all("nav button")) {
  button.addEventListener("click", () => {
    state.view = button.dataset.view;
    update();
  });
}
if (content.region !== null) {
  for (const part of all("nav, #trust, #overview")) part.remove();
  document.title = document.querySelector("h1").textContent = `Where to inspect boats: ${content.region}`;
}
addEventListener("resize", update);
showAbout(content.about);
update();
