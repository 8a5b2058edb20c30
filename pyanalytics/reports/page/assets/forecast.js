// The view "Which lakes are next?". What is said of the forecast's record and limits comes from the warehouse.

import { byId, EVERY, labelOf, perRow, select, state } from "./choices.js";
import { counted, percent, twoDigits, whole } from "./numbers.js";
import { bar, matching, say, showTable } from "./tables.js";
import { sentences } from "./words.js";

const RISKS_SHOWN = 100;
const NO_SKILL = "This species' own back-tests do not show that its risks can be trusted, so only the order is given.";

const chance = (risk) =>
  risk < 0.0001 ? "<0.01%" : risk < 0.1 ? `${twoDigits(100 * risk)}%` : percent(Math.min(risk, 0.99));

const sitesAtRisk = perRow(({ site_id, name, region, risks }) =>
  site_id.map((id, at) => ({ site_id: id, name: name[at], region, risks: risks[at] })),
);

function outlookInWords(forecast) {
  const outlook = select("outlook", ["species", "year"]).find((row) => row.part === state.part);
  if (!outlook) return "No further site can be listed here.";
  const where = state.part === EVERY ? "" : ` in ${labelOf("part")}`;
  const years =
    +state.year === forecast.origin_year + 1 ? `in ${state.year}` : `from ${forecast.origin_year + 1} to ${state.year}`;
  const count =
    outlook.expected < 0.5
      ? "less than one new listing"
      : `about ${counted(Math.round(outlook.expected), "new listing")}`;
  return `Expect ${count}${where} ${years} (likely ${whole(outlook.low)} to ${whole(outlook.high)}).`;
}

function showRisks(forecast) {
  const ahead = state.year - forecast.origin_year - 1;
  const sites = select("risks", ["species", "part"])
    .flatMap(sitesAtRisk)
    .map((site) => ({ ...site, risk: site.risks?.[ahead] }));
  const ranked = sites.sort((one, other) => (other.risk ?? -1) - (one.risk ?? -1));
  for (const [at, site] of ranked.entries()) site.rank = site.risks ? at + 1 : null;
  const found = matching(ranked, "find-risk");
  const measure = forecast.has_skill ? "Chance of being listed" : "The likeliest to be listed";
  say("risks-heading", `${measure} by the end of ${state.year}`);
  showTable("risks", "", found.slice(0, RISKS_SHOWN), [
    ["#", "rank", whole],
    ["Site", "name"],
    ["Id", "site_id", null, "roomy"],
    ["Region", (site) => (state.part === EVERY ? site.region : null)],
    ["Chance", (site) => (forecast.has_skill ? site.risk : null), chance],
    ["Chance as a bar", (site) => (site.risks && forecast.has_skill ? bar(site.risk) : null), null, "untitled"],
    ["Note", (site) => (site.risks ? null : "Already listed")],
  ]);
  const more = found.length - RISKS_SHOWN;
  say(
    "risks-note",
    more > 0 ? `Type a name or an id to find one of the other ${whole(more)}.` : !found.length && "No site matches.",
  );
}

export function showForecast() {
  const [forecast] = select("forecasts", ["species"]);
  Object.assign(byId("year"), { min: forecast.origin_year + 1, max: forecast.end_year });
  byId("year").value = byId("year-shown").textContent = state.year;
  byId("outlook").textContent = outlookInWords(forecast);
  // The record is the whole study's, which the sentence in an older warehouse does not say.
  const scope =
    state.part !== EVERY && !/all regions/i.test(forecast.record) && "The record is for all regions together.";
  say("forecast-record", forecast.record && sentences(scope, forecast.record));
  say("forecast-warning", sentences(!forecast.has_skill && NO_SKILL, forecast.warning));
  say("forecast-limits", forecast.limits);
  showRisks(forecast);
  showTable("backtests", "The same forecast from earlier years, over all regions", forecast.backtests ?? [], [
    ["Made as of", "origin_year"],
    ["Checked to", "end_year", null, "roomy"],
    ["Listings predicted", "expected", whole],
    ["Likely range", (row) => (row.low == null ? null : `${whole(row.low)} to ${whole(row.high)}`), String],
    ["Listings observed", "observed", whole],
    ["Among its 100 highest risks", "hits", whole],
    ["Among the 100 largest sites", "size_hits", whole],
  ]);
}
