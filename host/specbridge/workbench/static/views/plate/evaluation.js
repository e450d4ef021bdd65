// What is on a plate, its tracks and its result. Measure and Answer both use it.

import { get, post } from "../../lib/api.js";
import { el, fill } from "../../lib/dom.js";
import { latestOnly } from "../../lib/latest.js";
import { reveal } from "../../lib/question.js";
import { draft, onEdit } from "../../lib/remember.js";
import { resultPanel } from "../../lib/result.js";
import { Sheet } from "../../lib/sheet.js";
import { state, watch } from "../../lib/state.js";
import * as ui from "../../lib/widgets.js";
import { Tracks } from "./tracks.js";

const RESPONSES = [["", "Height"], ["area", "Area"]];
const FITS = [["", "Choose for me"], ["linear", "Linear"], ["origin", "Through the origin"], ["quadratic", "Quadratic"], ["michaelis-menten", "Michaelis-Menten"]];
// Each evaluation is entered in the logbook, so a run of key presses makes only one.
const KEYS_MS = 600;
const MOST_COLUMNS = 4;
const HINT = "Click a spot, then drag a handle or move it with the arrow keys. Drag elsewhere to zoom.";
const BY_HEIGHT = "amounts go by height, which limits hardly change";

/** The amounts, or else the bands. Of many substances there is room only for the chosen one. */
function summaryOf({ table, is_calibrated: isCalibrated }, band) {
  const isShown = (_, column) =>
    column === 0 || !isCalibrated || table.header.length <= MOST_COLUMNS || `${table.header[column]} (`.startsWith(`${band} (`);
  const [rows, flagged] = [table.rows, table.flagged].map((all) => all.map((cells) => cells.filter(isShown)));
  if (!rows.length) return null;
  return [
    el("h3", {}, isCalibrated ? "Amounts" : "Bands"),
    ui.table({ header: table.header.filter(isShown), figures: table.figures.map((is, column) => is || (isCalibrated && column > 0)).filter(isShown), rows, flagged }),
    flagged.flat().some(Boolean) && el("small", {}, "* See the warnings below."),
  ];
}

/** The method's fields. `values` gets and sets them as the routes take them. */
class Method {
  substances = new Sheet("Substances", ["substance", "Rf", "position"], { grows: false });
  amounts = new Sheet("Amounts", ["track", "sample", "amount"], { example: "caffeine (ng)" });
  #fields = el(
    "div",
    { class: "row tools" },
    ui.field("Origin", ui.numberInput("origin")),
    ui.field("Front", ui.numberInput("front")),
    ui.field("Amounts by", ui.select("by", RESPONSES)),
    ui.field("Fit", ui.select("fit", FITS)),
    ui.checkbox("dips", "Spots are dips"),
  );
  // The values as they were last sent or received.
  #agreed = {};

  constructor() {
    const part = (title, help, sheet) => el("div", { class: "stack" }, el("h3", {}, title), el("small", {}, help), sheet.node);
    const sheets = [
      part("Substances", "Give an Rf or a position. With none, the bands are numbered.", this.substances),
      part("Amounts", "Fill in the standards. Tracks that share a sample's name are replicates.", this.amounts),
    ];
    this.substances.node.addEventListener("change", () => this.amounts.offerColumns(this.substances.names));
    this.node = el("div", { class: "stack" }, this.#fields, el("div", { class: "sheets" }, sheets));
  }

  get values() {
    return { ...ui.valuesOf(this.#fields), substances: this.substances.text, amounts: this.amounts.text };
  }

  set values(form) {
    for (const control of this.#fields.querySelectorAll("[name]")) {
      control[control.type === "checkbox" ? "checked" : "value"] = form[control.name] ?? "";
    }
    for (const name of ["substances", "amounts"]) this[name].text = form[name] ?? "";
    this.#agreed = {};
  }

  /** The values, for a request whose result will come to `receive`. */
  send() {
    return (this.#agreed = this.values);
  }

  /** Take what is news in a result's form. What was typed while it was awaited stays. */
  receive(form) {
    const isNews = ([name, value]) => String(value) !== String(this.#agreed[name]).trim();
    this.values = { ...this.values, ...Object.fromEntries(Object.entries(form).filter(isNews)) };
    this.#agreed = form;
  }
}

/**
 * Gives the `method`, the `cards` with the latest plate, and `evaluate(tracks)`.
 * Without `tracks`, that evaluates the plate in view again. The method outlives a reload, under
 * the name of the `view`.
 */
export function plateEvaluation(view, whenEmpty) {
  const method = new Method();
  const [track, band] = [ui.select("track", []), ui.select("band", [])];
  const [start, end] = ["start", "end"].map((name) => ui.yielding(ui.numberInput(name)));
  const [status, summary] = [el("div", { class: "stack", role: "alert" }), el("div", { class: "stack waits", "aria-live": "polite" })];
  const drawn = new Tracks((...names) => draw(([track.value, band.value] = names)), moved);
  const reset = ui.button("Reset", () => adjust(chosen(), []), { "aria-label": "Reset these limits" });
  const tools = el("div", { class: "row" }, ui.field("Track", track), ui.field("Band", band), ui.field("Start", start), ui.field("End", end), reset);
  const byArea = ui.notice("note", BY_HEIGHT, ui.button("Use areas", () => evaluateAgain({ ...result.form, by: "area" }, result.adjustments), { class: "small" }));
  const board = el("div", { class: "stack" }, tools, byArea, el("div", { class: "board" }, el("div", {}, drawn.node, el("small", {}, HINT)), summary));
  const panel = resultPanel();
  const plates = ui.select("plate", []);
  const plateChoice = ui.field("Plate shown", plates);
  const [boardCard, resultCard] = [ui.card(null, status, board, plateChoice), ui.card(null, panel)];
  let [result, plate, waiting, newest, forgotten, isAwaited] = [null, null, null, null, null, false];

  // `edited` are limits that have been moved, and not yet evaluated.
  let [edited, queue] = [null, Promise.resolve()];

  const chosen = () => ({ track: track.value, substance: band.value });
  const typed = () => ({ ...chosen(), start: start.value, end: end.value });
  // Limits for every track take the place of each track's own.
  const isUnder = (place) => (each) => each.substance === place.substance && (!place.track || each.track === place.track);
  const without = (place) => result.adjustments.filter((each) => !isUnder(place)(each));

  function limitsNow() {
    if (edited?.track === track.value && edited.substance === band.value) return [edited.start, edited.end].map(Number);
    const byHand = result.adjustments.find((each) => each.substance === band.value && each.track === (track.value || null));
    if (byHand) return [byHand.start, byHand.end];
    const spansIn = (tracks) => tracks.flatMap(({ spots }) => spots.filter((spot) => spot.substance === band.value).map(({ span }) => span));
    const own = spansIn(plate.tracks.filter(({ name }) => name === track.value));
    // For every track, or one that lacks the spot, the handles start where most tracks have them.
    const spans = own.length ? own : spansIn(plate.tracks);
    const middle = (side) => spans.map((span) => span[side]).sort((a, b) => a - b)[spans.length >> 1];
    return spans.length ? [0, 1].map((side) => Number(middle(side).toFixed(3))) : null;
  }

  function draw() {
    const limits = limitsNow();
    [start, end].forEach((box, side) => box.offer(limits?.[side] ?? ""));
    reset.disabled = !result.adjustments.some(isUnder(chosen()));
    tools.hidden = !plate.bands.length;
    fill(summary, summaryOf(plate, band.value));
    const lane = plate.tracks.findIndex(({ name }) => name === track.value);
    return drawn.draw(plate, { view: result.title, lane, band: band.value, limits });
  }

  function moved(from, to, isFinal) {
    [start.value, end.value] = [from, to];
    if (waiting && isUnder(chosen())(waiting.limits)) clearTimeout(waiting.timer);
    const limits = (edited = typed());
    const apply = () => adjust(limits, [limits]);
    if (isFinal) waiting = { limits, timer: setTimeout(apply, isFinal === "soon" ? KEYS_MS : 0) };
  }

  // Each change starts from the result of the one before it, which arrives with the next frame.
  function adjust(place, limits) {
    queue = queue.then(async () => {
      const isDone = await evaluateAgain(result.form, [...without(place), ...limits]);
      if (edited === place) edited = null;
      if (!isDone) draw();
      await new Promise(requestAnimationFrame);
    });
    return queue;
  }

  const evaluateAgain = (form, adjustments) => send({ ...form, adjustments, id: result.id });
  const refuse = (problem) => {
    fill(status, ui.notice("error", problem), result && el("small", {}, "Below is the last evaluation that succeeded."));
    boardCard.scrollIntoView({ block: "nearest" });
  };
  const send = latestOnly(summary, (fields) => post("plate/evaluate", fields), () => {}, refuse);

  async function show(fetched) {
    const isFirst = !plate;
    plate = fetched;
    ui.setOptions(track, [["", "Every track"], ...plate.tracks.map(({ name }) => [name])]);
    ui.setOptions(band, plate.bands.map(({ name }) => [name]));
    if (isFirst) track.value = plate.tracks[0].name;
    method.amounts.offer(plate.tracks.map(({ name }) => name));
    saveDraft();
    fill(status);
    byArea.hidden = !(result.form.amounts && !result.form.by && result.adjustments.length);
    board.hidden = resultCard.hidden = false;
    panel.show(result);
    await draw();
    if (isAwaited) reveal(boardCard);
    isAwaited = false;
  }

  const fetchPlate = latestOnly(summary, () => get("plate/tracks", { id: result.id }), show, refuse);
  tools.addEventListener("change", ({ target }) => ([start, end].includes(target) ? adjust(chosen(), [typed()]) : draw()));
  board.hidden = resultCard.hidden = true;
  fill(status, whenEmpty);

  function turnTo(id) {
    const wanted = state.results.find((each) => each.id === id);
    if (JSON.stringify(wanted.form) !== JSON.stringify(result?.form)) method.receive(wanted.form);
    [result, plates.value] = [wanted, id];
    fetchPlate();
  }

  plates.addEventListener("change", () => {
    turnTo(plates.value);
    method.values = result.form;
  });
  watch(["results"], () => {
    const own = state.results.filter(({ kind }) => kind === "plate").reverse();
    const label = ({ time, title, is_scan: isScan }) => `${time}  ${title}${isScan ? ", as scanned" : ""}`;
    ui.setOptions(plates, own.map((each) => [each.id, label(each)]));
    plateChoice.hidden = own.length < 2;
    if (own.length && own[0].id !== newest) turnTo((newest = own[0].id));
  });

  // A plate that has been evaluated since brings its own form.
  const unsent = draft(`${view}/method`);
  if (unsent.saved?.after === newest) method.values = unsent.saved.values;
  const saveDraft = () => unsent.save({ after: newest, values: method.values });
  onEdit(method.node, saveDraft);

  function evaluate(tracks = null) {
    if (!plate) fill(status, ui.busy("Finding the bands"));
    const form = method.send();
    isAwaited = true;
    return tracks || !result ? send({ ...form, tracks }) : evaluateAgain(form, keptWith(form));
  }

  // Limits go by their band's name, which other substances would give to another band or to none.
  function keptWith(form) {
    if (form.substances === result.form.substances || !result.adjustments.length) return result.adjustments;
    ui.toast("note", "the substances have changed, so the limits that were set by hand are dropped");
    return [];
  }

  // A file's tracks may have the same names as a simulated plate's, but not its standards.
  function forgetPractice() {
    if (!result?.is_simulated || forgotten === result.id) return;
    [method.values, forgotten] = [{}, result.id];
    saveDraft();
  }

  return { method, cards: [boardCard, resultCard], evaluate, forgetPractice };
}
