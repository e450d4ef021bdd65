// What several modes show.

import { post } from "../../lib/api.js";
import { el } from "../../lib/dom.js";
import { Plot } from "../../lib/plot.js";
import { resultPanel } from "../../lib/result.js";
import { state, watch } from "../../lib/state.js";
import { button, card, field, numberInput, select, setOptions } from "../../lib/widgets.js";

const X_LABELS = { nm: "Wavelength (nm)", s: "Time (s)", mm: "Position (mm)" };

export const row = (...fields) => el("div", { class: "row" }, fields);

export const repeatsField = () => field("Repeats", numberInput("repeats", "1"));

export const numbersIn = ({ value }) => (value.match(/[\d.]+/g) ?? []).map(Number);

export const resultsOf = (kind) => state.results.filter((result) => result.kind === kind);

/** The curves of the latest job, if that is of this kind, and how to draw them. */
export function liveCurves(kind) {
  const { live } = state;
  // The first curve is announced just after the job's plot is.
  if (live?.kind !== kind || !live.curves.length) return null;
  const curves = live.curves.map(({ nm, points }) => ({
    name: nm ? `${nm} nm` : live.title,
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
    mode: nm && points.length < 100 ? "lines+markers" : "lines",
  }));
  const layout = live.x_range ? { xaxis: { range: [...live.x_range] } } : {};
  return { curves, options: { xLabel: X_LABELS[live.x_unit], yLabel: "Absorbance", layout } };
}

/** A card with the plot that grows during a job. It stays if the job leaves no result. */
export function livePlot(kind, hasResult) {
  const plot = new Plot("The points measured so far");
  const node = card(null, plot.node);
  watch(["live", "job", "results"], () => {
    const live = liveCurves(kind);
    node.hidden = !live || (!state.job && hasResult());
    if (!node.hidden) plot.draw(live.curves, { ...live.options, view: state.live.title });
  });
  return node;
}

/** A card with the newest result of a kind, and a choice of the earlier ones. */
export function resultCard(kind, whenEmpty, ...actions) {
  const panel = resultPanel(whenEmpty);
  const choice = select("shown", [], { "aria-label": "Result shown" });
  const shown = () => resultsOf(kind).find(({ id }) => id === choice.value);
  const close = button("Close", () => post("result/close", { ids: [choice.value] }), { class: "small" });
  const bar = el("div", { class: "result-bar" }, choice, actions, close);
  choice.addEventListener("change", () => panel.show(shown()));
  let newest;
  watch(["results"], () => {
    const results = resultsOf(kind).reverse();
    setOptions(choice, results.map(({ id, time, title }) => [id, `${time}  ${title}`]));
    if (results[0]?.id !== newest) choice.value = newest = results[0]?.id;
    bar.hidden = !results.length;
    panel.show(shown());
  });
  return Object.assign(card(null, bar, panel), { shown });
}
