// Evaluates a TLC plate whose tracks come from files or from the logbook.

import { el } from "../../lib/dom.js";
import { Picker } from "../../lib/picker.js";
import * as ui from "../../lib/widgets.js";
import { plateEvaluation } from "../plate/evaluation.js";

export function mount(root) {
  const advice = "Drop a file of densitograms, and press Evaluate. To scan a plate, go to Measure.";
  const { method, cards, evaluate, forgetPractice } = plateEvaluation("answer", ui.empty("No plate is open", advice));
  let isFresh = false;
  const tracks = new Picker("plate", "Tracks", {
    drops: "replace",
    onChange: () => {
      isFresh = tracks.picks.length > 0;
      if (tracks.hasFiles) forgetPractice();
      method.amounts.offer(tracks.names);
    },
  });
  const start = async () => (isFresh = !(await evaluate(isFresh ? tracks.picks : null)) && isFresh);
  const form = ui.card("The plate", method.node, el("div", {}, ui.button("Evaluate", start, { class: "primary" })));
  root.append(el("div", { class: "stack plate" }, el("div", { class: "columns" }, ui.card("Tracks", tracks.node), form), cards));
  return (ids) => tracks.tick(ids, { alone: true });
}
