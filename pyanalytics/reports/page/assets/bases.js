// What a plan starts from: stations, a roster, or a named plan as it was stored.

import { ofArea, perRow, unzipped } from "./choices.js";
import { tripsOf } from "./coverage.js";

/** @type {(row: Row) => Map<string, Site>} */
export const sitesOf = perRow((row) => {
  const sites = unzipped(row, ["site_id", "name", "seen", "infested", "today", "can_staff", "runs"]);
  return new Map(sites.map((site) => [site.site_id, site]));
});

const stationPosts = perRow((row) => {
  const ids = row.site_id.filter((_, at) => row.can_staff[at]);
  return new Map(ids.map((key) => [key, { key, site_id: key, ramps: 1, reach: 1, hours: 0 }]));
});

/** @type {(post: Pick<Post, "site_id" | "ramp">) => string} */
export const rampKey = ({ site_id, ramp }) => JSON.stringify([site_id, ramp ?? null]);
const keyed = (post) => ({ ...post, key: JSON.stringify([post.site_id, post.ramp ?? null, post.shift]) });
const byKey = (posts) => new Map(posts.map((post) => [post.key, post]));
const POST_FIELDS = ["site_id", "ramp", "ramp_name", "shift", "hours", "ramps", "reach", "has_records", "hours_today"];
const rosterPosts = perRow((row) => byKey(unzipped(row, POST_FIELDS).map(keyed)));

const lastSeason = (row) =>
  row?.today ? { outlay: row.today.hours, met: new Map(row.today.met), inHours: true, worked: row.today.worked } : null;

/** @type {(choices: Choices, area: Row, siteRow: Row) => Basis} */
function stationsBasis(choices, area, siteRow) {
  const [tripRow] = ofArea("trips", choices);
  const curve = (area.optimum ?? []).map((boats, at) => {
    const gap = area.gaps?.[at] ?? 0;
    return { budget: at + 1, boats, is_proven: !gap, gap };
  });
  const count = Math.min(choices.stations ?? area.opening_stations, curve.length || 1);
  const start = tripRow && ofArea("starts", choices).find((row) => row.start === choices.start);
  const sites = [...sitesOf(siteRow).values()];
  const stored = sites.filter(({ runs }) => runs.some(([first, last]) => first <= count && count <= last));
  const current = sites.filter((site) => site.today);
  const met = new Map(current.map((site) => [site.site_id, 1]));
  return {
    inHours: false,
    posts: stationPosts(siteRow),
    staffed: start ? start.site_id : stored.map((site) => site.site_id),
    trips: tripRow ? tripsOf(tripRow) : null,
    total: area.infective_boats,
    curve,
    best: curve[count - 1],
    start,
    // As in `plan`, stations compare with today's if the sites list any, and otherwise with last season's hours.
    today: current.length
      ? { outlay: current.length, met, inHours: false }
      : lastSeason(!area.today && ofArea("posts", choices)[0]),
  };
}

/** @type {(choices: Choices, row: Row) => Basis} */
function rosterBasis(choices, row) {
  const [posts, wanted] = [rosterPosts(row), choices.hours ?? row.opening_hours];
  const keys = [...posts.keys()];
  const [best] = row.curve.toSorted((one, other) => Math.abs(one.budget - wanted) - Math.abs(other.budget - wanted));
  return {
    inHours: true,
    posts,
    staffed: best.posts.map((at) => keys[at]),
    // Where infestation is unknown, the row has trips of its own: all the boats of each site.
    trips: tripsOf(row.trips ?? ofArea("trips", choices)[0]),
    total: row.total,
    curve: row.curve,
    best,
    today: lastSeason(row),
    wage: row.wage,
    byRamp: row.by_ramp,
  };
}

/** @type {(choices: Choices, area: Row, siteRow: Row) => Basis} */
function namedBasis(choices, area, siteRow) {
  const total = area.infective_boats ?? area.plan.all_boats;
  const stored = { ...stationsBasis(choices, area, siteRow), total, today: null };
  if (area.plan.hours == null) return stored;
  const lines = ofArea("rosters", choices).map(keyed);
  return {
    ...stored,
    inHours: true,
    posts: byKey(
      lines.map((line) => ({ ...line, ramps: line.inspectors, reach: 0, hours: line.hours / line.inspectors })),
    ),
    staffed: lines.flatMap((line) => Array(line.inspectors).fill(line.key)),
  };
}

/** @type {(choices: Choices, area: Row, siteRow: Row) => Basis} */
export function basisOf(choices, area, siteRow) {
  if (area.plan) return namedBasis(choices, area, siteRow);
  const [rosters] = choices.by === "hours" ? ofArea("posts", choices) : [];
  return rosters ? rosterBasis(choices, rosters) : stationsBasis(choices, area, siteRow);
}
