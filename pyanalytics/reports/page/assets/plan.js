// What a set of stations inspects, counted as the macro boats_inspected does.

import { ofArea, perRow } from "./choices.js";

// An area's sites by id, the busiest first.
const sitesOf = perRow((row) => {
  const fields = ["site_id", "name", "seen", "infested", "today", "runs"];
  return new Map(row.site_id.map((id, at) => [id, Object.fromEntries(fields.map((field) => [field, row[field][at]]))]));
});

// For each site, the other ends of its infective trips, and their boats.
const partnersOf = perRow(({ origins, destinations, columns, boats }) => {
  const partners = new Map();
  for (const id of [...origins, ...destinations]) partners.set(id, []);
  origins.forEach((origin, row) => {
    columns[row].forEach((column, at) => {
      partners.get(origin).push([destinations[column], boats[row][at]]);
      partners.get(destinations[column]).push([origin, boats[row][at]]);
    });
  });
  return partners;
});

// Drop the dust that adding leaves, which could round a half the other way.
const toStoredDigits = (boats) => +boats.toPrecision(9);

// Count the boats that a site sees and no other of the `chosen` does: what adding it gains, or removing it loses.
function worth(partners, id, chosen) {
  let boats = 0;
  for (const [other, shared] of partners.get(id) ?? []) if (!chosen.has(other)) boats += shared;
  return boats;
}

function inspected(partners, ids) {
  const earlier = new Set();
  let boats = 0;
  for (const id of ids) {
    boats += worth(partners, id, earlier);
    earlier.add(id);
  }
  return toStoredDigits(boats);
}

// Work out the plan that some choices describe: its start, and then each change.
export function planOf(choices) {
  const [[area], [siteRow], [trips]] = ["areas", "sites", "trips"].map((name) => ofArea(name, choices));
  const [sites, partners] = [siteRow ? sitesOf(siteRow) : new Map(), trips ? partnersOf(trips) : new Map()];
  const stations = Math.min(choices.stations, area?.optimum?.length ?? 1);
  const isStored = ({ runs }) => runs.some(([first, last]) => first <= stations && stations <= last);
  const start = trips && ofArea("starts", choices).find((row) => row.start === choices.start);
  const chosen = new Set(start ? start.site_id : [...sites.values()].filter(isStored).map((site) => site.site_id));

  const changes = choices.changes.map((id) => {
    const isAdded = !chosen.delete(id);
    if (isAdded) chosen.add(id);
    return { site: sites.get(id), isAdded, boats: toStoredDigits(worth(partners, id, chosen)) };
  });
  const listed = [...sites.values()]
    .filter((site) => chosen.has(site.site_id))
    .sort((one, other) => other.seen - one.seen);
  const firm = ofArea("firm_choices", choices).find((row) => row.size === chosen.size);
  // Past full coverage, further stations add nothing.
  const at = Math.min(chosen.size, area?.optimum?.length) - 1;
  return {
    area,
    sites,
    stations,
    start,
    chosen,
    changes,
    listed,
    canChange: Boolean(trips),
    // The best plan of as many stations.
    rival: area?.optimum ? { boats: area.optimum[at] ?? 0, gap: area.gaps?.[at] } : null,
    isBest: !area?.plan && !start && !changes.length,
    boats: area?.plan ? area.plan.boats_inspected : inspected(partners, chosen),
    // Null if no plausible networks were tried at this number of stations.
    uncertain: firm ? [...chosen].filter((id) => !firm.site_id.includes(id)) : null,
    worthOf: (site) => (trips ? toStoredDigits(worth(partners, site.site_id, chosen)) : null),
  };
}

// List the changes that lead from the start of some choices to the `wanted` sites.
export function changesTowards(wanted, choices) {
  const { chosen, canChange } = planOf({ ...choices, changes: [] });
  return canChange
    ? [...[...chosen].filter((id) => !wanted.has(id)), ...[...wanted].filter((id) => !chosen.has(id))]
    : [];
}
