// The view "My region": a plan as a sentence, with its lists and tools.

import { showBrief } from "./brief.js";
import { showBudgets, showSlider } from "./budgets.js";
import { about, byId, content, ofArea, select, state } from "./choices.js";
import { showGrid } from "./grid.js";
import { showCandidates, showStations } from "./lists.js";
import { counted, percent } from "./numbers.js";
import { bar, element, say } from "./tables.js";
import { trustInWords } from "./trust.js";
import {
  answer,
  capitalised,
  changeInWords,
  kindOf,
  REGIONS_NAMED,
  rivalOf,
  sentences,
  todayInWords,
  unitOf,
} from "./words.js";

/** @param {Plan} plan */
function showShares(plan) {
  const [rival, today] = [!plan.isBest && rivalOf(plan), todayInWords(plan)];
  const budget = rival && counted(plan.inHours ? rival.budget : plan.outlay, unitOf(plan));
  const rows = [
    [`This ${kindOf(plan)}`, plan.share],
    ...(rival ? [[`The best ${rival.is_proven ? "" : "found "}with ${budget}`, rival.boats / plan.total]] : []),
    ...(today && plan.shareToday != null ? [[capitalised(today), plan.shareToday]] : []),
  ];
  const bars = rows.flatMap(([label, share]) => [element("span", label), bar(share), element("b", percent(share))]);
  byId("shares").replaceChildren(...(plan.total ? bars : []));
}

/** @param {Plan} plan */
function showChanges(plan) {
  const lines = plan.changes.map((change) => changeInWords(change, plan));
  const hint = plan.inHours
    ? "Click a shift in the roster to add or remove an inspector."
    : "Click a site on the map, or use the lists, to add or remove a station.";
  byId("trying").hidden = !plan.canChange;
  say("last-change", lines.at(-1) ?? hint);
  byId("changed").hidden = !lines.length;
  byId("changes").replaceChildren(...lines.map((line) => element("li", line)));
  byId("reset").disabled = !lines.length;
  byId("download").disabled = !plan.listed.length;
}

/**
 * A named plan may be for money, hours or several species, so changes to it are tried in one region, as stations.
 * @param {Plan} plan
 */
function showWaysIn({ area }) {
  const starts = area.plan ? content.datasets.starts.filter((row) => row.start === area.area) : [];
  const species = area.plan?.species.includes(state.species) ? state.species : area.plan?.species[0];
  const scored = starts.filter((row) => ofArea("trips", { species, area: row.area }).length).slice(0, REGIONS_NAMED);
  const buttons = scored.map((row) => {
    const button = element("button", `Try changes in ${new Map(content.options.area).get(row.area)}`);
    Object.assign(button.dataset, { species, area: row.area, by: "stations" });
    return button;
  });
  byId("ways-in").replaceChildren(...buttons);
}

/** @param {Plan} plan */
function showCurveNote({ area }) {
  const curves = select("curves", ["species", "area", "information", "metric", "method"]);
  const ranking = curves.find((curve) => curve.metric);
  byId("curve-note").textContent = sentences(
    curves[0]?.stride > 1 &&
      `To keep this page small, the curves are thinned to one budget in ${curves[0].stride}. The sentence and the list are exact.`,
    area.gaps && "Some optima are unproven, so the best possible may lie above its line.",
    !ranking && "This ranking was not computed for this region.",
    ranking?.method === "recalculated" && "A recalculated ranking ends at the largest study budget.",
  );
}

/**
 * The figures behind the sentence before they are rounded, under the names that `plan` gives them.
 * @param {Plan} plan
 */
const figuresOf = ({ share, shareToday, likelyShare, likelyGain, inHours, outlay }) => ({
  share_inspected: share,
  share_low: likelyShare?.low ?? null,
  share_high: likelyShare?.high ?? null,
  share_inspected_today: shareToday,
  gain_low: likelyGain?.low ?? null,
  gain_high: likelyGain?.high ?? null,
  hours: inHours ? outlay : null,
});

/** @param {Plan} plan */
export function showRegion(plan) {
  const { area, inHours, canChange } = plan;
  const isUnknown = Boolean(about.settings.unknown_infestation);
  byId("threat").hidden = Boolean(area.plan);
  byId("by").hidden = !ofArea("posts").length || !area.optimum;
  byId("start").hidden = !canChange || inHours;
  byId("comparison").hidden = !area.optimum || inHours;
  byId("hours-curve").hidden = !inHours;
  byId("infective").hidden = isUnknown;
  byId("overlap").hidden = inHours || isUnknown;
  byId("region").classList.toggle("changeable", canChange);
  byId("region").classList.toggle("in-hours", inHours);
  [byId("answer").textContent, byId("detail").textContent] = answer(plan);
  Object.assign(byId("answer").dataset, { boats: plan.boats, figures: JSON.stringify(figuresOf(plan)) });
  say("plan-notes", trustInWords(plan));
  byId("trust-notes").hidden = byId("plan-notes").hidden;
  showGrid("roster", plan, canChange);
  const parts = [showSlider, showShares, showStations, showCandidates, showChanges, showBudgets, showWaysIn];
  for (const showPart of [...parts, showCurveNote, showBrief]) showPart(plan);
}
