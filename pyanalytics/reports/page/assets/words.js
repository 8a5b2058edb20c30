// Numbers in words, and the sentences about a plan. A chart's own words are composed in Python.

import { about } from "./choices.js";

// Boats are stored to nine digits, so two amounts this close, relatively, are the same.
const ROUNDING = 2e-8;
export const REGIONS_NAMED = 4;

const formatter = (options) => new Intl.NumberFormat("en-US", options).format;
export const [rounded, twoDigits] = [
  formatter({ maximumFractionDigits: 0 }),
  formatter({ maximumSignificantDigits: 2 }),
];
export const whole = (amount) => (Math.abs(amount) < 1 ? twoDigits(amount) : rounded(amount));
export const decimal = formatter({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const counted = (count, noun) => `${whole(count)} ${noun}${whole(count) === "1" ? "" : "s"}`;
export const inspect = (count) => `${counted(count, "station")} ${count === 1 ? "inspects" : "inspect"}`;
export const sentences = (...parts) => parts.filter(Boolean).join(" ");
// For the heading of a column of boats.
export const inUnits = (title) =>
  title + (about.is_relative ? " (relative)" : about.is_estimated ? " (estimated)" : "");
export const ESTIMATED = about.is_estimated ? "an estimated " : "";
const NETWORK = about.is_estimated ? " for the estimated network" : "";

// Never rounds to all or to none, which would promise what is not so.
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return `${Math.round(100 * share) === 100 && share < 1 - ROUNDING ? 99 : Math.round(100 * share)}%`;
}

// Relative counts mean nothing on their own, so they are given as shares.
const amount = (boats, area) =>
  about.is_relative ? `${twoDigits((100 * boats) / area.infective_boats)}% of the boats` : counted(boats, "boat");

function shareOf(boats, area) {
  const total = about.is_relative ? "infective boats" : counted(area.infective_boats, "infective boat");
  return `${ESTIMATED}${percent(boats / area.infective_boats)} of the ${total}`;
}

const unproven = (gap) => `Not proven best${NETWORK}: the time limit was reached, and the gap is ${percent(gap)}.`;

// Each of these gives the headline and the detail under it.
export function answer(plan) {
  if (!plan.area) return ["No site has a region.", ""];
  if (plan.area.plan) return namedAnswer(plan.area);
  if (plan.isBest) return plan.area.optimum ? bestAnswer(plan) : leftOutAnswer(plan);
  return triedAnswer(plan);
}

function namedAnswer(area) {
  const { plan } = area;
  const regions =
    plan.regions.length > REGIONS_NAMED ? counted(plan.regions.length, "region") : plan.regions.join(", ");
  const inHours = plan.hours != null;
  const means = inHours
    ? `${counted(plan.hours, "hour")} at ${counted(plan.stations, "site")}`
    : counted(plan.stations, "station");
  const verb = (inHours ? plan.hours : plan.stations) === 1 ? "inspects" : "inspect";
  const isPriced = plan.cost != null && plan.cost !== plan.hours;
  const proof = {
    optimal: about.is_estimated ? `It is the best${NETWORK}.` : "It is proven best.",
    ranking: "It follows a ranking.",
  };
  const detail = sentences(
    `This plan is for ${regions} (species: ${area.species_label})${isPriced ? `, and costs ${whole(plan.cost)}` : ""}.`,
    plan.weighted_share != null &&
      `It weighs each boat by its destination's ${plan.protect}, and so counted it inspects ${percent(plan.weighted_share)}.`,
    proof[plan.status] ?? unproven(plan.gap),
  );
  return [area.infective_boats ? `${means} ${verb} ${shareOf(plan.boats_inspected, area)}.` : `${means}.`, detail];
}

function leftOutAnswer({ area, canChange }) {
  const detail = sentences(
    area.infective_boats && !about.is_relative && `${counted(area.infective_boats, "infective boat")} arrive here.`,
    `The page has no best plan for it${canChange ? ", but you can try your own" : ""}.`,
  );
  return [`${area.label} is not in the study: ${area.why_left_out}.`, detail];
}

function bestAnswer({ area, stations }) {
  const { optimum, today, gaps } = area;
  const fewer = today?.to_match > 0 && today.to_match < today.stations;
  const match = fewer ? `; ${whole(today.to_match)}, placed best, would do as well` : "";
  const detail = sentences(
    gaps?.[stations - 1] ? unproven(gaps[stations - 1]) : `No other choice of sites does better${NETWORK}.`,
    stations < optimum.length && `One more would add ${amount(optimum[stations] - optimum[stations - 1], area)}.`,
    today?.stations && `Today's ${inspect(today.stations)} ${percent(today.boats / area.infective_boats)}${match}.`,
    `Of the infective boats, ${percent(area.from_outside / area.infective_boats)} come from outside the region.`,
  );
  return [`${inspect(stations)} ${shareOf(optimum[stations - 1], area)}.`, detail];
}

function triedAnswer({ area, chosen, boats, rival }) {
  const count = chosen.size;
  if (!count) return ["With no station, no boat is inspected.", "Add one on the map or from the list."];
  const headline = `This plan's ${inspect(count)} ${shareOf(boats, area)}.`;
  if (!area.optimum)
    return [headline, `${area.label} is not in the study (${area.why_left_out}), so it has no best plan.`];
  const { boats: best, gap } = rival;
  const other = `best plan ${gap ? "found " : ""}of ${counted(count, "station")}`;
  const comparison =
    best - boats > ROUNDING * best
      ? `The ${other}${NETWORK} inspects ${amount(best - boats, area)} more.`
      : `It does ${boats - best > ROUNDING * best ? "better than" : "as well as"} the ${other}${NETWORK}.`;
  return [
    `${headline} The best ${gap ? "found " : ""}with ${whole(count)} is ${percent(best / area.infective_boats)}.`,
    sentences(!about.is_relative && `This plan inspects ${counted(boats, "boat")}.`, comparison, gap && unproven(gap)),
  ];
}

export function changeInWords({ site, isAdded, boats }, area) {
  const effect = `${isAdded ? "gains" : "loses"} ${boats ? amount(boats, area) : "nothing"}`;
  return `${isAdded ? "Adding" : "Removing"} ${site.name} ${effect}.`;
}
