// The operator and the serial number, which every measurement then carries.

import { post } from "../../lib/api.js";
import { el, fill } from "../../lib/dom.js";
import { state, watch } from "../../lib/state.js";
import { button, card, field, input, notice, toast, valuesOf } from "../../lib/widgets.js";

const KEPT = "Kept on this PC until somebody changes it. Earlier measurements keep theirs.";
const LATER = "the serial number is saved when you press Connect, for that instrument";

/** A card. Its `forConnecting()` gives what has been typed and not saved, for Connect to save. */
export function whoCard() {
  const boxes = ["operator", "serial_number"].map((name) => input(name, "", { maxlength: 80 }));
  const [operator, number] = boxes;
  const problem = el("div", { class: "stack" });
  const save = button("Save", async () => {
    if (!isConnected() && number.value) toast("note", LATER);
    await post("connect/who", edits(isConnected()));
  });
  const node = card(
    "For reports and the logbook",
    problem,
    el("div", { class: "row" }, field("Operator", operator), field("Serial number of the instrument", number)),
    el("div", { class: "row foot" }, el("small", {}, KEPT), save),
  );
  const isConnected = () => state.who.serial_number !== null;
  const isEdited = (box) => box.value !== box.defaultValue;

  function edits(withNumber) {
    const edited = (withNumber ? boxes : [operator]).filter(isEdited).map(({ name }) => name);
    return { ...valuesOf(node), edited };
  }

  // A box changes only when its own saved value does, so what is being typed is left alone.
  let shown = { serial_number: null };
  watch(["who"], () => {
    const { who } = state;
    for (const box of boxes.filter(({ name }) => who[name] !== shown[name])) {
      const awaitsSaving = box === number && shown.serial_number === null && isEdited(box);
      box.defaultValue = who[box.name] ?? "";
      if (!awaitsSaving) box.value = box.defaultValue;
    }
    shown = who;
    fill(problem, who.problem && notice("error", who.problem));
  });

  // The status bar links to `#connect/NAME`.
  function followAddress() {
    const box = boxes.find(({ name }) => location.hash === `#connect/${name}`);
    if (!box) return;
    history.replaceState(null, "", "#connect");
    node.scrollIntoView({ block: "nearest" });
    box.select();
    box.focus();
  }

  addEventListener("hashchange", followAddress);
  for (const box of boxes) box.addEventListener("keydown", ({ key }) => key === "Enter" && save.click());
  // A number typed beside a connected instrument is that one's, and not the next one's.
  return Object.assign(node, { followAddress, forConnecting: () => edits(!isConnected()) });
}
