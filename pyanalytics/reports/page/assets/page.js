// Wire the controls to the choices, and show the view in sight whenever one changes.

import { addressOf, choicesAt } from "./address.js";
import { all, byId, content, OPENING, optionsOf, state } from "./choices.js";
import { downloadPlan } from "./download.js";
import { drawView, siteAt } from "./figures.js";
import { showForecast } from "./forecast.js";
import { moveInGrid } from "./grid.js";
import { canStep, changesTowards, PLAN_CHOICES, planOf } from "./plan.js";
import { showRegion } from "./region.js";
import { showSeason } from "./season.js";
import { showAbout, showOverview, showTrust } from "./study.js";
import { element } from "./tables.js";
import { listenToMap } from "./zoom.js";

const VIEWS = {
  region: showRegion,
  season: showSeason,
  forecast: showForecast,
  trust: showTrust,
  overview: showOverview,
};
const STEP_KEYS = { "+": 1, "=": 1, "-": -1, Delete: -1 };
// The choices of the plan before each step that can be undone.
let past = [];

const snapshot = () => Object.fromEntries(PLAN_CHOICES.map((key) => [key, state[key]]));

function fillChoices(control) {
  const key = control.dataset.choice;
  const options = optionsOf(key);
  const plans = Object.assign(element("optgroup"), { label: "Named plans" });
  control.replaceChildren();
  for (const [value, label] of options) {
    (["area", "start"].includes(key) && value.startsWith("plan:") ? plans : control).append(new Option(label, value));
  }
  if (plans.children.length) control.append(plans);
  control.closest("label").classList.toggle("single", options.length < 2);
}

function show() {
  fillChoices(byId("start").querySelector("select"));
  for (const control of all("select[data-choice]")) control.value = state[control.dataset.choice];
  for (const button of all("nav button")) button.setAttribute("aria-current", button.dataset.view === state.view);
  for (const section of all("section")) section.hidden = section.id !== state.view;
  document.body.dataset.showing = state.view;
  byId("about").hidden = state.view !== "overview" && content.region === null;
  byId("undo").disabled = !past.length;
  const plan = planOf(state);
  VIEWS[state.view](plan);
  drawView(plan);
}

const writeAddress = () => history.replaceState(null, "", addressOf(state));

// Browsers limit how often a page may change its address, so a slider that `isMoving` waits until it is let go.
function commit(choices, isMoving = false) {
  Object.assign(state, choices);
  byId("damaged").hidden = true;
  if (!isMoving) writeAddress();
  show();
}

// Another species scores the same plan. Another region, start or budget begins afresh, which can be undone.
function choose(key, value, isMoving) {
  /** @type {Choices} */
  const next = { ...state, [key]: value };
  if (PLAN_CHOICES.includes(key)) {
    past = state.changes.length ? [...past, snapshot()] : past;
    for (const part of all("#answer, #detail")) part.style.removeProperty("--least");
    if (key === "area") Object.assign(next, { stations: null, hours: null });
    if (key === "by" || !new Map(optionsOf("start", next)).has(next.start)) next.start = OPENING.start;
    const isKept = key === "species" && state.changes.length > 0;
    next.changes = (isKept && changesTowards(planOf(state).inspectors, next)) || [];
  }
  commit(next, isMoving);
}

function changePlan(changes) {
  // The sentences may grow but not shrink, so that what was clicked stays under the pointer.
  for (const part of all("#answer, #detail")) part.style.setProperty("--least", `${part.offsetHeight}px`);
  past.push(snapshot());
  commit({ changes });
}

function staff(key, step) {
  if (!canStep(planOf(state), key, step)) return;
  // A change that takes the last one back leaves no trace.
  const [lastKey, lastStep] = state.changes.at(-1) ?? [];
  changePlan(lastKey === key && lastStep === -step ? state.changes.slice(0, -1) : [...state.changes, [key, step]]);
}

// A click on the map adds or removes a station. A roster has many posts at a site, so it looks the site up.
function onSiteClick(click) {
  const [id, plan] = [siteAt(click), planOf(state)];
  if (id === undefined || !plan.canChange) return;
  if (!plan.inHours && plan.posts.has(id)) return staff(id, plan.met.has(id) ? -1 : 1);
  byId("find-site").value = id;
  show();
  const own = all("#roster button").find((button) => plan.posts.get(button.dataset.key)?.site_id === id);
  (own ?? byId("find-site")).focus();
}

function undo() {
  if (past.length) commit(past.pop());
}

function openAddress() {
  const choices = choicesAt(location.hash);
  Object.assign(state, choices ?? OPENING);
  past = state.changes.map((_, at) => ({ ...snapshot(), changes: state.changes.slice(0, at) }));
  byId("damaged").hidden = choices !== null;
  show();
}

// The list is written again, so the keyboard's place goes to the same post, or else to the button that took its place.
function press(button, step = +button.dataset.step) {
  const buttonsIn = (list) => [...list.querySelectorAll("button")];
  const [list, { key }] = [button.closest(".table"), button.dataset];
  const at = buttonsIn(list).indexOf(button);
  staff(key, step);
  const buttons = buttonsIn(list);
  const own = buttons.filter((other) => other.dataset.key === key);
  const next = own.find((other) => other.dataset.step === button.dataset.step) ?? own[0];
  (next ?? buttons[at] ?? buttons.at(-1) ?? byId("find-site")).focus({ preventScroll: true });
}

function onKey(event) {
  const { key, target } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  const step = !isCommand && target.matches("#roster button") && STEP_KEYS[key];
  if (isCommand && !event.shiftKey && key === "z") {
    if (state.view !== "region" || target.matches("[type=search], [type=number]")) return;
    event.preventDefault();
    undo();
  } else if (step) {
    press(target, step);
  } else if (key === "Enter" && target.id === "find-site" && target.value.trim()) {
    staff(all("#candidates button")[0]?.dataset.key, 1);
    target.select();
  }
}

function listen() {
  const on = (selector, type, act) => {
    for (const part of all(selector)) part.addEventListener(type, act);
  };
  on("select[data-choice]", "change", ({ target }) => choose(target.dataset.choice, target.value));
  on("#year", "input", ({ target }) => choose("year", target.value, true));
  on("#budget input", "input", ({ target }) => {
    choose("stations", Math.max(1, Math.min(+target.max, Math.round(+target.value))), target.type === "range");
  });
  on("#hours", "input", ({ target }) => choose("hours", planOf(state).curve[+target.value].budget, true));
  on("[type=range]", "change", writeAddress);
  on("nav button", "click", ({ target }) => choose("view", target.dataset.view));
  on("[type=search]", "input", show);
  on("#chosen, #roster, #candidates", "click", ({ target }) => target.dataset.step && press(target));
  on("#roster", "keydown", moveInGrid);
  listenToMap(all("[data-slot=region_map]")[0], onSiteClick);
  for (const holder of all("[data-slot=risk_map]")) listenToMap(holder, () => {});
  on("#ways-in", "click", ({ target }) => target.dataset.area && commit({ start: state.area, ...target.dataset }));
  on("#undo", "click", undo);
  on("#reset", "click", () => changePlan([]));
  on("#download", "click", () => downloadPlan(planOf(state)));
  on("#print", "click", () => drawView(planOf(state), true).then(() => print()));
  addEventListener("keydown", onKey);
  addEventListener("hashchange", openAddress);
  addEventListener("resize", () => drawView(planOf(state)));
  addEventListener("beforeprint", () => drawView(planOf(state), true));
  addEventListener("afterprint", () => drawView(planOf(state), false));
  matchMedia("print").addEventListener("change", () => drawView(planOf(state)));
}

const absent = [
  ...(content.region === null ? [] : ["overview"]),
  ...(content.datasets.forecasts.length ? [] : ["forecast"]),
  ...(content.datasets.results?.length ? [] : ["trust"]),
  ...(content.datasets.staffed.length ? [] : ["season"]),
];
for (const view of absent) for (const part of all(`#${view}, [data-view=${view}]`)) part.remove();
all("nav")[0].hidden = all("nav button").length < 2;
if (content.region !== null) {
  document.title = all("h1")[0].textContent = `Where to inspect boats: ${content.region}`;
}
all("select[data-choice]").forEach(fillChoices);
showAbout();
listen();
openAddress();
