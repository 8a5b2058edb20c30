// The view "Which lakes are next?". What is said of the forecast's record and limits comes from the warehouse.

import { byId, EVERY, labelOf, perRow, select, state } from "./choices.js";
import { bar, matching, say, showTable } from "./tables.js";
import { counted, percent, twoDigits, whole } from "./words.js";

const RISKS_SHOWN = 100;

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
  return `Expect ${count}${where} ${years} (90% range: ${whole(outlook.low)} to ${whole(outlook.high)}).`;
}

function showRisks(forecast) {
  const ahead = state.year - forecast.origin_year - 1;
  const sites = select("risks", ["species", "part"])
    .flatMap(sitesAtRisk)
    .map((site) => ({ ...site, risk: site.risks?.[ahead] }));
  const ranked = sites.sort((one, other) => (other.risk ?? -1) - (one.risk ?? -1));
  for (const [at, site] of ranked.entries()) site.rank = site.risks ? at + 1 : null;
  const found = matching(ranked, "find-risk");
  say("risks-heading", `Chance of being listed by the end of ${state.year}`);
  showTable("risks", "", found.slice(0, RISKS_SHOWN), [
    ["#", "rank", whole],
    ["Site", "name"],
    ["Id", "site_id", null, "roomy"],
    ["Region", (site) => (state.part === EVERY ? site.region : null)],
    ["Chance", (site) => site.risk ?? Infinity, (risk) => (risk > 1 ? "Listed" : chance(risk))],
    ["", (site) => (site.risks ? bar(site.risk) : null)],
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
  for (const part of ["record", "warning", "limits"]) say(`forecast-${part}`, forecast[part]);
  showRisks(forecast);
  showTable("backtests", "The same forecast from earlier years, over all regions", forecast.backtests ?? [], [
    ["Made as of", "origin_year"],
    ["Checked to", "end_year", null, "roomy"],
    ["Listings predicted", "expected", whole],
    ["90% range", (row) => (row.low == null ? null : `${whole(row.low)} to ${whole(row.high)}`), String],
    ["Listings observed", "observed", whole],
    ["Among its 100 highest risks", "hits", whole],
    ["Among the 100 largest sites", "size_hits", whole],
  ]);
}
