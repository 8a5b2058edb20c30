// The views of the whole study, and what the data are.

import { about, all, byId, content, labelOf, select } from "./choices.js";
import { boatCount, counted, decimal, inUnits, percent, whole } from "./numbers.js";
import { element, say, showTable } from "./tables.js";
import { ESTIMATED, inspect, sentences } from "./words.js";

const FILES_NAMED = 6;

function showSummaries(results, budget, threshold) {
  const caveats = (row) => [row.decided_by_ties && "Decided by ties", !row.is_proven && "Unproven optima"];
  const first = [
    ["What is known", "information_label"],
    ["Ranking", "metric_label"],
  ];
  const note = ["Note", (row) => caveats(row).filter(Boolean).join("; ")];
  showTable(
    "advice",
    "The ranking to use, as a share of the best plan's boats",
    results.filter((row) => row.is_best),
    [...first, ["Typical region", "median", percent], ["Three in four reach", "lower_quartile", percent], note],
  );
  showTable("summary", `Share of the best plan's boats, for every ranking (${budget})`, results, [
    ...first,
    ["Regions", "regions", whole],
    ["Median", "median", percent],
    ["Lower quartile", "lower_quartile", percent],
    ["Mean below that", "mean_below_lower_quartile", percent],
    ["Perfect", "share_perfect", percent],
    [`Failed (under ${percent(threshold)})`, "share_failed", percent],
    note,
  ]);
}

export function showTrust() {
  const results = select("results", ["species", "group", "method"]);
  byId("no-study").hidden = results.length > 0;
  for (const part of all(".of-study")) part.hidden = !results.length;
  showSummaries(results, labelOf("group"), about.settings.failure_threshold);
  const [closer] = select("results", ["species", "budget", "information", "metric", "method"]);
  byId("tie-note").hidden = !closer?.decided_by_ties;
}

function showCooperation(rows) {
  // One region has nobody to plan with.
  byId("together").hidden = !rows.length || content.options.part.length < 3;
  if (!rows.length) return;
  const [{ stations_per_region, stations, share_alone, share_together }] = rows;
  const [alone, together] = [percent(share_alone), percent(share_together)];
  say(
    "cooperation-answer",
    alone === together ? "Planning together would add little." : "Planning together would inspect more.",
  );
  say(
    "cooperation-detail",
    sentences(
      `If each region in the study places ${counted(stations_per_region, "station")} for itself, they inspect`,
      `${ESTIMATED}${alone} of all infective boats. Placed as one plan, the same ${inspect(stations)} ${together}.`,
    ),
  );
  showTable("cooperation", "The share of all infective boats inspected", rows, [
    ["Stations for each region", "stations_per_region", whole],
    ["Stations in all", "stations", whole],
    ["Planning alone", "share_alone", percent],
    ["Planning together", "share_together", percent],
    [inUnits("Boats gained"), "boats_gained", boatCount],
    ["Note", (row) => (row.is_proven ? "" : "Unproven")],
  ]);
}

export function showOverview() {
  const regions = select("regions", ["species"]);
  showTable("regions", `${counted(regions.length, "region")}, the largest first`, regions, [
    ["Region", "region"],
    ["Sites", "sites", whole],
    ["Infested sites", "infested_sites", whole],
    ["Share of sites", "share_infested", percent],
    ["Routes", "edges", whole],
    ["Infective routes", "share_infective_edges", percent],
    [inUnits("Boats"), "boats", boatCount],
    [inUnits("Infective boats"), "infective_boats", boatCount],
    ["Share of boats", "share_infective_boats", percent],
    [inUnits("Missed today"), "missed_today", boatCount],
    ["Average degree", "average_degree", decimal],
    ["Stations for full coverage", "covering_budget", whole],
    ["Why not in the study", "why_left_out"],
  ]);
  showCooperation(select("cooperation", ["species"]));
}

export function showAbout() {
  const { inputs, settings, product_version, notes, caveats } = about;
  showTable("inputs", "Input files", inputs, [
    ["Role", "role"],
    ["File", "file"],
    ["SHA-256", "sha256"],
  ]);
  const inWords = (value) =>
    typeof value === "boolean"
      ? value
        ? "yes"
        : "no"
      : Array.isArray(value)
        ? value.join(", ")
        : typeof value === "object"
          ? Object.keys(value ?? {}).join("; ")
          : String(value);
  const rows = Object.entries(settings).map(([name, value]) => ({
    name: name.replaceAll("_", " "),
    value: inWords(value),
  }));
  showTable(
    "settings",
    `Settings (pyanalytics ${product_version})`,
    rows.filter((row) => row.value),
    [
      ["Setting", "name"],
      ["Value", "value"],
    ],
  );
  byId("notes").append(...notes.map((note) => element("p", note, "notice")));
  say("data-note", caveats.join(" "));
  const files = inputs
    .slice(0, FILES_NAMED)
    .map(({ role, file }) => `${file} (${role})`)
    .join(", ");
  const more = inputs.length > FILES_NAMED ? ` and ${counted(inputs.length - FILES_NAMED, "more file")}` : "";
  const asOf = settings.as_of ? `, with infestations as of ${settings.as_of}` : "";
  say("brief-data", `The data are ${files}${more}${asOf}. Made with pyanalytics ${product_version}.`);
}
