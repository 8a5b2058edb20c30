// The plan that some choices describe: its start, and then each of the reader's changes.

import { basisOf, sitesOf } from "./bases.js";
import { ofArea, perRow } from "./choices.js";
import { inspected, sharesMet, toStoredDigits, unmetElsewhere } from "./coverage.js";
import { intervals, storedIntervals } from "./intervals.js";
import { sum } from "./numbers.js";

// They stand in where no site has a region.
/** @type {Row[]} */
const [NO_AREA, NO_SITES] = [{ opening_stations: 1 }, { site_id: [] }];

export const tally = (keys) => keys.reduce((counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1), new Map());

// The choices that make up a plan.
export const PLAN_CHOICES = ["species", "area", "by", "start", "stations", "hours", "changes"];
let latest;

/**
 * The address, the view and the charts all ask for the same plan, so the latest is remembered.
 * @type {(choices: Choices) => Plan}
 */
export function planOf(choices) {
  const identity = JSON.stringify(PLAN_CHOICES.map((key) => choices[key]));
  if (latest?.identity !== identity) latest = { identity, plan: workedOut(choices) };
  return latest.plan;
}

/** @type {(choices: Choices) => Plan} */
function workedOut(choices) {
  const [[area = NO_AREA], [siteRow = NO_SITES]] = [ofArea("areas", choices), ofArea("sites", choices)];
  const [sites, basis] = [sitesOf(siteRow), basisOf(choices, area, siteRow)];
  const { posts, trips, total, today, inHours } = basis;
  const inspectors = tally(basis.staffed);
  const changes = choices.changes.flatMap(([key, step]) => {
    const [post, count] = [posts.get(key), (inspectors.get(key) ?? 0) + step];
    if (!post || !trips) return [];
    count ? inspectors.set(key, count) : inspectors.delete(key);
    const boats = post.reach * unmetElsewhere(trips, post.site_id, sharesMet(posts, inspectors));
    return [{ post, step, boats: toStoredDigits(boats) }];
  });
  const met = sharesMet(posts, inspectors);
  const hours = sum([...inspectors], ([key, count]) => count * (posts.get(key)?.hours ?? 0));
  const boats = trips ? inspected(trips, met) : (area.plan?.boats_inspected ?? area.plan?.share_inspected * total);
  const firm = !inHours && ofArea("firm_choices", choices).find((row) => row.size === met.size);
  return {
    ...basis,
    ...(area.plan ? storedIntervals(area.plan) : intervals(choices, basis, inspectors)),
    area,
    sites,
    inspectors,
    met,
    changes,
    listed: busiestFirst(sites).filter((site) => met.has(site.site_id)),
    outlay: inHours ? toStoredDigits(hours) : met.size,
    boats: boats || 0,
    share: boats / total || 0,
    shareToday: trips && today ? inspected(trips, today.met) / total : (area.plan?.share_inspected_today ?? null),
    canChange: Boolean(trips),
    isBest: !area.plan && !basis.start && !changes.length,
    uncertain: firm ? [...met.keys()].filter((id) => !firm.site_id.includes(id)) : null,
  };
}

/** @type {(sites: Map<string, Site>) => Site[]} */
export const busiestFirst = perRow((sites) => [...sites.values()].sort((one, other) => other.seen - one.seen));

/**
 * Count the boats that meeting all of a site's would add, or that the plan inspects nowhere but there.
 * @type {(plan: Plan, id: string) => number | null}
 */
export const marginalGain = ({ trips, met }, id) => trips && toStoredDigits(unmetElsewhere(trips, id, met));

/** @type {(plan: Plan, key: string, step: number) => boolean} */
export function canStep({ canChange, posts, inspectors }, key, step) {
  const count = (inspectors.get(key) ?? 0) + step;
  return canChange && count >= 0 && count <= (posts.get(key)?.ramps ?? 0);
}

/**
 * List the changes that lead from the start of some choices to the `wanted` inspectors, or null if there is no way.
 * @type {(wanted: Map<string, number>, choices: Choices) => Change[] | null}
 */
export function changesTowards(wanted, choices) {
  const { inspectors, posts, canChange } = planOf({ ...choices, changes: [] });
  if (!canChange || [...wanted].some(([key, count]) => count > (posts.get(key)?.ramps ?? 0))) return null;
  const beyond = (one, other, step) =>
    [...one].flatMap(([key, count]) => Array(Math.max(0, count - (other.get(key) ?? 0))).fill([key, step]));
  return [...beyond(inspectors, wanted, -1), ...beyond(wanted, inspectors, 1)];
}
