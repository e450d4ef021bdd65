// Standard curve: the standards are asked for one by one, and then samples are read against them.

import { download, post, upload } from "../../lib/api.js";
import { el, fill, icon } from "../../lib/dom.js";
import { state, watch } from "../../lib/state.js";
import { button, dropZone, empty, field, input, numberInput, select } from "../../lib/widgets.js";
import { repeatsField, resultCard, row } from "./parts.js";

const FITS = [
  ["linear", "Straight line"],
  ["origin", "Line through zero"],
  ["quadratic", "Parabola"],
  ["4pl", "Four-parameter logistic"],
];
const WEIGHTS = [["", "None"], ["1/x"], ["1/x2", "1/x²"]];
const FIRST_STEP = "Fill in the standards. Put in the blank and press Blank; each standard is then asked for.";

export function build() {
  const fit = select("fit", FITS);
  const open = async ([file]) => post("measure/curve/open", { file: await upload(file), fit: fit.value });
  const making = el(
    "div",
    { class: "stack" },
    row(
      field("Wavelength (nm)", numberInput("wavelength", "", { placeholder: "595" })),
      field("Unit", input("unit", "", { placeholder: "mg/mL" })),
    ),
    field(
      "Standards",
      el("textarea", { name: "standards", rows: 2, placeholder: "0  0.25  0.5  0.75  1" }),
      "What each holds. Give an amount twice for a replicate.",
    ),
    field("Analyte", input("analyte", "", { placeholder: "protein" })),
    row(field("Fit", fit), field("Weights", select("weights", WEIGHTS))),
  );
  const opening = dropZone("Open a saved curve", open, { multiple: false });
  const [title, dilution] = [el("p"), el("div")];
  let restore;
  const using = el(
    "div",
    { class: "stack" },
    title,
    row(
      button([icon("download"), "Save curve"], () => download("measure/curve/download"), { class: "small" }),
      button("New curve", () => post("measure/curve/close"), { class: "small" }),
    ),
    dilution,
  );
  watch(["curve"], () => {
    making.hidden = opening.hidden = !(using.hidden = !state.curve);
    fill(title, el("strong", {}, "Curve in use: "), state.curve?.title);
    const box = field("Dilution", numberInput("dilution", "1"), "1 in 10 is 10. A list's own column comes first.");
    fill(dilution, el("div", { "data-owner": state.curve?.result }, box));
    restore?.();
  });
  const advice = "The curve, its residuals and each sample's amount appear here.";
  return {
    settings: [making, using, repeatsField(), opening],
    output: resultCard("curve", empty("No curve yet", advice)),
    reads: () => state.curve && { at: [state.curve.nm] },
    allows: (which) => which === "blank" || Boolean(state.curve),
    prompt: () => (state.curve ? null : FIRST_STEP),
    loaded: (restoring) => (restore = restoring),
  };
}
