// Shows any result, from the content of its report. No wording or analysis is repeated here.

import { download, get } from "./api.js";
import { el, fill, icon } from "./dom.js";
import { busy, button, facts, notice, table } from "./widgets.js";

export const FORMATS = { csv: "CSV", xlsx: "xlsx", jdx: "JCAMP-DX" };
const TONE_ICONS = { good: "good", doubtful: "warning", bad: "error", plain: "note" };
const SIMULATED = "Simulated: these data did not come from a real instrument.";
// A full-width plot that is drawn smaller than this cannot be read, so it scrolls instead.
const LEGIBLE_PX = 640;

const BLOCKS = {
  text: ({ text }) => el("p", {}, text),
  heading: ({ text }) => el("h3", {}, text),
  facts: ({ rows }) => rows.length > 0 && facts(rows),
  table,
  plot: ({ image, caption, width }) =>
    el(
      "figure",
      {},
      el("div", {}, el("img", { src: image, alt: caption, style: { width: `${width}%`, minWidth: `${(width / 100) * LEGIBLE_PX}px` } })),
      el("figcaption", { "aria-hidden": "true" }, caption),
    ),
};

export function blocks(list) {
  return list.map((block) => BLOCKS[block.kind](block));
}

/** Buttons that save a result, which is an item of `state.results`. */
export function downloads({ id, downloads: files, has_page: hasPage }) {
  const label = (file) => {
    const [role, ending] = file.split(".");
    if (role === "report") return "Report";
    return role === "data" && hasPage ? `Data ${FORMATS[ending]}` : FORMATS[ending];
  };
  const save = (file) =>
    button([icon("download"), label(file)], () => download("result/download", { id, file }), {
      class: "small",
    });
  return el("div", { class: "row", role: "group", "aria-label": "Download" }, files.map(save));
}

function pageParts(page, result, ownPlots) {
  const details = blocks(page.details).filter(Boolean);
  const words = [el("small", {}, page.title), el("h2", {}, page.headline), (result.against ?? []).map((text) => el("p", {}, text))];
  return [
    el(
      "div",
      { class: `verdict ${page.tone}` },
      icon(TONE_ICONS[page.tone]),
      el("div", {}, words, page.simulated && el("small", {}, SIMULATED)),
    ),
    page.warnings.map((text) => notice("warning", text)),
    ownPlots,
    blocks(page.conclusion),
    downloads(result),
    !ownPlots && blocks(page.plots),
    details.length > 0 && el("details", {}, el("summary", {}, "Results in full"), details),
  ];
}

/**
 * An element with `show(result)`, which takes an item of `state.results`, or nothing.
 * `plotsOf(result)` may give an element to stand in for the report's pictures.
 */
export function resultPanel(whenEmpty = null, plotsOf = () => null) {
  const node = el("article", { class: "result" }, whenEmpty);
  let shown;
  node.show = async (result) => {
    if (result?.id === shown) return;
    const isFirst = !shown;
    shown = result?.id;
    node.ariaBusy = result ? "true" : null;
    if (!result) return fill(node, whenEmpty);
    if (isFirst) fill(node, busy("Drawing the result"));
    const parts = await get("result/page", { id: result.id }).then(
      (page) => pageParts(page, result, plotsOf(result)),
      (refusal) => notice("error", refusal.message),
    );
    if (result.id !== shown) return;
    node.ariaBusy = null;
    fill(node, parts);
  };
  return node;
}
