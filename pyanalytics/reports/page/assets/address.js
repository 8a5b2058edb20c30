// The choices as the part of the address after #, and back.

import { content, OPENING, optionsOf } from "./choices.js";
import { changesTowards, planOf, tally } from "./plan.js";

const NAMED_CHOICES = [...new Set(["view", "species", "area", "start", ...Object.keys(content.options)])];
// These are written even at their opening values, which differ on a page that is made again from newer data.
const ALWAYS_WRITTEN = ["species", "area"];
const BUDGETS = { stations: /^[1-9]\d{0,8}$/, hours: /^\d{1,12}(\.\d+)?$/ };
// A changed plan is written whole, so that it stays the same plan if the best one changes. The number of its
// parts comes first, so that an address that was cut short is not taken for a smaller plan.
const PARTS = { stations: ["sites", "site"], hours: ["inspectors", "inspector"] };
const KNOWN = [...NAMED_CHOICES, ...Object.keys(BUDGETS), ...Object.values(PARTS).flat()];

/** @type {(choices: Choices) => string} */
export function addressOf(choices) {
  const { inHours, best, inspectors } = planOf(choices);
  const isWritten = (key) => choices[key] != null && (ALWAYS_WRITTEN.includes(key) || choices[key] !== OPENING[key]);
  const address = new URLSearchParams(NAMED_CHOICES.filter(isWritten).map((key) => [key, choices[key]]));
  const unit = inHours ? "hours" : "stations";
  if (best) address.append(unit, String(best.budget));
  if (choices.changes.length) {
    const keys = [...inspectors].flatMap(([key, count]) => Array(count).fill(key));
    address.append(PARTS[unit][0], String(keys.length));
    for (const key of keys) address.append(PARTS[unit][1], key);
  }
  return `#${address}`;
}

/**
 * Return null unless the whole address makes sense on this page.
 * @type {(hash: string) => Choices | null}
 */
export function choicesAt(hash) {
  const address = new URLSearchParams(hash.slice(1));
  if ([...address.keys()].some((key) => !KNOWN.includes(key))) return null;
  /** @type {Choices} */
  const choices = { ...OPENING };
  if (["stations", "start", "sites"].some((key) => address.has(key))) choices.by = "stations";
  for (const key of NAMED_CHOICES.filter((name) => address.has(name))) {
    choices[key] = address.get(key);
    if (!new Map(optionsOf(key, choices)).has(choices[key])) return null;
  }
  for (const [unit, form] of Object.entries(BUDGETS).filter(([name]) => address.has(name))) {
    if (!form.test(address.get(unit) ?? "")) return null;
    choices[unit] = Number(address.get(unit));
  }
  if (!Object.values(PARTS).some((names) => names.some((name) => address.has(name)))) return choices;
  const [count, each] = PARTS[planOf(choices).inHours ? "hours" : "stations"];
  const keys = address.getAll(each);
  const changes = address.get(count) === String(keys.length) && changesTowards(tally(keys), choices);
  return changes ? { ...choices, changes } : null;
}
