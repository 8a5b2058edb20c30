// Wire the controls to the choices, and show the view in sight whenever one changes.

import { addressOf, choicesAt } from "./address.js";
import { all, byId, content, OPENING, optionsOf, state } from "./choices.js";
import { drawView, siteAt } from "./figures.js";
import { showForecast } from "./forecast.js";
import { changesTowards, planOf } from "./plan.js";
import { downloadPlan, showRegion } from "./region.js";
import { showAbout, showOverview, showTrust } from "./study.js";
import { element } from "./tables.js";

const VIEWS = { region: showRegion, forecast: showForecast, trust: showTrust, overview: showOverview };
// The choices that make up a plan, and their values before each step that can be undone.
const PLAN_CHOICES = ["species", "area", "start", "stations", "changes"];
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

// Another species scores the same plan. Another region, start or number begins afresh, which can be undone.
function choose(key, value, isMoving) {
  const next = { ...state, [key]: value };
  if (PLAN_CHOICES.includes(key)) {
    past = state.changes.length ? [...past, snapshot()] : past;
    if (!new Map(optionsOf("start", next)).has(next.start)) next.start = OPENING.start;
    next.changes = key === "species" && state.changes.length ? changesTowards(planOf(state).chosen, next) : [];
  }
  commit(next, isMoving);
}

function changePlan(changes) {
  past.push(snapshot());
  commit({ changes });
}

function toggle(id) {
  if (id === undefined || !planOf(state).canChange) return;
  // Clicking a site twice takes the first click back.
  changePlan(state.changes.at(-1) === id ? state.changes.slice(0, -1) : [...state.changes, id]);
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

// The list is written again, so the keyboard's place goes to the button that then stands where this one did.
function onListClick({ target, currentTarget: list }) {
  const at = [...list.querySelectorAll("button")].indexOf(target);
  if (at < 0) return;
  toggle(target.dataset.site);
  const buttons = list.querySelectorAll("button");
  (buttons[Math.min(at, buttons.length - 1)] ?? byId("find-site")).focus({ preventScroll: true });
}

function onKey(event) {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z";
  if (isUndo && state.view === "region" && !event.target.matches("[type=search], [type=number]")) {
    event.preventDefault();
    undo();
  } else if (event.key === "Enter" && event.target.id === "find-site" && event.target.value.trim()) {
    toggle(all("#candidates button")[0]?.dataset.site);
    event.target.select();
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
  on("[type=range]", "change", writeAddress);
  on("nav button", "click", ({ target }) => choose("view", target.dataset.view));
  on("[type=search]", "input", show);
  on("[data-slot=region_map]", "click", (click) => toggle(siteAt(click)));
  on("#chosen, #candidates", "click", onListClick);
  on("#ways-in", "click", ({ target }) => target.dataset.area && commit({ start: state.area, ...target.dataset }));
  on("#undo", "click", undo);
  on("#reset", "click", () => changePlan([]));
  on("#download", "click", () => downloadPlan(planOf(state)));
  on("#print", "click", () => print());
  addEventListener("keydown", onKey);
  addEventListener("hashchange", openAddress);
  addEventListener("resize", () => drawView(planOf(state)));
}

const absent = [
  ...(content.region === null ? [] : ["trust", "overview"]),
  ...(content.datasets.forecasts.length ? [] : ["forecast"]),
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
