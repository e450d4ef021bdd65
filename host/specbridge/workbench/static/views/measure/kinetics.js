// Kinetics: a reaction is followed, and fitted.

import { post } from "../../lib/api.js";
import { el } from "../../lib/dom.js";
import { state, watch } from "../../lib/state.js";
import { button, empty, field, input, numberInput, select, valuesOf } from "../../lib/widgets.js";
import { livePlot, numbersIn, resultCard, row } from "./parts.js";

const KIND = "kinetics";
const MODELS = [["linear", "Linear: a rate"], ["first-order", "First-order: k and half-life"]];

export function build() {
  const wavelengths = input("wavelengths", "340");
  const model = select("model", MODELS);
  const automatic = { placeholder: "automatic" };
  const enzyme = el(
    "details",
    {},
    el("summary", {}, "Enzyme activity"),
    row(
      field("Epsilon, L/(mol cm)", numberInput("epsilon", "", { placeholder: "6220" })),
      field("Path length (cm)", numberInput("path_length", "1")),
    ),
    row(
      field("Whole volume (mL)", numberInput("whole_volume")),
      field("Sample volume (mL)", numberInput("sample_volume")),
    ),
  );
  const fitting = el(
    "div",
    { class: "stack" },
    field("Model", model),
    row(
      field("Fit from (s)", numberInput("fit_from", "", automatic)),
      field("Fit to (s)", numberInput("fit_to", "", automatic)),
    ),
    enzyme,
  );
  const refit = button(
    "Fit again with these settings",
    () => post("measure/kinetics/refit", { ...valuesOf(fitting), id: result.shown().id }),
    { class: "small" },
  );
  const advice = "The curve grows here as the reaction runs. Closing this tab does not stop it.";
  const result = resultCard(KIND, empty("No reaction yet", advice), refit);
  const isFitted = () => state.readout?.kind === KIND && state.readout.figures.length > 0;
  // An earlier result must not pass for that of the reaction that is running.
  watch(["job", "live"], () => (result.hidden = state.job?.kind === KIND && Boolean(state.live)));
  return {
    settings: [
      field("Wavelengths (nm)", wavelengths),
      row(field("Duration (s)", numberInput("duration", "60")), field("Interval (s)", numberInput("interval", "2"))),
      fitting,
    ],
    output: [livePlot(KIND, isFitted), result],
    reads: () => ({ at: numbersIn(wavelengths) }),
    sampleStep: "Start the reaction in",
    onSettings() {
      enzyme.hidden = model.value !== "linear";
      enzyme.open ||= Boolean(valuesOf(enzyme).epsilon); // Folded, it would apply unseen.
    },
  };
}
