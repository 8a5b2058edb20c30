// Tables on the page and in a file. The user's text only ever goes into the page as textContent.

import { byId } from "./choices.js";
import { sentences } from "./words.js";

export function element(tag, text, className) {
  const made = document.createElement(tag);
  made.textContent = text ?? "";
  if (className) made.className = className;
  return made;
}

// Give an element its text, and hide it if there is none.
export const say = (id, text) => Object.assign(byId(id), { textContent: text || "", hidden: !text });

export function bar(share) {
  const made = element("span", "", "bar");
  made.style.setProperty("--share", `${100 * share}%`);
  return made;
}

// A column is [heading, field or function, format for numbers, class]. One with no value in any row is left out.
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
    head.append(element("th", title, classes));
    cells[column].forEach((value, at) => {
      lines[at].appendChild(element("td", "", classes)).append(value == null ? "" : format ? format(value) : value);
    });
  });
  byId(id).replaceChildren(...(rows.length ? [table] : []));
}

const searchKey = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// Keep the sites whose name or id holds what is typed in a search box.
export function matching(sites, id) {
  const wanted = searchKey(byId(id).value.trim());
  return wanted ? sites.filter((site) => searchKey(`${site.name} ${site.site_id}`).includes(wanted)) : sites;
}

// As in display.py, text that a spreadsheet would run as a formula gets a leading apostrophe.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^(?=[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`;
}

export function download(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(csvCell))];
  // Excel takes CSV for UTF-8 only if it starts with a byte-order mark.
  const file = new Blob(["\ufeff", ...lines.map((line) => `${line.join(",")}\r\n`)], { type: "text/csv" });
  const link = Object.assign(element("a"), { href: URL.createObjectURL(file) });
  link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80)}.csv`;
  link.click();
}
