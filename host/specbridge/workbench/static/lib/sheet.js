// A small table that can be typed in, pasted into from a spreadsheet, or filled from a file.

import { post, upload } from "./api.js";
import { el, fill } from "./dom.js";
import { button } from "./widgets.js";

const isBlank = (cells) => cells.every((cell) => !cell?.trim());
const isNumber = (text) => /^[\s\d.,eE+-]*$/.test(text ?? "");
// An empty cell is quoted too, or the last would be trimmed off with its tab.
const quoted = (cell) => (/^\s*$|["\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const unquoted = (cell) => cell.replace(/^"(.*)"$/, (_, inside) => inside.replaceAll('""', '"'));
const cellsIn = (text) => text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/).map((line) => line.split("\t").map(unquoted));

/** Add children with `make(index)`, or remove the last, until `parent` has `count`. */
function resize(parent, count, make) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
}

export class Sheet {
  /** The first column names the rows. `example` is shown in a heading that is empty. */
  constructor(label, headings, { example = "", grows = true } = {}) {
    this.#label = label;
    this.#example = example;
    this.#headings = headings;
    this.#standing = grows ? headings.slice(0, -1) : headings;
    const chooser = el("input", { type: "file", hidden: true, "aria-label": `${label} from a file` });
    chooser.addEventListener("change", () => this.#read(chooser.files[0]).finally(() => (chooser.value = "")));
    const small = (text, action) => button(text, action, { class: "small" });
    const widen = () => {
      this.#cells[0].push("");
      this.#draw([0, this.#cells[0].length - 1]);
    };
    const clear = () => {
      this.#clear();
      this.#announce();
    };
    const actions = [grows && small("Add a column", widen), small("From a file", () => chooser.click())];
    const bar = el("div", { class: "row" }, actions, small("Clear", clear), chooser);
    const grid = el("div", { class: "table" }, this.#table);
    this.node = el("div", { class: "sheet stack", role: "group", "aria-label": label }, grid, bar);
    this.node.addEventListener("drop", (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      this.#read(event.dataTransfer.files[0]);
    });
    this.#clear();
  }

  #label;
  #example;
  #headings;
  // The headings that are not there to be written over.
  #standing;
  #cells;
  #offered = [];
  #offeredColumns = [];
  #table = el("table", {}, el("thead", {}, el("tr")), el("tbody"));

  /** Separated by tabs, without what is empty. It is "" until more than names is filled in. */
  get text() {
    const [headings, ...rows] = this.#cells;
    const used = headings.map((_, n) => n).filter((n) => n === 0 || !isBlank(rows.map((row) => row[n])));
    if (used.length === 1) return "";
    const lines = [headings, ...rows.filter((row) => !isBlank(row))];
    return lines.map((row) => used.map((n) => quoted(row[n] ?? "")).join("\t")).join("\n");
  }

  set text(text) {
    if (text === this.text) return;
    if (!text) return this.#clear();
    this.#cells = cellsIn(text);
    // The text lacks the empty columns, which may yet be wanted.
    this.#standing.forEach((heading, column) => {
      if (this.#cells[0][0] !== this.#standing[0] || this.#cells[0].includes(heading)) return;
      this.#cells.forEach((cells, row) => cells.splice(column, 0, row ? "" : heading));
    });
    this.#draw();
  }

  #clear() {
    this.#cells = [[...this.#headings], ...this.#offered.map((name) => [name])];
    this.#draw();
  }

  /** The names of the rows that are filled in. */
  get names() {
    return this.#cells.slice(1).map(([name]) => name?.trim()).filter(Boolean);
  }

  /** Start the rows with these names. A row that has been filled in stays. */
  offer(names) {
    const [headings, ...rows] = this.#cells;
    const isUntouched = ([name, ...rest]) => isBlank(rest) && (!name || this.#offered.includes(name));
    const kept = rows.filter((row) => !isUntouched(row));
    // A table that came whole may name its rows in its own way, and leave some out.
    const isOwn = kept.some(([name]) => !this.#offered.includes(name));
    this.#offered = names;
    if (isOwn) return;
    const offered = names.map((name) => kept.find(([own]) => own === name) ?? [name]);
    this.#cells = [headings, ...offered, ...kept.filter((row) => !offered.includes(row))];
    this.#draw();
  }

  /** See that each of these names heads a column. A column that has been typed in stays. */
  offerColumns(names) {
    const columns = this.#cells[0].map((_, n) => this.#cells.map((row) => row[n] ?? ""));
    const usual = this.#headings.at(-1);
    if (!names.length || columns.some(([heading, ...rest]) => heading === usual && !isBlank(rest))) return;
    const missing = names.filter((name) => !columns.some(([heading]) => `${heading} (`.startsWith(`${name} (`)));
    const spare = [usual, ...this.#offeredColumns].filter((heading) => !names.includes(heading));
    const isSpare = ([heading, ...rest]) => spare.includes(heading) && isBlank(rest);
    const kept = columns.flatMap((column) => (isSpare(column) ? missing.splice(0, 1).map((name) => [name]) : [column]));
    const all = [...kept, ...missing.map((name) => [name])];
    this.#cells = this.#cells.map((_, row) => all.map((column) => column[row]));
    this.#offeredColumns = names;
    this.#draw();
  }

  #announce() {
    this.node.dispatchEvent(new Event("change", { bubbles: true }));
  }

  async #read(file) {
    this.#cells = await post("files/table", { upload: await upload(file) });
    this.#draw();
    this.#announce();
  }

  #paste(event, row, column) {
    const text = event.clipboardData.getData("text");
    const block = cellsIn(text);
    if (block.length === 1 && block[0].length === 1) return;
    event.preventDefault();
    const hasHeadings = row === 0 || (block[0].length > 1 && !block[0].slice(1).some(isNumber));
    if (column === 0 && hasHeadings && block.length > 1) return this.#read(new File([text], this.#label));
    block.forEach((cells, down) => {
      this.#cells[row + down] ??= [];
      cells.forEach((cell, across) => (this.#cells[row + down][column + across] = cell.trim()));
    });
    this.#draw([row, column]);
    this.#announce();
  }

  #focus(row, column) {
    this.#table.rows[row]?.cells[column].firstChild.focus();
  }

  #cell(row, column) {
    const box = el("input", {
      autocomplete: "off",
      spellcheck: "false",
      placeholder: row === 0 && this.#example,
      "aria-label": `${this.#label}, ${row ? `row ${row}` : "heading"}, column ${column + 1}`,
      onpaste: (event) => this.#paste(event, row, column),
      oninput: () => {
        this.#cells[row][column] = box.value;
        if (row === this.#cells.length - 1) this.#draw();
      },
      onkeydown: (event) => {
        const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (!step) return;
        event.preventDefault();
        this.#focus(row + step, column);
      },
    });
    return el(row ? "td" : "th", {}, box);
  }

  // There is always one empty row to go on in. The boxes are kept, since one may have the
  // focus or be about to get it.
  #draw(focused = null) {
    const width = Math.max(...this.#cells.map((row) => row.length));
    this.#cells[0] = Array.from({ length: width }, (_, column) => this.#cells[0][column] ?? "");
    if (this.#cells.length === 1 || !isBlank(this.#cells.at(-1))) this.#cells.push([]);
    resize(this.#table.tBodies[0], this.#cells.length - 1, () => el("tr"));
    [...this.#table.rows].forEach((line, row) => {
      resize(line, width, (column) => this.#cell(row, column));
      [...line.cells].forEach(({ firstChild: box }, column) => (box.value = this.#cells[row][column] ?? ""));
    });
    if (focused) this.#focus(...focused);
  }
}
