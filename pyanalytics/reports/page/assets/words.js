// The sentences about a plan. A chart's own words are composed in Python.

import { about } from "./choices.js";
import { boatCount, boatsOf, counted, percent, points, ROUNDING, whole } from "./numbers.js";

export const REGIONS_NAMED = 4;
const NETWORK = about.is_estimated
  ? ` for the estimated ${about.settings.unknown_infestation ? "boats" : "network"}`
  : "";
export const ESTIMATED = about.is_estimated ? "an estimated " : "";
// Where infestation is unknown, a roster counts every boat.
const BOAT = about.settings.unknown_infestation ? "boat" : "infective boat";

export const sentences = (...parts) => parts.filter(Boolean).join(" ");
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const inspect = (count, noun = "station") => `${counted(count, noun)} ${count === 1 ? "inspects" : "inspect"}`;
export const unitOf = (plan) => (plan.inHours ? "hour" : "station");
export const kindOf = (plan) => (plan.inHours ? "roster" : "plan");

// A range whose ends read the same says nothing.
function likely(interval, format) {
  const [low, high] = interval ? [format(interval.low), format(interval.high)] : [];
  return low === high ? "" : ` (likely ${low} to ${high})`;
}

const amount = (boats, { total }) =>
  about.is_relative
    ? `${boatsOf(total)(boats)} of the boats`
    : `${about.is_estimated && boats >= 1 ? "about " : ""}${counted(boats, "boat", boatCount)}`;

/** @type {(plan: Plan) => string | null} */
export function todayInWords({ area, today }) {
  const hours = today ? today.inHours : area.plan?.hours_today != null;
  const outlay = today?.outlay ?? area.plan?.[hours ? "hours_today" : "stations_today"];
  if (outlay == null) return null;
  return hours ? `last season's ${counted(outlay, "hour")}` : `today's ${counted(outlay, "station")}`;
}

/** @type {(plan: Plan) => string} */
function gainInWords(plan) {
  const [today, gain] = [todayInWords(plan), plan.share - (plan.shareToday ?? Number.NaN)];
  if (!today || Number.isNaN(gain)) return "";
  if (!points(gain)) return `, ${Math.abs(gain) > ROUNDING ? "nearly " : ""}the same as ${today}`;
  const size = Math.abs(points(gain));
  const difference = `${size} percentage point${size === 1 ? "" : "s"} ${gain > 0 ? "more" : "less"}`;
  const [low, high] = [points(plan.likelyGain?.low ?? gain), points(plan.likelyGain?.high ?? gain)];
  if (low === high) return `, ${difference} than ${today}`;
  const range = low >= 0 ? `${low} to ${high}` : high <= 0 ? `${-high} to ${-low}` : `${-low} less to ${high} more`;
  return `, ${difference} (likely ${range}) than ${today}`;
}

/** @type {(plan: Plan, outlay?: string) => string} */
function headline(plan, outlay = counted(plan.outlay, unitOf(plan))) {
  const share = `${about.is_estimated && plan.share < 1 - ROUNDING ? "about " : ""}${percent(plan.share)}${likely(plan.likelyShare, percent)}`;
  const boats = about.is_estimated ? `${BOAT}s` : counted(plan.total, BOAT);
  const cost = plan.wage ? `, at a cost of ${whole(plan.outlay * plan.wage)},` : "";
  return `${outlay}${cost} ${plan.outlay === 1 ? "inspects" : "inspect"} ${share} of the ${boats}${gainInWords(plan)}.`;
}

/** @type {(best: {is_proven: boolean, gap: number | null}, kind: string) => string} */
function proof({ is_proven, gap }, kind) {
  if (is_proven) return `Proven${NETWORK}: no other ${kind} does better.`;
  return `Not proven best${NETWORK}${gap ? `: another may inspect up to ${percent(gap)} more boats` : ""}.`;
}

/**
 * Give the headline, and the detail under it.
 * @type {(plan: Plan) => [string, string]}
 */
export function answer(plan) {
  if (!plan.area.label) return ["No site has a region.", ""];
  if (plan.area.plan) return namedAnswer(plan);
  if (!plan.isBest) return triedAnswer(plan);
  return plan.best ? bestAnswer(plan, plan.best) : leftOutAnswer(plan);
}

/** @type {(plan: Plan) => [string, string]} */
function namedAnswer(plan) {
  const { regions, cost, hours, stations, weighted_share, protect, status, gap } = plan.area.plan;
  const where = regions.length > REGIONS_NAMED ? counted(regions.length, "region") : regions.join(", ");
  const outlay = plan.inHours
    ? `${counted(hours, "hour")} at ${counted(stations, "site")}`
    : counted(stations, "station");
  const costs = cost != null && cost !== (hours ?? stations) ? `, and costs ${whole(cost)}` : "";
  const unsolved = { ranking: "It follows a ranking.", given: "It was given, and is only scored here." };
  const detail = sentences(
    `This plan is for ${where} (species: ${plan.area.species_label})${costs}.`,
    weighted_share != null &&
      `It weighs each boat by its destination's ${protect}, and so counted it inspects ${percent(weighted_share)}.`,
    unsolved[status] ?? proof({ is_proven: status === "optimal", gap }, kindOf(plan)),
  );
  return [plan.total ? headline(plan, outlay) : `${outlay}.`, detail];
}

/** @type {(plan: Plan) => [string, string]} */
function leftOutAnswer({ area, canChange, total }) {
  const detail = sentences(
    total && !about.is_relative && `The infective boats that arrive here are ${ESTIMATED}${boatCount(total)}.`,
    `The page has no best plan for it${canChange ? ", but you can try your own" : ""}.`,
  );
  return [`${area.label} is not in the study: ${area.why_left_out}.`, detail];
}

/** @type {(plan: Plan, best: Best) => [string, string]} */
function bestAnswer(plan, best) {
  const { curve, today, shareToday, total, inHours } = plan;
  const next = curve[curve.indexOf(best) + 1];
  const match = shareToday && curve.find(({ boats }) => boats >= shareToday * total * (1 - ROUNDING));
  const detail = sentences(
    proof(best, inHours ? `roster of whole shifts within ${counted(best.budget, "hour")}` : "plan"),
    !inHours &&
      plan.share >= 1 - ROUNDING &&
      "Every infective boat starts or ends at a station, so more would add nothing.",
    next && !inHours && `One more station would add ${amount(next.boats - best.boats, plan)}.`,
    match &&
      today?.inHours === inHours &&
      match.budget < today.outlay &&
      `Just ${counted(match.budget, unitOf(plan))} would match ${inHours ? "last season" : "today"}.`,
    about.is_estimated && !about.is_relative && `The season has ${ESTIMATED}${counted(total, BOAT, boatCount)} in all.`,
    plan.area.from_outside &&
      `Of the infective boats, ${percent(plan.area.from_outside / total)} come from outside the region.`,
  );
  const placed = today ? `Placed ${best.is_proven ? "best" : "as here"}, ` : "";
  return [plan.outlay ? placed + headline(plan) : "This budget pays for no shift.", detail];
}

/**
 * Find the stored plan to compare with: that of as many stations, or the best roster of no more hours.
 * @type {(plan: Plan) => Best | undefined}
 */
export const rivalOf = ({ curve, outlay, best, inHours }) =>
  inHours && best && outlay <= best.budget ? best : curve.findLast(({ budget }) => budget <= outlay);

/** @type {(plan: Plan) => [string, string]} */
function triedAnswer(plan) {
  const { area, boats, inHours } = plan;
  const [rival, kind] = [rivalOf(plan), kindOf(plan)];
  if (!plan.met.size) {
    return [
      `With no ${inHours ? "inspector" : "station"}, no boat is inspected.`,
      "Add one on the map or from the list.",
    ];
  }
  const first = `This ${kind}'s ${headline(plan)}`;
  if (!rival) return [first, `${area.label} is not in the study (${area.why_left_out}), so it has no best plan.`];
  const budget = counted(inHours ? rival.budget : plan.outlay, unitOf(plan));
  const other = `best ${kind} ${rival.is_proven ? "" : "found "}of ${budget}${NETWORK}`;
  const comparison =
    rival.boats - boats > ROUNDING * boats
      ? `The ${other} inspects ${amount(rival.boats - boats, plan)} more.`
      : `It does ${boats - rival.boats > ROUNDING * boats ? "better than" : "as well as"} the ${other}.`;
  const over = inHours && plan.best ? plan.outlay - plan.best.budget : 0;
  const detail = sentences(
    !about.is_relative && `This ${kind} inspects ${amount(boats, plan)}.`,
    over > 0 && `It is ${counted(over, "hour")} over the budget.`,
    comparison,
  );
  return [first, detail];
}

/** @type {(ramp: Pick<Post, "ramp" | "ramp_name">, siteName: string) => string | null} */
export function rampLabel({ ramp, ramp_name }, siteName) {
  // Records often repeat a lake's name at the end of its ramps'.
  const [label, repeated] = [ramp_name ?? ramp, ` ${siteName.split(" ")[0]}`];
  if (label?.endsWith(repeated)) return label.slice(0, -repeated.length);
  return label == null ? null : label.replace(/^\d+$/, "Ramp $&");
}

/** @type {(post: Post, plan: Plan) => string} */
export function postInWords(post, plan) {
  const name = plan.sites.get(post.site_id)?.name ?? post.site_id;
  return [name, rampLabel(post, name), post.shift].filter(Boolean).join(", ");
}

/** @type {(change: Plan["changes"][0], plan: Plan) => string} */
export function changeInWords({ post, step, boats }, plan) {
  const what = plan.inHours ? `${counted(post.hours, "hour")} at ${postInWords(post, plan)},` : postInWords(post, plan);
  return `${step > 0 ? "Adding" : "Removing"} ${what} ${step > 0 ? "gains" : "loses"} ${boats ? amount(boats, plan) : "nothing"}.`;
}
