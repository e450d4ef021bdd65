// Connect: the port, the instrument, and the care of the board.

import { get, post, upload } from "../lib/api.js";
import { el, fill, icon, useStyles } from "../lib/dom.js";
import { diagnosisCard, guideFacts } from "../lib/line.js";
import { noticeList, progressBar, stop } from "../lib/run.js";
import { state, watch } from "../lib/state.js";
import { button, card, dropZone, facts, field, notice, select, valuesOf } from "../lib/widgets.js";
import { whoCard } from "./connect/who.js";

const LOOK_AGAIN_MS = 2000;
const UNTESTED = "No driver has met real hardware yet, so check your first scan with a standard.";
const PORTS = {
  board: ({ name }) => [`Board on ${name}`, "A Pico with MicroPython", "plug"],
  cable: ({ name, description }) => [`Cable on ${name}`, description || "USB to serial", "plug"],
  socket: ({ name, description }) => [`Serial port ${name}`, description || "Built into this PC", "plug"],
  esp32: ({ name }) => [`ESP32 board on ${name}`, "Only if this is a board, not a cable", "plug"],
  given: ({ name }) => [name, "The port that the workbench was started with", "plug"],
  practice: ({ name, description }) => [name, description, "cuvette"],
};

const isMine = (kind) => kind === "connect";

function portChoice(port, isChosen) {
  const [title, detail, picture] = PORTS[port.kind](port);
  return el(
    "label",
    { class: "port" },
    el("input", { type: "radio", name: "port", value: port.url, checked: isChosen }),
    el("span", {}, el("strong", {}, title), el("small", {}, detail)),
    icon(picture),
  );
}

/** Lists what is plugged in, and looks again while the view is shown. */
async function portList(root, onChange) {
  const node = el("div", { class: "stack", role: "radiogroup", "aria-label": "Port" });
  let [ports, picked] = [[], null];
  node.addEventListener("change", ({ target }) => (picked = target.value));
  node.chosen = () => ports.find(({ url }) => url === valuesOf(node).port);
  const look = async () => {
    const found = await get("connect/ports");
    if (JSON.stringify(found) === JSON.stringify(ports)) return false;
    ports = found;
    const wanted = [picked, state.connection.port].find((url) => ports.some((p) => p.url === url));
    const likeliest = ports.find(({ kind }) => !["socket", "esp32"].includes(kind)) ?? ports[0];
    const chosen = wanted ?? likeliest?.url;
    const advice = "no board or USB-serial cable is plugged in. One appears here by itself when it is";
    fill(
      node,
      ports.map((port) => portChoice(port, port.url === chosen)),
      likeliest?.kind === "practice" && notice("note", advice),
    );
    return true;
  };
  await look();
  setInterval(async () => {
    if (!root.hidden && !document.hidden && state.online && (await look())) onChange();
  }, LOOK_AGAIN_MS);
  return node;
}

function instrumentChoice(guides) {
  const named = Object.entries(guides).map(([name, { title }]) => [name, title]);
  const choice = select("instrument", [
    ["", "The same as last time on this port"],
    ...named.sort((a, b) => a[1].localeCompare(b[1])),
    ["profile", "Another, described by a profile"],
  ]);
  const profile = el("input", { type: "hidden", name: "profile" });
  const zone = dropZone(
    "Drop its profile here, or choose it",
    async ([file]) => {
      profile.value = await upload(file);
      fill(zone.querySelector("span"), file.name);
    },
    { multiple: false },
  );
  const about = el("div", { class: "stack" });
  const describe = () => {
    const guide = guides[choice.value];
    if (guide) fill(about, guideFacts(guide), el("small", {}, UNTESTED));
    else if (choice.value) fill(about, zone);
    else fill(about, el("small", {}, "Choose a model to see the cable and panel settings it needs."));
  };
  choice.addEventListener("change", describe);
  describe();
  return el("div", { class: "stack" }, field("Instrument", choice), about, profile);
}

function connectedCard() {
  const node = card(null);
  watch(["connection", "job"], () => {
    const { status, title, port, firmware, runtime, is_practice: isPractice } = state.connection;
    node.hidden = !title;
    if (node.hidden) return;
    const act = (label, route) => button(label, () => post(route), { disabled: Boolean(state.job) });
    fill(
      node,
      el("h2", {}, isPractice ? `Practice bench: a simulated ${title}` : title),
      status === "lost" && notice("error", "it is unplugged. Plug it in, and it connects by itself"),
      facts([["Port", port], ["Firmware", `${firmware} on ${runtime}`]]),
      el(
        "div",
        { class: "row" },
        el("a", { class: "button primary", href: "#measure" }, "Start measuring"),
        act("Check the line", "connect/doctor"),
        act("Collect the board's log", "connect/collect"),
        act("Disconnect", "connect/close"),
      ),
    );
  });
  return node;
}

export async function mount(root) {
  const [guides, ports] = await Promise.all([
    get("connect/instruments"),
    portList(root, () => update()),
    useStyles("connect"),
  ]);
  const instrument = instrumentChoice(guides);
  const practice = el("p", {}, "The practice bench brings its own. All that it measures is marked as simulated.");
  const form = el("div", { class: "steps" });
  const who = whoCard();
  const asked = () => ({ ...valuesOf(form), ...who.forConnecting() });
  let isOpening = false;
  const connect = button(
    "Connect",
    async () => {
      await post("connect/open", asked());
      isOpening = true;
      update();
    },
    { class: "primary large" },
  );
  const install = button("Install firmware", () => post("connect/install", asked()));
  const cancel = button("Stop", stop);

  function update() {
    const kind = ports.chosen()?.kind;
    practice.hidden = !(instrument.hidden = kind === "practice");
    install.hidden = !["board", "esp32", "given"].includes(kind);
    connect.disabled = install.disabled = !kind || Boolean(state.job);
    cancel.hidden = !isMine(state.job?.kind) || state.connection.status !== "connected";
    if (isOpening && !state.job) {
      isOpening = false;
      if (state.connection.status === "connected" && !root.hidden) location.hash = "measure";
    }
  }

  form.addEventListener("change", update);
  fill(
    form,
    card("1. What is plugged in?", ports),
    card("2. Which instrument?", instrument, practice, el("div", { class: "row" }, connect, install)),
  );
  const running = el("div", { class: "running" }, progressBar(isMine), cancel);
  root.append(
    el("h1", {}, "Connect an instrument"),
    noticeList(isMine),
    running,
    diagnosisCard(),
    connectedCard(),
    form,
    who,
  );
  who.followAddress();
  watch(["job", "connection"], update);
}
