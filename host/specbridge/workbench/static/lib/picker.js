// A list of the open spectra, measured or dropped, in which some are ticked.

import { post } from "./api.js";
import { el, fill } from "./dom.js";
import { openFiles } from "./files.js";
import { draft } from "./remember.js";
import { state, watch } from "./state.js";
import { button, closeButton, dropZone, field, notice, select, valuesOf } from "./widgets.js";

const AXES = [["", "As the file says"], ["nm"], ["cm-1"], ["mm"], ["s"], ["min"]];
const VALUES = [["", "As the file says"], ["A"], ["%T"], ["T"], ["%R"], ["R"], ["intensity"]];
const MOST_REFUSALS = 5;

const sources = () => state.results.filter((result) => result.spectra > 0 && !result.is_answer);
const picksOf = ({ id, names }) => names.map((_, index) => `${id}:${index}`);

export class Picker {
  /**
   * `arrivals` says what a new scan or file does: `add` ticks it too, `replace` ticks it alone, and
   * `ignore` leaves it. `drops` says so for files dropped on this list. Put `node` in the page.
   * The ticks outlive a reload, under the names of the `view` and the `label`.
   */
  constructor(view, label, { arrivals = "ignore", drops = arrivals, onChange = () => {} } = {}) {
    this.#draft = draft(`${view}/${label}`);
    [this.#arrivals, this.#drops] = [arrivals, drops];
    this.#onChange = onChange;
    const zone = dropZone("Drop files, or choose them", (files) => this.#take(files));
    zone.querySelector("input").ariaLabel = `Open files of ${label.toLowerCase()}`;
    const attributes = { class: "picker stack", role: "group", "aria-label": label };
    this.node = el("div", attributes, zone, this.#refusals, this.#bar, this.#list, this.#units);
    this.node.take = (files) => this.#take(files);
    // Of what is open already, only the newest counts as having just arrived.
    const { ticked, seen } = this.#draft.saved ?? { ticked: [], seen: sources().slice(0, -1).map(({ id }) => id) };
    [this.#ticked, this.#seen] = [new Set(ticked), new Set(seen)];
    watch(["results"], () => this.#follow());
  }

  #arrivals;
  #drops;
  #onChange;
  #draft;
  #ticked;
  #seen;
  #awaited = new Set();
  #rows = new Map();
  #announced = "";
  #count = el("span", { class: "muted" });
  #list = el("ul");
  #refusals = el("div", { class: "stack", role: "alert" });
  #bar = el(
    "div",
    { class: "picker-bar" },
    this.#count,
    button("All", () => this.#set(sources().flatMap(picksOf), true), { class: "small" }),
    button("None", () => this.#set([...this.#ticked], false), { class: "small" }),
  );
  #units = el(
    "details",
    {},
    el("summary", {}, "Units"),
    el("p", { class: "muted" }, "For ticked files that do not state their own."),
    el("div", { class: "row" }, field("Axis", select("axis", AXES)), field("Values", select("values", VALUES))),
    button("Read them again", () => this.#stateUnits()),
  );

  /** What is ticked, oldest first, as routes take it. */
  get picks() {
    return sources().flatMap(picksOf).filter((pick) => this.#ticked.has(pick));
  }

  get names() {
    return sources().flatMap(({ id, names }) => names.filter((_, n) => this.#ticked.has(`${id}:${n}`)));
  }

  get hasFiles() {
    return this.#tickedFiles().length > 0;
  }

  /** Tick these results, as soon as they are listed. */
  tick(ids, { alone = false } = {}) {
    if (alone) this.#ticked.clear();
    for (const id of ids) this.#awaited.add(id);
    this.#follow();
  }

  async #take(files) {
    this.node.ariaBusy = "true";
    fill(this.#refusals);
    const { ids, refused } = await openFiles(files).finally(() => (this.node.ariaBusy = null));
    const more = refused.length - MOST_REFUSALS;
    const messages = [...refused.slice(0, MOST_REFUSALS), ...(more > 0 ? [`${more} more were not opened`] : [])];
    const dismiss = () => closeButton("Dismiss", () => fill(this.#refusals));
    fill(this.#refusals, messages.map((message) => notice("error", message, dismiss())));
    this.tick(ids, { alone: ids.length > 0 && this.#drops === "replace" });
  }

  async #stateUnits() {
    for (const { id } of this.#tickedFiles()) {
      this.tick([await post("files/units", { id, ...valuesOf(this.#units) })]);
    }
  }

  #tickedFiles() {
    return sources().filter((each) => each.uploads && picksOf(each).some((pick) => this.#ticked.has(pick)));
  }

  #follow() {
    const listed = sources();
    const isNew = ({ id }) => !this.#seen.has(id) && this.#arrivals !== "ignore";
    if (this.#arrivals === "replace" && listed.some((each) => isNew(each) && !this.#awaited.has(each.id))) {
      this.#ticked.clear();
    }
    for (const result of listed) {
      if (this.#awaited.delete(result.id) || isNew(result)) picksOf(result).forEach((p) => this.#ticked.add(p));
      this.#seen.add(result.id);
      if (!this.#rows.has(result.id)) {
        this.#rows.set(result.id, this.#row(result));
        this.#list.prepend(this.#rows.get(result.id));
      }
    }
    for (const [id, row] of this.#rows) {
      if (!listed.some((result) => result.id === id) && this.#rows.delete(id)) row.remove();
    }
    this.#show();
  }

  #set(picks, isOn) {
    for (const pick of picks) this.#ticked[isOn ? "add" : "delete"](pick);
    this.#show();
  }

  #show() {
    const { picks } = this;
    for (const box of this.#list.querySelectorAll("input")) {
      box.checked = box.picks.every((pick) => this.#ticked.has(pick));
      box.indeterminate = !box.checked && box.picks.some((pick) => this.#ticked.has(pick));
    }
    const total = sources().reduce((sum, { spectra }) => sum + spectra, 0);
    fill(this.#count, `${picks.length} of ${total} ticked`);
    this.#bar.hidden = this.#list.hidden = total === 0;
    this.#units.hidden = this.#tickedFiles().length === 0;
    this.#draft.save({ ticked: picks, seen: [...this.#seen] });
    if (picks.join() === this.#announced) return;
    this.#announced = picks.join();
    // Not at once, since the view may still be making its picker.
    queueMicrotask(this.#onChange);
  }

  #box(picks, ...label) {
    const box = el("input", { type: "checkbox", onchange: () => this.#set(picks, box.checked) });
    box.picks = picks;
    return el("label", { class: "check" }, box, el("span", {}, label));
  }

  #row(result) {
    const { id, title, time, names } = result;
    const picks = picksOf(result);
    const close = result.kind === "file" && closeButton(`Close ${title}`, () => post("result/close", { ids: [id] }));
    const head = el("div", { class: "picker-head" }, this.#box(picks, title, " ", el("small", {}, time)), close);
    if (names.length === 1) return el("li", {}, head);
    const parts = el("details", {}, el("summary", {}, `${names.length} spectra`));
    const list = () => {
      parts.append(el("div", {}, names.map((name, index) => this.#box([picks[index]], name))));
      this.#show();
    };
    parts.addEventListener("toggle", list, { once: true });
    return el("li", {}, head, parts);
  }
}
