// TLC plate: scans the tracks, which are then evaluated as those from a file are.

import { el, fill, useStyles } from "../../lib/dom.js";
import { libraryChoice } from "../../lib/question.js";
import { draft } from "../../lib/remember.js";
import { state, watch } from "../../lib/state.js";
import { button, card, checkbox, empty, field, notice, numberInput, valuesOf } from "../../lib/widgets.js";
import { plateEvaluation } from "../plate/evaluation.js";
import { livePlot, resultsOf, row } from "./parts.js";

const KIND = "plate";
const MOST_TRACKS = 48;
const USUAL = { tracks: 1, wavelength: 254, from: 0, to: 100, step: 0.2 };
const FILLED_IN = "the practice plate's origin, front, substances and standards are filled in";

/** The practice plate has settings of its own, which a real plate must not inherit. */
function scanFields(practice) {
  const given = { ...USUAL, ...practice?.scan };
  const box = (label, name) => field(label, numberInput(name, given[name]));
  return el(
    "div",
    { class: "stack", "data-owner": practice && "practice" },
    row(box("Tracks", "tracks"), box("Wavelength (nm)", "wavelength")),
    row(box("First at (mm)", "first_at"), box("Spacing (mm)", "spacing")),
    el("small", {}, "Across the plate. Leave both empty if you move the plate by hand."),
    row(box("From (mm)", "from"), box("To (mm)", "to"), box("Step (mm)", "step")),
  );
}

export function build() {
  useStyles("answer");
  const advice = "Give the origin, the front and the standards below, before the scan or after it.";
  const { method, cards, evaluate } = plateEvaluation("measure", empty("No plate has been scanned", advice));
  const [board, result] = cards;
  const [scan, answers] = [el("div"), el("div", { class: "stack" })];
  const again = el("div", {}, button("Evaluate again", () => evaluate(), { class: "primary" }));
  watch(["results", "job"], () => {
    board.hidden = state.job?.kind === KIND;
    again.hidden = board.hidden || !resultsOf(KIND).length;
  });
  const forPractice = draft("measure/practice plate");
  let [isPractice, restore, counted] = [Boolean(forPractice.saved), null, null];
  const trackCount = () => Math.min(Number(valuesOf(scan).tracks) || 0, MOST_TRACKS);

  function startAfresh() {
    method.values = state.last_connected.plate?.method ?? {};
    counted = null;
    followTracks();
    method.node.dispatchEvent(new Event("change"));
  }

  // The practice plate's amounts, until they are edited, are those of the tracks that are scanned.
  function followTracks() {
    const [count, all] = [trackCount(), state.last_connected.plate?.method.amounts];
    const isUnedited = all && `${all}\n`.startsWith(`${method.amounts.text.replaceAll('""', "")}\n`.trimStart());
    if (count !== counted && isUnedited) method.amounts.text = count > 1 ? all.split("\n", count + 1).join("\n") : "";
    counted = count;
    method.amounts.offer(count > 1 ? Array.from({ length: count }, (_, index) => `track ${index + 1}`) : []);
  }

  watch(["last_connected"], () => {
    const { plate } = state.last_connected;
    fill(scan, scanFields(plate));
    fill(answers, plate && notice("note", `${FILLED_IN}. ${plate.answers}`, button("Fill in again", startAfresh, { class: "small" })));
    restore?.();
    if (isPractice === Boolean(plate)) return;
    forPractice.save((isPractice = !isPractice));
    startAfresh();
  });
  return {
    settings: [
      scan,
      checkbox("spectra", "Take each spot's spectrum"),
      checkbox("purity", "Check each spot's purity"),
      field("Name the spots from", libraryChoice([["", "No library"]])),
    ],
    output: [answers, livePlot(KIND, () => true), board, card("The plate", method.node, again), result],
    start: "Scan the plate",
    takesSamples: false,
    prompt: () => `${isPractice ? "The practice plate lies" : "Lay the plate"} on the stage. It needs no blank.`,
    more: () => method.send(),
    loaded: (restoring) => (restore = restoring),
    onSettings: followTracks,
  };
}
