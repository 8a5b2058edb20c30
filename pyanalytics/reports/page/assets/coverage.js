// The boats that a plan inspects, counted as `plan` and the macro boats_inspected do.
// A trip is inspected unless it is missed at both ends, and the two ends are independent.

import { perRow } from "./choices.js";
import { sum } from "./numbers.js";

/** @type {(row: Row) => Trips} */
export const tripsOf = perRow(({ origins, destinations, columns, boats }) => {
  const trips = new Map();
  for (const id of [...origins, ...destinations]) trips.set(id, []);
  origins.forEach((origin, row) => {
    columns[row].forEach((column, at) => {
      trips.get(origin).push([destinations[column], boats[row][at]]);
      trips.get(destinations[column]).push([origin, boats[row][at]]);
    });
  });
  return trips;
});

// Drop the rounding error of a sum, which could round a half the other way.
export const toStoredDigits = (boats) => +boats.toPrecision(9);

/**
 * Count a site's boats that are not met at their other end: the marginal gain of meeting all of them here.
 * @type {(trips: Trips, id: string, met: SharesMet) => number}
 */
export const unmetElsewhere = (trips, id, met) =>
  sum(trips.get(id) ?? [], ([other, boats]) => boats * (1 - (met.get(other) ?? 0)));

/** @type {(trips: Trips, met: SharesMet) => number} */
export function inspected(trips, met) {
  const earlier = new Map();
  let boats = 0;
  for (const [id, share] of met) {
    boats += share * unmetElsewhere(trips, id, earlier);
    earlier.set(id, share);
  }
  return toStoredDigits(boats);
}

/** @type {(posts: Map<string, Post>, inspectors: Iterable<[string, number]>) => SharesMet} */
export function sharesMet(posts, inspectors) {
  const met = new Map();
  for (const [key, count] of inspectors) {
    const post = posts.get(key);
    if (post && count) met.set(post.site_id, (met.get(post.site_id) ?? 0) + count * post.reach);
  }
  return met;
}
