// How far to trust a plan: what it rests on, and what it assumes.

import { about, content, ofArea } from "./choices.js";
import { counted, percent, ROUNDING, sum } from "./numbers.js";
import { seasonCaveats } from "./season.js";
import { sentences } from "./words.js";

/** @type {(plan: Plan) => unknown[]} */
function ofTheNetwork({ uncertain, listed, likelyShare, inHours }) {
  const plausible = `${percent(about.firm_share)} of the plausible networks around the estimate`;
  const [advice] = ofArea("surveys");
  return [
    likelyShare && "A likely range should hold the real figure 9 times in 10.",
    about.is_estimated &&
      !inHours &&
      listed.length &&
      !uncertain &&
      "How certain each station is was not worked out for a plan like this.",
    uncertain?.length === 0 && `Every station is among the best ${listed.length} in at least ${plausible}.`,
    uncertain?.length && `An uncertain station is among the best ${listed.length} in under ${plausible}.`,
    advice && `A further survey would help most at ${new Intl.ListFormat("en").format(advice.names)}.`,
  ];
}

/** @type {(plan: Plan) => unknown[]} */
function ofStations({ start, sites, listed }) {
  const named = start && content.datasets.areas.find((area) => area.area === start.start)?.plan;
  const vast = new Set(content.datasets.large_waters.map((row) => row.site_id));
  const large = listed.filter((site) => vast.has(site.site_id)).map((site) => site.name);
  const closed = [...sites.values()].filter((site) => !site.can_staff).length;
  return [
    listed.length && "Each station is taken to meet every boat at its site, all season.",
    large.length &&
      `That is unlikely at so large a water as ${new Intl.ListFormat("en").format(large)}: see --can-staff and --ramps.`,
    named && `These are the sites that "${start?.label}" has in this region, scored for this species alone.`,
    named?.hours != null && "Its roster does not meet every boat at them.",
    closed && `${counted(closed, "site")} here cannot be staffed, so their boats can be met only at the other end.`,
  ];
}

/** @type {(plan: Plan) => unknown[]} */
function ofARoster({ posts, inspectors, outlay, today }) {
  const [season] = content.datasets.season ?? [];
  const hoursOnRecord = ([key, count]) => (posts.get(key)?.has_records ? count * (posts.get(key)?.hours ?? 0) : 0);
  const recorded = sum([...inspectors], hoursOnRecord) / outlay || 0;
  return [
    about.settings.unknown_infestation && "Infestation is unknown, so the roster inspects the most boats of any kind.",
    ofArea("posts")[0]?.is_season_assumed && "The shifts' shares of the boats are assumed, and were not measured.",
    recorded && `Of its hours, ${percent(recorded)} are at ramps whose boats were counted in past shifts.`,
    recorded < 1 - ROUNDING &&
      `${recorded ? "Elsewhere, a" : "A"} site's boats are taken to spread evenly over its ramps.`,
    !today && "The study has no record of the hours worked here, so there is no comparison with today.",
    season && seasonCaveats(season),
    "Every boat is taken to stop for an inspector.",
  ];
}

/** @type {(plan: Plan) => string} */
export function trustInWords(plan) {
  const stored = plan.area.plan?.notes.filter((note) => !about.caveats.includes(note));
  if (stored) return sentences(...stored);
  return sentences(...(plan.inHours ? ofARoster(plan) : ofStations(plan)), ...ofTheNetwork(plan));
}
