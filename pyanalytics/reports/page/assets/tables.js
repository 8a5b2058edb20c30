// Elements and tables. The user's text only ever goes into the page as textContent.

import { byId } from "./choices.js";
import { sentences } from "./words.js";

export function element(tag, text, className) {
  const made = document.createElement(tag);
  made.textContent = text ?? "";
  if (className) made.className = className;
  return made;
}

export function withNote(text, note) {
  const made = element("span", text);
  if (note) made.append(element("small", note));
  return made;
}

// Give an element its text, and hide it if there is none.
export const say = (id, text) => Object.assign(byId(id), { textContent: text || "", hidden: !text });

export function bar(share) {
  const made = element("span", "", "bar");
  made.style.setProperty("--share", `${100 * share}%`);
  return made;
}

// An edit changes few cells of a long table, and the browser is much quicker to lay out just those.
function replaceTable(holder, table) {
  const old = holder.firstElementChild;
  if (!table || !old?.tHead.isEqualNode(table.tHead) || old.caption?.textContent !== table.caption?.textContent)
    return holder.replaceChildren(...(table ? [table] : []));
  // A row with a button is known by it, so that a station added above it does not make it another row.
  const keyed = (rows) => new Map([...rows].map((row, at) => [row.querySelector("button")?.dataset.key ?? at, row]));
  const [body] = old.tBodies;
  const [before, after] = [keyed(body.rows), keyed(table.tBodies[0].rows)];
  for (const [key, row] of before) if (!after.has(key)) row.remove();
  for (const [at, [key, row]] of [...after].entries()) {
    const kept = before.get(key) ?? row;
    for (const [column, cell] of [...row.cells].entries())
      if (!cell.isEqualNode(kept.cells[column])) kept.cells[column].replaceWith(cell);
    if (body.rows[at] !== kept) body.insertBefore(kept, body.rows[at] ?? null);
  }
}

// A column is [heading, field or function, format for numbers, class]. One with no value in any row is left out.
// The heading of the class "untitled" is only for screen readers.
export function showTable(id, caption, rows, columns) {
  const cells = columns.map(([, source]) =>
    rows.map((row, at) => (typeof source === "string" ? row[source] : source(row, at))),
  );
  const table = element("table");
  if (caption) table.createCaption().textContent = caption;
  const [head, body] = [table.createTHead().insertRow(), table.createTBody()];
  const lines = rows.map(() => body.appendChild(element("tr")));
  columns.forEach(([title, , format, className], column) => {
    if (cells[column].every((value) => (value ?? "") === "")) return;
    const classes = sentences(format && "number", className);
    const heading = Object.assign(element("th", "", classes), { scope: "col" });
    head.appendChild(heading).append(element("span", title));
    cells[column].forEach((value, at) => {
      lines[at].appendChild(element("td", "", classes)).append(value == null ? "" : format ? format(value) : value);
    });
  });
  replaceTable(byId(id), rows.length ? table : null);
  // The table may scroll, so the keyboard must be able to reach it.
  const label = caption || byId(id).dataset.label;
  Object.assign(byId(id), { tabIndex: 0, role: "group", ariaLabel: label });
}

const searchKey = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// Keep the sites whose name or id holds what is typed in a search box.
export function matching(sites, id) {
  const wanted = searchKey(byId(id).value.trim());
  return wanted ? sites.filter((site) => searchKey(`${site.name} ${site.site_id}`).includes(wanted)) : sites;
}
