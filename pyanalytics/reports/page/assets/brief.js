// The parts of the printed brief that the screen does not show.

import { about, byId, content } from "./choices.js";
import { showGrid } from "./grid.js";
import { boatsOf, counted, ofPlan, sum, twoDecimals, whole } from "./numbers.js";
import { element, say } from "./tables.js";
import { changeInWords, kindOf, sentences, unitOf } from "./words.js";

const MOST_CHANGES_PRINTED = 6;

/** @type {(site: Site, at: number, plan: Plan) => HTMLElement} */
function briefLine(site, at, plan) {
  const name = site.name === site.site_id ? site.name : `${site.name} (${site.site_id})`;
  const note = plan.uncertain?.includes(site.site_id) ? ", uncertain" : "";
  const line = element("li");
  line.append(
    element("span", `${at + 1}. ${name}${note}`),
    element("span", site.seen == null ? "" : boatsOf(plan.total)(site.seen)),
  );
  return line;
}

/** @type {(plan: Plan) => string} */
function requestInWords({ area, outlay, wage, inHours, listed }) {
  const means = inHours
    ? `${counted(outlay, "inspector hour")} at ${counted(listed.length, "site")}`
    : counted(outlay, "station");
  const cost = wage ? `, at a cost of ${whole(outlay * wage)} (${twoDecimals(wage)} an hour)` : "";
  const threat = about.settings.unknown_infestation ? "" : `, against ${area.species_label}`;
  return `The request: ${means} for one season${cost}${threat}.`;
}

/** @type {(plan: Plan) => string} */
function droppedInWords({ today, met, sites }) {
  const worked = Map.groupBy(
    (today?.worked ?? []).filter(([id]) => !met.has(id)),
    ([id]) => id,
  );
  const dropped = [...worked].map(([id, rows]) => ({ name: sites.get(id)?.name, hours: sum(rows, (row) => row[2]) }));
  const names = dropped
    .sort((one, other) => other.hours - one.hours)
    .map(({ name, hours }) => `${name} (${whole(hours)})`);
  return names.length ? `No longer staffed, with last season's hours: ${names.join(", ")}.` : "";
}

/** @param {Plan} plan */
export function showBrief(plan) {
  const { area, changes, best, inHours } = plan;
  const stations = inHours ? [] : plan.listed;
  say("brief-title", content.region === null && content.options.area.length > 1 && area.label);
  say("brief-request", plan.outlay && requestInWords(plan));
  say("brief-heading", stations.length && `The stations, and the ${ofPlan("infective boats")} that each meets`);
  byId("brief-list").replaceChildren(...stations.map((site, at) => briefLine(site, at, plan)));
  showGrid("brief-roster", plan, false);
  const stored = best ? `the best ${kindOf(plan)} of ${counted(best.budget, unitOf(plan))}` : "no stations";
  const notes = sentences(
    inHours && droppedInWords(plan),
    !plan.isBest && !area.plan && `Starting point: ${plan.start?.label ?? stored}.`,
    ...changes.slice(0, MOST_CHANGES_PRINTED).map((change) => changeInWords(change, plan)),
    changes.length > MOST_CHANGES_PRINTED && `It has ${counted(changes.length - MOST_CHANGES_PRINTED, "more change")}.`,
  );
  say("brief-notes", notes);
}
