// Stored method: its own wavelengths, values, formulas and limits.

import { get } from "../../lib/api.js";
import { el, fill } from "../../lib/dom.js";
import { state, watch } from "../../lib/state.js";
import { sentence } from "../../lib/text.js";
import { empty, facts, field, notice, numberInput, select, setOptions } from "../../lib/widgets.js";
import { resultCard, row } from "./parts.js";

const NO_CURVE = "this method needs your own curve. Make or open one under Standard curve";

function valueField({ name, about, unit, default: usual, optional }) {
  const words = name.replaceAll("_", " ").replace(/^./, (letter) => letter.toUpperCase());
  const placeholder = usual ?? (optional ? "optional" : "needed");
  return field(unit ? `${words} (${unit})` : words, numberInput(`value:${name}`, "", { placeholder }), about);
}

function described({ title, problem, wavelengths, span, blank }) {
  if (problem) return notice("error", problem);
  const where = span ? `${span[0]} to ${span[1]}` : wavelengths.join(", ");
  const rows = [["Reads", `${where} nm`], ...(blank ? [["Blank", sentence(blank)]] : [])];
  return [title && el("p", {}, el("strong", {}, title)), facts(rows)];
}

export function build({ changed }) {
  const choice = select("method", []);
  const [about, curve, values] = [1, 2, 3].map(() => el("div", { class: "stack" }));
  let [methods, shown, restore] = [[], null, null];
  const lacksCurve = () => Boolean(shown?.needs_curve) && !state.curve;

  function showCurve() {
    const inUse = () => facts([["Curve", state.curve.title]]);
    fill(curve, shown?.needs_curve && (lacksCurve() ? notice("note", NO_CURVE) : inUse()));
  }

  function showMethod() {
    const method = methods.find(({ name }) => name === choice.value);
    if (!method || method === shown) return;
    shown = method;
    const repeats = field("Repeats", numberInput("repeats", "", { placeholder: method.repeats }));
    fill(about, described(method));
    const own = row(method.values.map(valueField), !method.problem && repeats);
    fill(values, el("div", { "data-owner": method.name }, own));
    showCurve();
    restore();
    changed();
  }

  watch(["curve"], showCurve);
  const advice = "Each sample's readings, results and verdict add a row to one table.";
  return {
    settings: [field("Method", choice), about, curve, values],
    output: resultCard("method", empty("No samples yet", advice, "cuvette")),
    reads: () => shown?.wavelengths && (shown.span ? { span: shown.span } : { at: shown.wavelengths }),
    allows: (which) => Boolean(shown) && !shown.problem && (which === "blank" || !lacksCurve()),
    prompt: () => (lacksCurve() ? sentence(NO_CURVE) : null),
    onSettings: showMethod,
    async loaded(restoring) {
      [methods, restore] = [await get("measure/methods"), restoring];
      setOptions(choice, methods.map(({ name }) => [name]));
      choice.value = (methods.find((each) => !each.needs_curve && !each.problem) ?? methods[0]).name;
      restore();
    },
  };
}
