// A plan as a CSV file, which `plan` reads with --lock-in or --roster.

import { about } from "./choices.js";
import { toStoredDigits, unmetElsewhere } from "./coverage.js";
import { marginalGain } from "./plan.js";
import { element } from "./tables.js";
import { kindOf } from "./words.js";

// As in the files that `plan` writes, text that a spreadsheet would run as a formula gets a leading apostrophe.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^(?=[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** @param {Plan} plan */
const stationRows = (plan) =>
  plan.listed.map(({ site_id, name, seen }) => ({
    site_id,
    name,
    boats_seen: seen,
    ...(plan.canChange && { boats_only_here: marginalGain(plan, site_id) }),
    ...(plan.uncertain && { uncertain: plan.uncertain.includes(site_id) ? "yes" : "no" }),
  }));

/** @param {Plan} plan */
function rosterRows({ listed, posts, inspectors, trips, met }) {
  const staffed = Map.groupBy(
    [...posts.values()].filter(({ key }) => inspectors.has(key)),
    (post) => post.site_id,
  );
  // A boat that is met at both ends counts half at each.
  const halves = new Map([...met].map(([id, share]) => [id, share / 2]));
  return listed.flatMap(({ site_id, name }) =>
    (staffed.get(site_id) ?? []).map(({ key, ramp, ramp_name, shift, hours, reach, boats_met }) => {
      const count = inspectors.get(key) ?? 0;
      const boats = trips ? toStoredDigits(count * reach * unmetElsewhere(trips, site_id, halves)) : boats_met;
      return { site_id, name, ramp, ramp_name, shift, inspectors: count, hours: count * hours, boats_met: boats };
    }),
  );
}

/** @param {Plan} plan */
export function downloadPlan(plan) {
  const source = { area: plan.area.label, species: plan.area.species_label, note: about.caveats.join(" ") };
  const rows = (plan.inHours ? rosterRows(plan) : stationRows(plan)).map((row) => ({ ...row, ...source }));
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(csvCell))];
  // Excel takes CSV for UTF-8 only if it starts with a byte-order mark.
  const file = new Blob(["\ufeff", ...lines.map((line) => `${line.join(",")}\r\n`)], { type: "text/csv" });
  const name = `${kindOf(plan)} ${plan.area.label}`.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80);
  Object.assign(element("a"), { href: URL.createObjectURL(file), download: `${name}.csv` }).click();
}
