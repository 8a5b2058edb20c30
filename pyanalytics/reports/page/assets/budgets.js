// The slider that moves along the curve of best plans, and what a larger or smaller budget would do.

import { all, byId } from "./choices.js";
import { counted, percent, points, signed, twoDecimals, whole } from "./numbers.js";
import { say, showTable } from "./tables.js";
import { unitOf } from "./words.js";

const MULTIPLES = [0.5, 0.75, 1, 1.25, 1.5, 2];

/** @param {Plan} plan */
export function showSlider({ curve, best, start, inHours, wage, today }) {
  byId("budget").hidden = !best || inHours || Boolean(start);
  byId("hours-budget").hidden = !best || !inHours;
  if (!best) return;
  for (const input of inHours ? [] : all("input[data-choice=stations]")) {
    input.max = curve.length;
    const isTyping = input === document.activeElement && input.type === "number" && +input.value <= curve.length;
    if (!isTyping) input.value = best.budget;
  }
  const hours = counted(best.budget, "hour") + (best.budget === today?.outlay ? ", as last season" : "");
  const shown = wage ? `${whole(best.budget * wage)} (${hours})` : hours;
  say("hours-label", wage ? `Budget, at ${twoDecimals(wage)} an hour` : "Budget in hours");
  say("hours-shown", shown);
  Object.assign(byId("hours"), { max: curve.length - 1, value: curve.indexOf(best), ariaValueText: shown });
}

/** @param {Plan} plan */
export function showBudgets(plan) {
  const { curve, best, wage, total, shareToday, inHours } = plan;
  const middle = plan.start ? plan.outlay : best?.budget;
  const nearest = (budget) =>
    curve.reduce((one, other) => (Math.abs(other.budget - budget) < Math.abs(one.budget - budget) ? other : one));
  const rows = middle && curve.length > 1 ? [...new Set(MULTIPLES.map((times) => nearest(times * middle)))] : [];
  const gain = (row) => (shareToday == null ? null : points(row.boats / total - shareToday));
  byId("more-or-less").hidden = !rows.length;
  say("budgets-heading", `What more or ${wage ? "less money" : `fewer ${unitOf(plan)}s`} would do`);
  showTable("budgets", "", rows, [
    ["Budget", (row) => wage && row.budget * wage, whole],
    [inHours ? "Hours" : "Stations", "budget", whole],
    ["Inspected", (row) => row.boats / total, percent],
    [`Points over ${plan.today?.inHours ? "last season" : "today"}`, gain, signed],
    ["Note", (row) => (row.is_proven ? "" : "Not proven")],
  ]);
  if (plan.isBest && best) all("#budgets tbody tr")[rows.indexOf(best)]?.classList.add("current");
}
