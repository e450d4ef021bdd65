// Keeps what controls hold on the server, so that a reload and other tabs show the same.

import { post } from "./api.js";
import { state, watch } from "./state.js";

const keyOf = (...parts) => parts.filter(Boolean).join("/");

export const remembered = (group, name) => state.controls[`/${keyOf(group, name)}`];

export function keep(group, name, value) {
  return post("measure/remember", { key: keyOf(group, name), value: String(value) });
}

/**
 * Follow the named controls under `root`. Returns a function to call after adding more.
 * Those inside an element with `data-owner` are kept for that owner alone, such as one method.
 */
export function remember(root, group, onChange = () => {}) {
  const groupOf = (control) => keyOf(group, control.closest("[data-owner]")?.dataset.owner);
  // Only a value that is new to this tab is applied, so what is being typed is left alone.
  const seen = new WeakMap();
  const restore = () => {
    for (const control of root.querySelectorAll("[name]")) {
      const value = remembered(groupOf(control), control.name);
      if (value === undefined || value === seen.get(control)) continue;
      if (control.options && ![...control.options].some((each) => each.value === value)) continue;
      seen.set(control, value);
      if (control.type === "checkbox") control.checked = value === "true";
      else if (control !== document.activeElement || control.options) control.value = value;
    }
    onChange();
  };
  root.addEventListener("change", ({ target }) => {
    if (target.name) keep(groupOf(target), target.name, target.type === "checkbox" ? target.checked : target.value);
    onChange();
  });
  watch(["controls"], restore);
  return restore;
}

/**
 * For what is more than one control, such as ticks or a table. Gives the value that was `saved`
 * before this page was loaded, and `save(value)`. Another tab's draft does not disturb this one.
 */
export function draft(name) {
  let sent = remembered("draft", name);
  let [latest, queue] = [sent, Promise.resolve()];
  // One at a time, so that an older value cannot arrive last.
  const send = () => latest !== sent && state.online && keep("draft", name, (sent = latest));
  return {
    saved: JSON.parse(sent ?? "null"),
    save(value) {
      latest = JSON.stringify(value);
      queue = queue.then(send, send);
    },
  };
}

/** Call `save` after each edit under `root`. */
export function onEdit(root, save) {
  for (const type of ["input", "change"]) root.addEventListener(type, save);
}
