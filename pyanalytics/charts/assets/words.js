// The page's sentences and tables. The user's text only ever goes in as textContent.

const whole = (amount) => amount.toLocaleString("en-US", Math.abs(amount) < 1 ? {} : { maximumFractionDigits: 0 });
const decimal = (amount) => amount.toLocaleString("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
const counted = (count, noun) => `${whole(count)} ${noun}${whole(count) === "1" ? "" : "s"}`;
const inspect = (count) => `${counted(count, "station")} ${count === 1 ? "inspects" : "inspect"}`;

// Never rounds to all or to none, which would promise what is not so.
function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return `${Math.round(100 * share) === 100 && share < 1 - 1e-8 ? 99 : Math.round(100 * share)}%`;
}

function element(tag, text, className) {
  const made = document.createElement(tag);
  made.textContent = text ?? "";
  if (className) made.className = className;
  return made;
}

// A column is [heading, field or function, format for numbers]. One with no value in any row is left out.
function showTable(id, caption, rows, columns) {
  const valueOf = (row, source) => (typeof source === "string" ? row[source] : source(row));
  const shown = columns.filter(([, source]) => rows.some((row) => (valueOf(row, source) ?? "") !== ""));
  const table = element("table");
  table.createCaption().textContent = caption;
  table.createTHead().insertRow().append(...shown.map(([title, , format]) => element("th", title, format && "number")));
  const body = table.createTBody();
  for (const row of rows) {
    const cells = shown.map(([, source, format]) => {
      const value = valueOf(row, source);
      return element("td", format && value != null ? format(value) : value, format && "number");
    });
    body.appendChild(element("tr")).append(...cells);
  }
  document.getElementById(id).replaceChildren(...(rows.length ? [table] : []));
}

function answer(area, stations) {
  const of = (boats) => `${percent(boats / area.infective_boats)} of the ${counted(area.infective_boats, "infective boat")}`;
  const unproven = (gap) => `Not proven best: the time limit was reached, and the gap is ${percent(gap)}.`;
  if (area.plan) {
    const { plan } = area;
    const regions = plan.regions.length > 4 ? counted(plan.regions.length, "region") : plan.regions.join(", ");
    const proof = { optimal: "It is proven best.", ranking: "It follows a ranking." }[plan.status] ?? unproven(plan.gap);
    return [
      area.infective_boats ? `${inspect(plan.stations)} ${of(plan.boats)}.` : `${counted(plan.stations, "station")}.`,
      `This plan for ${regions} (species: ${plan.species.join(", ")}) costs ${whole(plan.cost)}. ${proof}`,
    ];
  }
  if (!area.optimum) {
    const arriving = area.infective_boats ? `${counted(area.infective_boats, "infective boat")} arrive here. ` : "";
    return [`${area.label} is not in the study: ${area.why_left_out}.`, `${arriving}The page has no plan for it.`];
  }
  const { optimum, today } = area;
  const details = [area.gaps?.[stations - 1] ? unproven(area.gaps[stations - 1]) : "No other choice of sites does better."];
  if (stations < optimum.length) {
    details.push(`One more would add ${counted(optimum[stations] - optimum[stations - 1], "boat")}.`);
  }
  if (today?.stations) {
    const fewer = today.to_match > 0 && today.to_match < today.stations;
    const match = fewer ? `; ${whole(today.to_match)}, placed best, would do as well` : "";
    details.push(`Today's ${inspect(today.stations)} ${percent(today.boats / area.infective_boats)}${match}.`);
  }
  details.push(`Of the infective boats, ${percent(area.from_outside / area.infective_boats)} come from outside the region.`);
  return [`${inspect(stations)} ${of(optimum[stations - 1])}.`, details.join(" ")];
}

function showChosen(sites, stations) {
  const chosen = (sites?.site_id ?? [])
    .map((_, at) => at)
    .filter((at) => sites.runs[at].some(([first, last]) => first <= stations && stations <= last))
    .sort((one, other) => sites.seen[other] - sites.seen[one]);
  showTable("chosen", "The chosen sites", chosen.map((at, place) => ({ at, place })), [
    ["#", ({ place }) => place + 1, whole],
    ["Site", ({ at }) => sites.name[at]],
    ["Id", ({ at }) => sites.site_id[at]],
    ["Status", ({ at }) => ["Not\u00a0infested", "Infested", "Unknown"][sites.infested[at]]],
    ["Infective boats seen", ({ at }) => sites.seen[at], whole],
    ["Station today", ({ at }) => (sites.today[at] ? "Yes" : "")],
  ]);
}

function showSummaries(results, budget, threshold) {
  const caveats = (row) => [row.decided_by_ties && "Decided by ties", !row.is_proven && "Unproven optima"];
  const first = [["What is known", "information_label"], ["Ranking", "metric_label"]];
  const note = ["Note", (row) => caveats(row).filter(Boolean).join("; ")];
  showTable("advice", "The ranking to use, as a share of the best plan's boats", results.filter((row) => row.is_best), [
    ...first,
    ["Typical region", "median", percent],
    ["Three in four reach", "lower_quartile", percent],
    note,
  ]);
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

function showOverview(regions, cooperation) {
  showTable("regions", `${counted(regions.length, "region")}, the largest first`, regions, [
    ["Region", "region"],
    ["Sites", "sites", whole],
    ["Infested sites", "infested_sites", whole],
    ["Share of sites", "share_infested", percent],
    ["Routes", "edges", whole],
    ["Infective routes", "share_infective_edges", percent],
    ["Boats", "boats", whole],
    ["Infective boats", "infective_boats", whole],
    ["Share of boats", "share_infective_boats", percent],
    ["Missed today", "missed_today", whole],
    ["Average degree", "average_degree", decimal],
    ["Stations for full coverage", "covering_budget", whole],
    ["Why not in the study", "why_left_out"],
  ]);
  document.getElementById("cooperation-note").hidden = !cooperation.length;
  showTable("cooperation", "What cooperation is worth: the share of all infective boats inspected", cooperation, [
    ["Each region's budget", (row) => `${+(100 * row.relative_budget).toPrecision(6)}% of full coverage`],
    ["Stations in all", "stations", whole],
    ["Planning alone", "share_alone", percent],
    ["Planning together", "share_together", percent],
    ["Boats gained", "boats_gained", whole],
    ["Note", (row) => (row.is_proven ? "" : "Unproven")],
  ]);
}

function showAbout({ inputs, settings, product_version, notes }) {
  showTable("inputs", "Input files", inputs, [["Role", "role"], ["File", "file"], ["SHA-256", "sha256"]]);
  const inWords = (value) =>
    typeof value === "boolean" ? (value ? "yes" : "no")
    : Array.isArray(value) ? value.join(", ")
    : typeof value === "object" ? Object.keys(value ?? {}).join("; ")
    : String(value);
  const rows = Object.entries(settings).map(([name, value]) => ({ name: name.replaceAll("_", " "), value: inWords(value) }));
  showTable("settings", `Settings (pyanalytics ${product_version})`, rows.filter((row) => row.value), [
    ["Setting", "name"],
    ["Value", "value"],
  ]);
  document.getElementById("notes").append(...notes.map((note) => element("p", note, "notice")));
  Object.assign(document.getElementById("data-note"), { textContent: settings.data_note, hidden: !settings.data_note });
}
