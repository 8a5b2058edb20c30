// The view "My region": a plan as a sentence, as lists, as a printed brief and as a file.

import { about, all, byId, content, ofArea, select, state } from "./choices.js";
import { bar, download, element, matching, say, showTable } from "./tables.js";
import { answer, changeInWords, counted, inUnits, percent, REGIONS_NAMED, sentences, whole } from "./words.js";

const CANDIDATES_SHOWN = 5;
// What fits on the brief's one page, in the smallest type.
const MOST_PRINTED = 144;
const MOST_CHANGES_PRINTED = 6;

function changeButton(verb, site) {
  const button = element("button", verb);
  button.dataset.site = site.site_id;
  button.setAttribute("aria-label", `${verb} ${site.name} (${site.site_id})`);
  return button;
}

function taggedName(site, plan) {
  const tags = [
    plan.uncertain?.includes(site.site_id) && element("span", "Uncertain", "tag uncertain"),
    site.infested === 1 && element("span", "Infested", "tag infested"),
    site.today && element("span", "Station today", "tag"),
  ];
  const cell = element("span");
  cell.append(element("bdi", site.name), ...tags.filter(Boolean).flatMap((tag) => [" ", tag]));
  return cell;
}

const siteColumns = (plan) => [
  ["Site", (site) => taggedName(site, plan)],
  ["Id", "site_id", null, "roomy"],
];

function showShares({ area, chosen, boats, rival }) {
  const rows = [
    ["This plan", boats],
    rival && [`The best ${rival.gap ? "found " : ""}with ${counted(chosen.size, "station")}`, rival.boats],
    area?.today?.stations && [`Today's ${counted(area.today.stations, "station")}`, area.today.boats],
  ];
  const shares = area?.infective_boats
    ? rows.filter(Boolean).map(([label, met]) => [label, met / area.infective_boats])
    : [];
  byId("shares").replaceChildren(
    ...shares.flatMap(([label, share]) => [element("span", label), bar(share), element("b", percent(share))]),
  );
}

function showChosen(plan) {
  showTable("chosen", "The stations", plan.area?.plan?.hours == null ? plan.listed : [], [
    ["#", (_, at) => at + 1, whole],
    ...siteColumns(plan),
    [inUnits("Infective boats"), "seen", whole],
    ["Lost if removed", plan.worthOf, whole],
    ["", (site) => (plan.canChange ? changeButton("Remove", site) : null)],
  ]);
}

function showCandidates(plan) {
  byId("adding").hidden = !plan.canChange;
  if (!plan.canChange) return;
  const others = matching([...plan.sites.values()], "find-site").filter((site) => !plan.chosen.has(site.site_id));
  const ranked = others
    .map((site) => ({ ...site, gain: plan.worthOf(site) }))
    .sort((one, other) => other.gain - one.gain);
  showTable("candidates", "", ranked.slice(0, CANDIDATES_SHOWN), [
    ...siteColumns(plan),
    [inUnits("Boats gained"), "gain", whole],
    ["", (site) => changeButton("Add", site)],
  ]);
  const more = ranked.length - CANDIDATES_SHOWN;
  say(
    "candidates-note",
    more > 0
      ? `Type a name or an id to find one of the other ${whole(more)}.`
      : !ranked.length && "No other site matches.",
  );
}

function showChanges(plan) {
  const lines = plan.changes.map((change) => changeInWords(change, plan.area));
  byId("trying").hidden = !plan.canChange;
  byId("last-change").textContent =
    lines.at(-1) ?? "Click a site on the map, or use the lists, to add or remove a station.";
  byId("changed").hidden = !lines.length;
  byId("changes").replaceChildren(...lines.map((line) => element("li", line)));
  byId("reset").disabled = !lines.length;
  byId("download").disabled = !plan.listed.length;
}

function showRoster(plan, shifts) {
  const places = new Map(plan.listed.map((site, at) => [site.site_id, { ...site, place: at + 1 }]));
  const rows = shifts
    .map((shift) => ({ ...places.get(shift.site_id), ...shift }))
    .sort((one, other) => one.place - other.place);
  showTable("roster", "The roster", rows, [
    ["#", "place", whole],
    ...siteColumns(plan),
    ["Shift", "shift"],
    ["Inspectors", "inspectors", whole],
    ["Hours", "hours", whole],
    [inUnits("Boats met"), "boats_met", whole],
  ]);
}

// A named plan may be for money, hours or several species, so changes to it are tried in one region, as stations.
function showWaysIn({ area }) {
  const starts = area?.plan ? content.datasets.starts.filter((row) => row.start === area.area) : [];
  const species = area?.plan?.species.includes(state.species) ? state.species : area?.plan?.species[0];
  const scored = starts.filter((row) => ofArea("trips", { species, area: row.area }).length).slice(0, REGIONS_NAMED);
  const buttons = scored.map((row) => {
    const button = element("button", `Try changes in ${new Map(content.options.area).get(row.area)}`);
    Object.assign(button.dataset, { species, area: row.area });
    return button;
  });
  byId("ways-in").replaceChildren(...buttons);
}

function planNotes({ area, start, uncertain, listed }) {
  const named = start && content.datasets.areas.find((area) => area.area === start.start)?.plan;
  const plausible = `${percent(about.firm_share)} of the plausible networks around the estimate`;
  const [doubts] = ofArea("surveys");
  return sentences(
    ...(area?.plan?.notes ?? []).filter((note) => !about.caveats.includes(note)),
    start?.start.startsWith("plan:") &&
      `These are the sites that "${start.label}" has in this region, scored for this species alone.`,
    named?.hours != null && "Each counts here as a station that meets every boat, which its roster does not.",
    about.is_estimated &&
      listed.length &&
      !uncertain &&
      "How certain each station is was not worked out for a plan like this.",
    uncertain?.length === 0 && `Every station is among the best ${listed.length} in at least ${plausible}.`,
    uncertain?.length && `An uncertain station is among the best ${listed.length} in under ${plausible}.`,
    doubts && `A further survey would help most at ${new Intl.ListFormat("en").format(doubts.names)}.`,
  );
}

function showCurveNote({ area }) {
  const curves = select("curves", ["species", "area", "information", "metric", "method"]);
  const ranking = curves.find((curve) => curve.metric);
  byId("curve-note").textContent = sentences(
    curves[0]?.stride > 1 &&
      `To keep this page small, the curves are thinned to one budget in ${curves[0].stride}. The sentence and the list are exact.`,
    area?.gaps && "Some optima are unproven, so the best possible may lie above its line.",
    !ranking && "This ranking was not computed for this region.",
    ranking?.method === "recalculated" && "A recalculated ranking ends at the largest study budget.",
  );
}

function briefLine(site, at, plan, roster) {
  const own = roster.filter((row) => row.site_id === site.site_id);
  const shifts = own.map((row) => `${row.shift} × ${row.inspectors}`);
  const boats = own.length ? own.reduce((sum, row) => sum + row.boats_met, 0) : site.seen;
  const notes = [...shifts, plan.uncertain?.includes(site.site_id) && "uncertain"].filter(Boolean).join(", ");
  const line = element("li");
  const name = site.name === site.site_id ? site.name : `${site.name} (${site.site_id})`;
  line.append(
    element("span", `${at + 1}. ${name}${notes && `: ${notes}`}`),
    element("span", boats == null ? "" : whole(boats)),
  );
  return line;
}

function showBrief(plan, roster) {
  const { area, listed, changes } = plan;
  byId("brief-title").textContent = area ? `${area.label} · ${area.species_label}` : "";
  // A roster's lines are about three times as long.
  const length = roster.length ? 3 : 1;
  const printed = listed.slice(0, MOST_PRINTED / length);
  byId("brief-list").replaceChildren(...printed.map((site, at) => briefLine(site, at, plan, roster)));
  byId("brief-list").classList.toggle("long", printed.length * length > MOST_PRINTED / 4);
  say(
    "brief-heading",
    listed.length &&
      `${roster.length ? "The sites, with inspectors by shift" : "The stations"}, and the ${inUnits("infective boats")} that each meets`,
  );
  const from =
    plan.start?.label ?? (area?.optimum ? `the best plan of ${counted(plan.stations, "station")}` : "no stations");
  byId("brief-notes").textContent = sentences(
    printed.length < listed.length && `The download also lists the other ${whole(listed.length - printed.length)}.`,
    !plan.isBest && !area?.plan && `Starting point: ${from}.`,
    ...changes.slice(0, MOST_CHANGES_PRINTED).map((change) => changeInWords(change, area)),
    changes.length > MOST_CHANGES_PRINTED &&
      `The plan has ${counted(changes.length - MOST_CHANGES_PRINTED, "more change")}.`,
  );
}

export function showRegion(plan) {
  const most = plan.area?.optimum?.length ?? 0;
  for (const input of all("input[data-choice=stations]")) {
    input.max = most;
    if (input !== document.activeElement || input.type === "range" || +input.value > most) input.value = plan.stations;
  }
  byId("threat").hidden = Boolean(plan.area?.plan);
  byId("comparison").hidden = !most;
  byId("budget").hidden = !most || Boolean(plan.start);
  byId("start").hidden = !plan.canChange;
  byId("region").classList.toggle("changeable", plan.canChange);
  [byId("answer").textContent, byId("detail").textContent] = answer(plan);
  byId("answer").dataset.boats = plan.boats;
  say("plan-notes", planNotes(plan));
  const roster = ofArea("rosters");
  for (const show of [showShares, showChosen, showCandidates, showChanges, showWaysIn, showCurveNote]) show(plan);
  showRoster(plan, roster);
  showBrief(plan, roster);
}

export function downloadPlan(plan) {
  const { area } = plan;
  const roster = ofArea("rosters");
  const stations = plan.listed.map((site) => ({
    site_id: site.site_id,
    name: site.name,
    boats_seen: site.seen,
    ...(plan.canChange && { boats_only_here: plan.worthOf(site) }),
    ...(plan.uncertain && { uncertain: plan.uncertain.includes(site.site_id) ? "yes" : "no" }),
  }));
  const rows = roster.length ? roster.map(({ area: _, ...shift }) => shift) : stations;
  const source = { area: area.label, species: area.species_label, note: about.caveats.join(" ") };
  download(
    `plan ${area.label}`,
    rows.map((row) => ({ ...row, ...source })),
  );
}
