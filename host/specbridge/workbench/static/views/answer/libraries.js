// Makes, fills and browses libraries, and loads one on the device.

import { download, get, post, upload } from "../../lib/api.js";
import { overlaid } from "../../lib/bundles.js";
import { el, fill, icon } from "../../lib/dom.js";
import { latestOnly } from "../../lib/latest.js";
import { Picker } from "../../lib/picker.js";
import { Plot } from "../../lib/plot.js";
import { libraryChoice } from "../../lib/question.js";
import { draft, keep } from "../../lib/remember.js";
import { noticeList, progressBar } from "../../lib/run.js";
import { scanInputs } from "../../lib/scan.js";
import { state, watch } from "../../lib/state.js";
import * as ui from "../../lib/widgets.js";

const MOST_LISTED = 300;
const isMine = (kind) => kind === "library";
const counted = (count) => (count === 1 ? "1 spectrum" : `${count} spectra`);
// A library that has just been filled or opened is the one to search next.
const searchNext = (name) => keep("identify", "library", name);

/** The substances in a library, beside the spectra of one. */
function browser(library) {
  const filter = ui.input("find", "", { type: "search", oninput: () => list() });
  const [names, total, about, status] = [el("ul", { class: "entries" }), el("small"), el("div", { class: "stack" }), el("div")];
  const plot = new Plot("The spectra of the substance");
  const head = el("div", { class: "row foot" });
  const side = el("div", { class: "stack" }, ui.field("Find a substance", filter), names, total);
  const body = el("div", { class: "browse waits" }, side, el("div", { class: "stack" }, head, plot.node, about));
  let [substances, shown] = [[], null];

  function refuse(problem) {
    body.hidden = true;
    fill(status, ui.notice("error", problem));
  }

  async function remove() {
    if (confirm(`Remove “${shown}” from ${library.value}? This cannot be undone.`)) {
      await post("library/remove", { library: library.value, substance: shown });
    }
  }

  function draw(curves) {
    const [{ name, x_label: xLabel, y_label: yLabel, known }] = curves;
    const removal = ui.button("Remove", remove, { class: "small", "aria-label": `Remove ${name}` });
    fill(head, el("h2", {}, name), removal);
    fill(about, known.length > 0 && ui.facts(known));
    return plot.draw(overlaid(curves.filter((curve) => curve.x_label === xLabel)), { xLabel, yLabel, view: name });
  }

  const fetchSpectra = latestOnly(about, () => get("library/spectra", { library: library.value, substance: shown }), draw, refuse);

  function choose(name) {
    shown = name;
    for (const each of names.querySelectorAll("button")) each.ariaCurrent = each.value === name ? "true" : null;
    return fetchSpectra();
  }

  function list() {
    const found = substances.filter(([name]) => name.toLowerCase().includes(filter.value.trim().toLowerCase()));
    const entry = ([name, count, range]) => {
      const attributes = { type: "button", value: name, "aria-current": name === shown && "true", onclick: () => choose(name) };
      return el("li", {}, el("button", attributes, el("strong", {}, name), el("small", {}, `${counted(count)}, ${range}`)));
    };
    fill(names, found.slice(0, MOST_LISTED).map(entry));
    fill(total, `${Math.min(found.length, MOST_LISTED)} of ${substances.length} substances`);
  }

  function show(found) {
    substances = found ?? [];
    body.hidden = !substances.length;
    const advice = found ? "Tick or drop spectra of known substances, and add them." : "Make one, or open a library's file.";
    fill(status, body.hidden && ui.empty(found ? "This library is empty" : "There is no library yet", advice));
    list();
    return body.hidden ? null : choose(substances.some(([name]) => name === shown) ? shown : substances[0][0]);
  }

  const ask = () => (library.value ? get("library/substances", { library: library.value }) : null);
  library.addEventListener("change", latestOnly(body, ask, show, refuse));
  library.dispatchEvent(new Event("change"));
  return [status, body];
}

function adding(library) {
  const spectra = new Picker("libraries", "Spectra", { arrivals: "replace" });
  const substance = ui.input("substance", "", { placeholder: "their own names" });
  const add = async () => {
    const fields = { library: library.value, substance: substance.value, spectra: spectra.picks };
    const added = await post("library/add", fields);
    substance.value = "";
    await searchNext(fields.library);
    ui.toast("good", added);
  };
  const name = ui.field("Substance", substance, "Spectra that share a name are replicates.");
  return ui.card("Add spectra", spectra.node, name, ui.button("Add to the library", add, { class: "primary" }));
}

/** What the board's own buttons scan. A library is loaded for that scan alone. */
function deviceScan() {
  const inputs = scanInputs();
  const fields = ["From (nm)", "To (nm)", "Step (nm)"].map((label, index) => ui.field(label, inputs[index]));
  const help = el("p", { class: "muted" }, "Load on the device sets this scan too. The references must cover it.");
  return el("details", {}, el("summary", {}, "The device's scan"), help, el("div", { class: "row" }, fields));
}

export function mount(root) {
  const [library, chosen] = [libraryChoice(), draft("libraries/library")];
  if (state.libraries?.some((each) => each.name === chosen.saved)) library.value = chosen.saved;
  library.addEventListener("change", () => chosen.save(library.value));
  const name = ui.input("name", "", { onkeydown: ({ key }) => key === "Enter" && making.click() });

  // The list may not have the new library yet.
  function turnTo(made) {
    if (![...library.options].some(({ value }) => value === made)) library.append(el("option", { value: made }, made));
    library.value = made;
    library.dispatchEvent(new Event("change"));
    name.value = "";
  }

  const making = ui.button("Make", async () => turnTo(await post("library/make", { name: name.value })));
  const adopt = async ([file]) => {
    turnTo(await post("library/adopt", { upload: await upload(file) }));
    await searchNext(library.value);
  };
  const own = () => ({ library: library.value });
  const save = ui.button([icon("download"), "Download"], () => download("library/download", own()));
  const scan = deviceScan();
  const load = ui.button("Load on the device", () => post("library/load", { ...own(), ...ui.valuesOf(scan) }));
  const practice = ui.notice("note", "this library is for practice, and is forgotten when the workbench ends");
  const top = el("div", { class: "row" }, ui.field("Library", library), save, load);
  const add = adding(library);

  function enable() {
    top.hidden = add.hidden = !library.value;
    scan.hidden = !library.value || !state.connection.scan;
    load.disabled = state.connection.status !== "connected" || Boolean(state.job);
    practice.hidden = !state.libraries?.find((each) => each.name === library.value)?.is_practice;
  }

  library.addEventListener("change", enable);
  watch(["connection", "job"], enable);
  const fresh = ui.card(
    "New library",
    el("div", { class: "row" }, ui.field("Name", name), making),
    ui.dropZone("Or open a library's file", adopt, { multiple: false }),
  );
  const main = ui.card(null, top, scan, practice, progressBar(isMine), noticeList(isMine), browser(library));
  root.append(el("div", { class: "columns" }, el("div", { class: "stack" }, add, fresh), main));
}
