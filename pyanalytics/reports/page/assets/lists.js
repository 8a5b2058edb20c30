// A plan's stations, and the sites that could be added to it.

import { byId } from "./choices.js";
import { boatsOf, ofPlan, whole } from "./numbers.js";
import { canStep, marginalGain } from "./plan.js";
import { element, matching, say, showTable } from "./tables.js";
import { rampLabel } from "./words.js";

const CANDIDATES_SHOWN = 5;

/** @type {(text: string, label: string, key: string, step: number) => HTMLElement} */
export function changeButton(text, label, key, step) {
  const button = element("button", text);
  Object.assign(button.dataset, { key, step });
  button.setAttribute("aria-label", label);
  return button;
}

/** @type {(site: Site, plan: Plan) => HTMLElement} */
export function taggedName(site, plan) {
  const tags = [
    plan.uncertain?.includes(site.site_id) && element("span", "Uncertain", "tag uncertain"),
    site.infested === 1 && element("span", "Infested", "tag infested"),
    site.today && !plan.inHours && element("span", "Station today", "tag"),
  ];
  const cell = element("span");
  cell.append(element("bdi", site.name), ...tags.filter(Boolean).flatMap((tag) => [" ", tag]));
  return cell;
}

const siteColumns = (plan) => [
  ["Site", (site) => taggedName(site, plan)],
  ["Id", (site) => (site.site_id === site.name ? null : site.site_id), null, "roomy"],
];

const siteButton = (verb, site, key, step) => changeButton(verb, `${verb} ${site.name} (${site.site_id})`, key, step);

/** @param {Plan} plan */
export function showStations(plan) {
  showTable("chosen", "The stations", plan.inHours ? [] : plan.listed, [
    ["#", (_, at) => at + 1, whole],
    ...siteColumns(plan),
    [ofPlan("Infective boats"), "seen", boatsOf(plan.total)],
    ["Lost if removed", (site) => marginalGain(plan, site.site_id), boatsOf(plan.total)],
    ["Change", (site) => (plan.canChange ? siteButton("Remove", site, site.site_id, -1) : null), null, "untitled"],
  ]);
}

/**
 * Find each site's post with room where an inspector meets the most boats for the hours.
 * @type {(plan: Plan) => Map<string, Post>}
 */
function bestOpenings(plan) {
  const [openings, rate] = [new Map(), (post) => post.reach / (post.hours || 1)];
  for (const post of plan.posts.values()) {
    const other = openings.get(post.site_id);
    if (canStep(plan, post.key, 1) && (!other || rate(post) > rate(other))) openings.set(post.site_id, post);
  }
  return openings;
}

/** @param {Plan} plan */
export function showCandidates(plan) {
  byId("adding").hidden = !plan.canChange;
  if (!plan.canChange) return;
  const openings = bestOpenings(plan);
  const found = matching([...plan.sites.values()], "find-site");
  const candidates = found.flatMap((site) => {
    const post = openings.get(site.site_id);
    return post ? [{ ...site, post, gain: post.reach * (marginalGain(plan, site.site_id) ?? 0) }] : [];
  });
  const rate = ({ gain, post }) => gain / (post.hours || 1);
  const ranked = candidates.sort((one, other) => rate(other) - rate(one));
  say("adding-heading", plan.inHours ? "Add an inspector" : "Add a station");
  showTable("candidates", "", ranked.slice(0, CANDIDATES_SHOWN), [
    ...siteColumns(plan).slice(0, plan.inHours ? 1 : 2),
    ["Best open shift", ({ post, name }) => [rampLabel(post, name), post.shift].filter(Boolean).join(", ")],
    ["Hours", ({ post }) => post.hours || null, whole],
    [ofPlan("Boats gained"), "gain", boatsOf(plan.total)],
    ["Change", (site) => siteButton("Add", site, site.post.key, 1), null, "untitled"],
  ]);
  const more = ranked.length - CANDIDATES_SHOWN;
  const none = found.some((site) => !site.can_staff) ? "that can be staffed " : "";
  const hint = `Type a name or an id to find one of the other ${whole(more)}.`;
  say("candidates-note", more > 0 ? hint : !ranked.length && `No other site ${none}matches.`);
}
