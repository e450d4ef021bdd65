// Measure: the modes, around one set of Blank, Measure and Stop buttons.

import { el, fill, useStyles } from "../lib/dom.js";
import { diagnosisCard } from "../lib/line.js";
import { chooseMode, chosenMode } from "../lib/mode.js";
import { remember } from "../lib/remember.js";
import { noticeList, progressBar } from "../lib/run.js";
import { state, watch } from "../lib/state.js";
import { card, choices, empty } from "../lib/widgets.js";
import { controls } from "./measure/controls.js";
import { MODES } from "./measure/modes.js";
import { readout } from "./measure/readout.js";
import { sampleList } from "./measure/samples.js";

function notConnected() {
  const isConnect = (kind) => kind === "connect";
  const advice = "Plug in a board or a USB-serial cable, or try the practice bench.";
  const invitation = empty("No instrument is connected", advice, "plug");
  invitation.append(el("a", { class: "button primary", href: "#connect" }, "Choose an instrument"));
  const node = card(null, noticeList(isConnect), progressBar(isConnect), invitation);
  watch(["connection", "job"], () => {
    node.hidden = Boolean(state.connection.title);
    invitation.hidden = isConnect(state.job?.kind);
  });
  return node;
}

export async function mount(root) {
  await useStyles("measure");
  const built = new Map();
  let current;
  const isCurrent = (kind) => kind === current?.name;
  const [settings, output] = [el("div"), el("div")];
  const samples = sampleList();
  const buttons = controls(root, () => current);
  const numbers = readout(isCurrent);
  const picker = choices("mode", "Mode", MODES.map(({ name, title }) => [name, title]), null, (name) => {
    show(name);
    chooseMode(name);
  });

  // A mode is built when it is first shown, and then kept.
  function build({ name, build: parts }) {
    const mode = { name, takesSamples: true, ...parts({ changed: buttons.update }) };
    mode.settings = settings.appendChild(el("fieldset", { class: "stack" }, mode.settings));
    mode.output = output.appendChild(el("div", { class: "stack" }, mode.output));
    const restore = remember(mode.settings, name, () => {
      mode.onSettings?.();
      buttons.update();
    });
    mode.settings.addEventListener("input", buttons.update);
    mode.loaded?.(restore);
    return mode;
  }

  function show(name) {
    const wanted = MODES.find((mode) => mode.name === name) ?? MODES[0];
    if (!built.has(wanted)) built.set(wanted, build(wanted));
    current = built.get(wanted);
    for (const mode of built.values()) mode.settings.hidden = mode.output.hidden = mode !== current;
    picker.querySelector(`[value="${wanted.name}"]`).checked = true;
    samples.hidden = !current.takesSamples;
    buttons.update();
    numbers.update();
  }

  const isMeasuring = (kind) => kind !== "connect";
  const work = el(
    "div",
    { class: "columns" },
    el("div", { class: "stack side" }, card("Settings", settings), samples),
    el("div", { class: "stack" }, card(null, buttons, noticeList(isMeasuring), numbers), diagnosisCard(), output),
  );
  fill(root, notConnected(), picker, work);

  let followed;
  watch(["controls", "job", "connection", "last_connected"], () => {
    const running = MODES.find(({ name }) => name === state.job?.kind)?.name;
    const wanted = running ?? chosenMode();
    if (wanted !== followed) show((followed = wanted));
    for (const radio of picker.querySelectorAll("input")) radio.disabled = Boolean(running);
    // What was measured stays in view after a disconnection.
    picker.hidden = work.hidden = !state.connection.title && !state.results.length;
  });
}
