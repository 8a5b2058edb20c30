// The 90% intervals of a plan's share and of its gain over today, on an estimated network.
// This follows share_interval in gravity/intervals.py, which explains the method. A test keeps the two equal.

import { rampKey } from "./bases.js";
import { ofArea, perRow, unzipped } from "./choices.js";
import { sharesMet, tripsOf } from "./coverage.js";
import { sum } from "./numbers.js";

const NORMAL_QUANTILE = 1.645;
const OUTSIDE = { log_traffic_sd: 0, dispersion: Infinity, if_flatter: 0, if_steeper: 0 };

const between = (low, high) => (low == null ? null : { low, high });

export const storedIntervals = (plan) => ({
  likelyShare: between(plan?.share_low, plan?.share_high),
  likelyGain: between(plan?.gain_low, plan?.gain_high),
});

const errorsOf = perRow((row) => {
  const sites = unzipped(row, ["site_id", ...Object.keys(OUTSIDE)]);
  return new Map(sites.map((site) => [site.site_id, site]));
});

// Each trip once, with its ends as places in `ids`.
const numbered = perRow((trips) => {
  const ids = [...trips.keys()];
  const places = new Map(ids.map((id, at) => [id, at]));
  const own = (id, one) => trips.get(id).map(([other, boats]) => ({ one, other: places.get(other), boats }));
  return { ids, pairs: ids.flatMap(own).filter(({ one, other, boats }) => one < other && boats > 0) };
});

/**
 * Give the interval of the share that `met` inspects, less the share that `before` does.
 * @type {(trips: Trips, errorOf: Map<string, Row>, met: SharesMet, before?: SharesMet) => Interval}
 */
function shareInterval(trips, errorOf, met, before = new Map()) {
  const { ids, pairs } = numbered(trips);
  const errors = ids.map((id) => errorOf.get(id) ?? OUTSIDE);
  const [missed, missedBefore] = [met, before].map((shares) => ids.map((id) => 1 - (shares.get(id) ?? 0)));
  const inspectedOf = ({ one, other }) => missedBefore[one] * missedBefore[other] - missed[one] * missed[other];
  let [total, boats, least, most] = [0, 0, Infinity, -Infinity];
  for (const pair of pairs) {
    const part = inspectedOf(pair);
    total += pair.boats;
    boats += pair.boats * part;
    least = Math.min(least, part);
    most = Math.max(most, part);
  }
  const [share, span] = [boats / total, most - least];
  if (Math.min(share - least, most - share) < 1e-12) return { low: share, high: share };

  // The delta method: the share's gradient by each site's log traffic, and the variance from the pairs' own errors.
  const gradient = new Float64Array(ids.length);
  let variance = 0;
  for (const pair of pairs) {
    const slope = (inspectedOf(pair) - share) / total;
    gradient[pair.one] += pair.boats * slope;
    gradient[pair.other] += pair.boats * slope;
    variance += pair.boats * slope ** 2 * Math.min(errors[pair.one].dispersion, errors[pair.other].dispersion);
  }
  const effects = (field) => errors.map((site, at) => gradient[at] * site[field]);
  const margin = NORMAL_QUANTILE * Math.sqrt(variance + sum(effects("log_traffic_sd"), (effect) => effect ** 2));
  const biases = [0, sum(effects("if_flatter"), Number), sum(effects("if_steeper"), Number)];
  // The ends are found on the arcsine scale, which keeps them within what is possible.
  const angle = Math.asin(Math.sqrt((share - least) / span));
  const moved = (by) => Math.min(Math.max(angle + by / (span * Math.sin(2 * angle)), 0), Math.PI / 2);
  const end = (by) => least + span * Math.sin(moved(by)) ** 2;
  return { low: end(Math.min(...biases) - margin), high: end(Math.max(...biases) + margin) };
}

/**
 * A roster of all boats takes its errors from each ramp's own traffic, so the ramps stand in for the sites.
 * @type {(byRamp: Row, posts: Map<string, Post>, inspectors: Map<string, number>) => Row}
 */
function ofRamps({ trips, errors, ramps, met_today }, posts, inspectors) {
  const staffed = Map.groupBy(
    [...inspectors.keys()].map((key) => /** @type {Post} */ (posts.get(key))),
    rampKey,
  );
  const reach = (post) => post.reach * (inspectors.get(post.key) ?? 0);
  const met = ramps.map(
    ([site_id, ramp, share]) => sum(staffed.get(rampKey({ site_id, ramp })) ?? [], reach) / (share || 1),
  );
  const numbers = (shares) => new Map(shares.map((share, at) => [String(at), share]));
  return { trips: tripsOf(trips), errors, met: numbers(met), before: numbers(met_today) };
}

/** @type {(choices: Choices, basis: Basis, inspectors: Map<string, number>) => Pick<Plan, "likelyShare" | "likelyGain">} */
export function intervals(choices, basis, inspectors) {
  const { posts, today, byRamp } = basis;
  const { trips, errors, met, before } = byRamp
    ? ofRamps(byRamp, posts, inspectors)
    : {
        trips: basis.trips,
        errors: ofArea("errors", choices)[0],
        met: sharesMet(posts, inspectors),
        before: today?.met,
      };
  // Replicates give an interval too, but only the stored rosters have theirs, as the page holds just their mean.
  if (!errors || !trips) return storedIntervals(choices.changes.length ? null : basis.best);
  return {
    likelyShare: shareInterval(trips, errorsOf(errors), met),
    likelyGain: today && shareInterval(trips, errorsOf(errors), met, before),
  };
}
