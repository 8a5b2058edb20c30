// The page's data, and the reader's choices among it. The rule in `select` is that of datasets.py.

export const all = (selector) => [...document.querySelectorAll(selector)];
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {{ datasets: Record<string, Row[]> } & Row} */
export const content = JSON.parse(byId("content").textContent);
for (const [name, rows] of Object.entries(content.datasets)) {
  if (typeof rows === "string") content.datasets[name] = await unpacked(rows);
}
export const { about } = content;
/** @type {Choices} */
export const OPENING = { ...content.defaults, view: "region", start: "best", changes: [] };
export const state = { ...OPENING };
export const EVERY = "";

export const labelOf = (key) => new Map(optionsOf(key)).get(state[key]);

// Read what `_packed` in document.py wrote.
function unpacked(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/** @type {(name: string, keys: string[], chosen?: Row) => Row[]} */
export function select(name, keys, chosen = state) {
  const narrowing = keys.filter((key) => chosen[key] !== EVERY);
  const answers = (given, wanted) =>
    given == null || given === wanted || (Array.isArray(given) && given.includes(wanted));
  return (content.datasets[name] ?? []).filter((row) => narrowing.every((key) => answers(row[key], chosen[key])));
}

/** @type {(name: string, chosen?: Row) => Row[]} */
export const ofArea = (name, chosen = state) => select(name, ["species", "area"], chosen);

// Pairs of a value and its label.
export function optionsOf(key, chosen = state) {
  if (key === "view") return all("nav button").map((button) => [button.dataset.view, button.textContent]);
  if (key === "start")
    return [["best", "The best plan"], ...ofArea("starts", chosen).map((row) => [row.start, row.label])];
  return content.options[key];
}

// Turn a row of lists into a list of rows.
export const unzipped = (row, fields) =>
  row[fields[0]].map((_, at) => Object.fromEntries(fields.map((field) => [field, row[field][at]])));

// Remember what `compute` gives for each row of a dataset.
export function perRow(compute) {
  const known = new WeakMap();
  return (row) => known.get(row) ?? known.set(row, compute(row)).get(row);
}
