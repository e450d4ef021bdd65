// The shell: navigation between the views, and the status bar.

import { el } from "./lib/dom.js";
import { takeDrops } from "./lib/files.js";
import { follow, state, watch } from "./lib/state.js";
import { mountStatus } from "./lib/status.js";
import { endToastsOnNextStep, toast } from "./lib/widgets.js";
import { VIEWS } from "./views/index.js";

const roots = new Map();
const links = VIEWS.map(({ name, title }) => el("a", { href: `#${name}` }, title));

// A view is built when it is first shown, and then kept, so that what was typed in it stays.
async function show() {
  const view = VIEWS.find(({ name }) => name === location.hash.slice(1).split("/")[0]);
  if (!view) {
    const isStarting = state.job?.kind === "connect" || state.connection.status !== "none";
    location.replace(isStarting ? "#measure" : "#connect");
    return;
  }
  const isNew = !roots.has(view);
  if (isNew) {
    const root = el("div", { class: `view ${view.name}` });
    roots.set(view, document.querySelector("main").appendChild(root));
  }
  for (const [each, root] of roots) root.hidden = each !== view;
  links.forEach((link, index) => (link.ariaCurrent = VIEWS[index] === view ? "page" : null));
  document.title = `${view.title} · specbridge`;
  if (isNew) (await import(`./views/${view.name}.js`)).mount(roots.get(view));
}

addEventListener("unhandledrejection", (event) => {
  if (!event.reason?.isRefusal) return;
  event.preventDefault();
  toast("error", event.reason.message);
});
endToastsOnNextStep();
takeDrops();

document.getElementById("views").append(...links);
await follow();
watch(["online"], () => (document.getElementById("offline").hidden = state.online));
mountStatus(document.getElementById("status"));
addEventListener("hashchange", show);
show();
