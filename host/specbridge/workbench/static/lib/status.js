// The status bar: instrument, connection, blank and operator, always in view.

import { el, fill, icon } from "./dom.js";
import { chosenMode } from "./mode.js";
import { state, watch } from "./state.js";
import { duration } from "./text.js";

const CONNECTIONS = {
  none: ["Not connected", "plug"],
  connecting: ["Connecting", "plug"],
  connected: ["Connected", "good"],
  lost: ["Unplugged", "error"],
};

function item(label, text, picture = null) {
  const value = el("span", {}, picture && icon(picture), text);
  return el("div", { class: picture }, el("small", {}, label), value);
}

/** An item that leads to the box called `name` under Connect. */
function linkItem(name, label, text) {
  return el("a", { href: `#connect/${name}`, title: `${label}: ${text}` }, el("small", {}, label), el("span", {}, text));
}

function instrumentItem({ connection: { title }, who: { serial_number: number } }) {
  if (!title || number === null) return item("Instrument", title || "None");
  return linkItem("serial_number", `Instrument, ${number ? `no. ${number}` : "add serial no."}`, title);
}

function connectionItem({ connection, job, progress, request, online }) {
  if (!online) return item("Connection", "Unknown", "error");
  if (connection.status !== "connected" || !job) {
    return item("Connection", ...CONNECTIONS[connection.status]);
  }
  if (request) return item("Connected", "Waiting for you", "cuvette");
  const left = progress?.left_s;
  return item("Connected", left ? `Busy, ${duration(left)} left` : "Busy", "spectrum");
}

function blankItem({ connection, blank }) {
  if (chosenMode() === "plate") return item("Blank", "Not needed");
  if (!blank) return item("Blank", "None", connection.status === "connected" ? "warning" : null);
  return item(`Blank, ${blank.covers}`, `${blank.age} old`, blank.is_old ? "warning" : "good");
}

export function mountStatus(root) {
  // The links are drawn apart from the rest, which changes each second and would take a click with it.
  const [instrument, changing, operator, practice] = [1, 2, 3, 4].map(() => el("div"));
  fill(root, instrument, changing, operator, practice);
  watch(["connection", "who"], () => {
    const mark = [el("strong", {}, "Practice"), el("small", {}, "simulated data")];
    fill(instrument, instrumentItem(state));
    fill(operator, linkItem("operator", "Operator", state.who.operator || "None"));
    fill(practice, state.connection.is_practice && el("div", { class: "practice" }, mark));
  });
  watch(["connection", "blank", "job", "progress", "request", "online", "controls", "last_connected"], () =>
    fill(changing, connectionItem(state), blankItem(state)),
  );
}
