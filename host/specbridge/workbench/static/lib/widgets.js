// The parts that views are built from. styles/parts.css gives them their looks.

import { el, fill, icon } from "./dom.js";
import { sentence } from "./text.js";

const TONE_WORDS = { good: "Done", note: "Note", warning: "Warning", error: "Problem" };
const TOAST_MS = 12_000;

export function card(title, ...children) {
  return el("section", { class: "card" }, title && el("h2", {}, title), children);
}

export function empty(title, advice = null, picture = "spectrum") {
  const words = [el("strong", {}, title), advice && el("p", {}, advice)];
  return el("div", { class: "empty" }, icon(picture), words);
}

export function busy(text) {
  return el("div", { class: "empty", role: "status" }, el("span", { class: "spinner" }), text);
}

/** `tone` is good, note, warning or error. */
export function notice(tone, text, ...actions) {
  const words = el("p", {}, el("strong", {}, `${TONE_WORDS[tone]}: `), sentence(text));
  return el("div", { class: `notice ${tone}` }, icon(tone), words, actions);
}

export function closeButton(label, onclick) {
  return el("button", { type: "button", class: "quiet", "aria-label": label, onclick }, icon("close"));
}

/** Messages are about the last step, so the next press or change of view ends them. */
export function endToastsOnNextStep() {
  const toasts = document.getElementById("toasts");
  const isStep = (target) => target.closest("button, a[href^='#'], [type=radio]") && !toasts.contains(target);
  addEventListener("click", ({ target }) => isStep(target) && fill(toasts), { capture: true });
}

/** A passing message. It replaces the one before it of the same tone and text. */
export function toast(tone, text) {
  const toasts = document.getElementById("toasts");
  const shown = notice(tone, text, closeButton("Dismiss", () => shown.remove()));
  for (const old of [...toasts.children]) if (old.isEqualNode(shown)) old.remove();
  toasts.append(shown);
  setTimeout(() => shown.remove(), TOAST_MS);
}

/** It shows that it is busy until `action` has finished, and takes no second press meanwhile. */
export function button(label, action, attributes = {}) {
  const node = el("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", async () => {
    if (node.ariaBusy) return;
    node.ariaBusy = "true";
    try {
      await action();
    } finally {
      node.ariaBusy = null;
    }
  });
  return node;
}

/** A labelled control. Its `name` is what the route reads, and should be the label's first words. */
export function field(label, control, hint = null) {
  return el("label", { class: "field" }, el("span", {}, label), control, hint && el("small", {}, hint));
}

export function input(name, value = "", attributes = {}) {
  return el("input", { name, value, autocomplete: "off", spellcheck: "false", ...attributes });
}

/** Text, and not type=number, so that a decimal comma reaches the server as it was typed. */
export function numberInput(name, value = "", attributes = {}) {
  return input(name, value, { inputmode: "decimal", ...attributes });
}

/** `options` are pairs of a value and its label. */
export function select(name, options, attributes = {}) {
  return setOptions(el("select", { name, ...attributes }), options);
}

/** A box that takes a new value by `offer(value)`, unless somebody is in the middle of typing in it. */
export function yielding(box) {
  let isEdited = false;
  box.addEventListener("input", () => (isEdited = true));
  box.addEventListener("focusout", () => (isEdited = false));
  box.addEventListener("change", () => (isEdited = false));
  return Object.assign(box, { offer: (value) => isEdited || (box.value = value) });
}

/** Change the options of a select, and keep its choice if that is still among them. */
export function setOptions(node, options) {
  const chosen = node.value;
  const made = options.map(([value, label]) => el("option", { value }, label ?? value));
  // A list that is open would lose its place.
  if (made.length === node.length && made.every((option, n) => option.isEqualNode(node[n]))) return node;
  fill(node, made);
  if (options.some(([value]) => value === chosen)) node.value = chosen;
  return node;
}

export function checkbox(name, label, checked = false) {
  return el("label", { class: "check" }, el("input", { type: "checkbox", name, checked }), label);
}

/** What the named controls under `root` hold, as an object to `post`. */
export function valuesOf(root) {
  const controls = [...root.querySelectorAll("[name]")].filter((c) => c.type !== "radio" || c.checked);
  return Object.fromEntries(controls.map((c) => [c.name, c.type === "checkbox" ? c.checked : c.value]));
}

/** A row of choices, of which one is on. `options` are as for `select`. */
export function choices(name, label, options, chosen, onChoice) {
  const radios = options.map(([value, text]) => {
    const radio = el("input", { type: "radio", name, value, checked: value === chosen });
    radio.addEventListener("change", () => onChoice(value));
    return el("label", {}, radio, el("span", {}, text));
  });
  return el("div", { class: "choices", role: "radiogroup", "aria-label": label }, radios);
}

/** Takes files that are dropped on it, or chosen through it. `onFiles` gets a list of File. */
export function dropZone(label, onFiles, { multiple = true } = {}) {
  const chooser = el("input", { type: "file", multiple });
  const zone = el("label", { class: "drop" }, icon("upload"), el("span", {}, label), chooser);
  const take = async (files) => {
    zone.ariaBusy = "true";
    try {
      if (files.length) await onFiles([...files]);
    } finally {
      zone.ariaBusy = null;
      chooser.value = "";
    }
  };
  chooser.addEventListener("change", () => take(chooser.files));
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    take(event.dataTransfer.files);
  });
  return zone;
}

/** Cells are text or nodes. `figures` marks columns of numbers, and `flagged` single cells. */
export function table({ header, rows, figures = [], flagged = [] }) {
  const kind = (column) => (figures[column] ? "figure" : null);
  const cell = (row) => (text, column) => {
    const isFlagged = flagged[row]?.[column];
    const attributes = { class: isFlagged ? "flagged" : kind(column), "data-heading": header[column] };
    return el("td", attributes, isFlagged ? icon("warning") : null, text);
  };
  const heads = header.map((text, column) => el("th", { scope: "col", class: kind(column) }, text));
  const body = rows.map((cells, row) => el("tr", {}, cells.map(cell(row))));
  const grid = el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, body));
  return el("div", { class: "table" }, grid);
}

/** Pairs of a name and its value. */
export function facts(rows) {
  return el("dl", {}, rows.map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]));
}
