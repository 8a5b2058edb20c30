// The choices as the part of the address after #, and back.

import { content, OPENING, optionsOf } from "./choices.js";
import { changesTowards, planOf } from "./plan.js";

const NAMED_CHOICES = ["view", "species", "area", "start", ...Object.keys(content.options)];
// These are written even at their opening values, which differ on a page that is made again from newer data.
const ALWAYS_WRITTEN = ["species", "area", "stations"];

// A changed plan is written as all its sites, so that it stays the same plan if the best one changes.
// Their number comes first, so that an address that was cut short is not taken for a smaller plan.
export function addressOf(choices) {
  const keys = [...new Set([...NAMED_CHOICES, "stations"])];
  const written = keys.filter(
    (key) => choices[key] != null && (ALWAYS_WRITTEN.includes(key) || choices[key] !== OPENING[key]),
  );
  const address = new URLSearchParams(written.map((key) => [key, choices[key]]));
  if (choices.changes.length) {
    const { chosen } = planOf(choices);
    address.append("sites", String(chosen.size));
    for (const id of chosen) address.append("site", id);
  }
  return `#${address}`;
}

// Return null unless the whole address makes sense on this page.
export function choicesAt(hash) {
  const address = new URLSearchParams(hash.slice(1));
  const choices = { ...OPENING };
  if ([...address.keys()].some((key) => ![...NAMED_CHOICES, "stations", "sites", "site"].includes(key))) return null;
  for (const key of NAMED_CHOICES.filter((name) => address.has(name))) {
    choices[key] = address.get(key);
    if (!new Map(optionsOf(key, choices)).has(choices[key])) return null;
  }
  if (address.has("stations")) {
    if (!/^[1-9]\d{0,8}$/.test(address.get("stations") ?? "")) return null;
    choices.stations = Number(address.get("stations"));
  }
  if (!address.has("sites") && !address.has("site")) return choices;
  const [wanted, { sites, canChange }] = [new Set(address.getAll("site")), planOf(choices)];
  if (!canChange || address.get("sites") !== String(wanted.size) || [...wanted].some((id) => !sites.has(id)))
    return null;
  return { ...choices, changes: changesTowards(wanted, choices) };
}
