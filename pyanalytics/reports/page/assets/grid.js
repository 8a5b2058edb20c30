// A roster as a grid of ramps by shifts, beside last season's hours.

import { rampKey } from "./bases.js";
import { perRow } from "./choices.js";
import { changeButton, taggedName } from "./lists.js";
import { counted, sum, whole } from "./numbers.js";
import { busiestFirst, tally } from "./plan.js";
import { element, showTable } from "./tables.js";
import { capitalised, postInWords, rampLabel } from "./words.js";

const namesakes = perRow((sites) => tally([...sites.values()].map((site) => site.name)));

/**
 * List the ramps of each site that is or was staffed, or that the reader has changed, so that no edit removes a row.
 * The sites of the starting roster come first.
 * @type {(plan: Plan) => {site: Site, posts: Post[], isFirst: boolean}[]}
 */
function rampsOf(plan) {
  const touched = plan.changes.map(({ post }) => post.site_id);
  const shown = new Set([...plan.met.keys(), ...(plan.today?.met.keys() ?? []), ...touched]);
  const posts = Map.groupBy(
    [...plan.posts.values()].filter((post) => shown.has(post.site_id)),
    (post) => post.site_id,
  );
  const starting = new Set(plan.staffed.map((key) => plan.posts.get(key)?.site_id));
  const group = ({ site_id }) => (starting.has(site_id) ? 0 : 1);
  const sites = busiestFirst(plan.sites).filter((site) => shown.has(site.site_id));
  return sites
    .sort((one, other) => group(one) - group(other))
    .flatMap((site) => {
      const ramps = Map.groupBy(posts.get(site.site_id) ?? [], (post) => post.ramp ?? null);
      return [...ramps.values()].map((own, at) => ({ site, posts: own, isFirst: !at }));
    });
}

/** @type {(ramp: ReturnType<typeof rampsOf>[0], plan: Plan) => HTMLElement} */
function rampCell({ site, posts: [post], isFirst }, plan) {
  const name = isFirst ? taggedName(site, plan) : element("span", site.name, "repeated");
  const unnamed = !isFirst
    ? counted(post.ramps, "other ramp")
    : post.ramps > 1 && plan.canChange && counted(post.ramps, "ramp");
  const hasNamesake = namesakes(plan.sites).get(site.name) > 1;
  const note = [
    hasNamesake && site.site_id,
    rampLabel(post, site.name) ?? unnamed,
    plan.today && !post.has_records && "no records",
  ]
    .filter(Boolean)
    .join(", ");
  if (note) name.append(element("small", note));
  return name;
}

/** @type {(post: Post, plan: Plan, canChange: boolean) => HTMLElement} */
function shiftCell(post, plan, canChange) {
  const [count, where] = [plan.inspectors.get(post.key) ?? 0, postInWords(post, plan)];
  const hours = count ? `${count > 1 ? `${count} × ` : ""}${whole(post.hours)}` : "0";
  const cell = element("span", "", count ? "shift staffed" : "shift");
  if (!canChange) cell.append(element("b", hours));
  else {
    // The main button adds an inspector until the post is full. Only a post of several ramps needs a second one.
    const step = count < post.ramps ? 1 : -1;
    const button = (text, by) => {
      const label = `${text}: ${by > 0 ? "add" : "remove"} an inspector at ${where}, which has ${count}`;
      return changeButton(text, label, post.key, by);
    };
    cell.append(button(count ? hours : "+", step), ...(count && step > 0 ? [button("−", -1)] : []));
  }
  if (post.hours_today) cell.append(" ", element("small", `was ${whole(post.hours_today)}`));
  return cell;
}

/** @type {(id: string, plan: Plan, canChange: boolean) => void} */
export function showGrid(id, plan, canChange) {
  const isUsed = ({ site, posts }) =>
    plan.met.has(site.site_id) && posts.some((post) => plan.inspectors.has(post.key) || post.hours_today);
  const ramps = plan.inHours ? rampsOf(plan).filter((ramp) => canChange || isUsed(ramp)) : [];
  const places = new Map(plan.listed.map((site, at) => [site.site_id, at + 1]));
  const shifts = [...new Set([...plan.posts.values()].map((post) => post.shift))];
  const inShift = (shift) => (ramp) => ramp.posts.find((post) => post.shift === shift);
  const hours = ({ posts }) => sum(posts, (post) => post.hours * (plan.inspectors.get(post.key) ?? 0));
  // These include any hours outside the shifts.
  const worked = Map.groupBy(plan.today?.worked ?? [], ([site_id, ramp]) => rampKey({ site_id, ramp }));
  const before = ({ posts }) => plan.today && sum(worked.get(rampKey(posts[0])) ?? [], (row) => row[2]);
  const caption = `The roster: hours in each shift${plan.today ? ", and what they were last season" : ""}`;
  showTable(id, caption, ramps, [
    ["#", ({ site }, at) => (ramps[at - 1]?.site === site ? null : places.get(site.site_id)), whole],
    ["Site and ramp", (ramp) => rampCell(ramp, plan)],
    ...shifts.map((shift) => [
      capitalised(shift ?? ""),
      inShift(shift),
      (post) => shiftCell(post, plan, canChange),
      "cell",
    ]),
    ["All hours", hours, whole, "total"],
    ["Last season", before, whole, "total"],
  ]);
}

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// The arrow keys go from cell to cell.
export function moveInGrid(event) {
  const cell = event.target.closest("td");
  if (!cell || !MOVES[event.key]) return;
  event.preventDefault();
  const [down, across] = MOVES[event.key];
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down];
  row?.cells[cell.cellIndex + across]?.querySelector("button")?.focus();
}
