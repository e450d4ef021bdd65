// Curves that can be zoomed and read off. Plotly loads after the page, which need not wait for it.

import { Crowd, handedOver } from "./crowd.js";
import { el } from "./dom.js";

// Okabe and Ito's colours, as in the reports. Dashes tell curves apart without colour.
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
const DASHES = ["solid", "dash", "dashdot", "dot"];
const LONGEST_LEGEND = 12;
const LONGEST_NAME = 40;

let loading;

export function plotly() {
  loading ??= new Promise((loaded) => {
    const load = (id) => document.head.append(el("script", { id, src: "plotly.js", onload: () => loaded(window.Plotly) }));
    // Plotly adds inline styles for maps, which the content policy refuses, unless their id is taken.
    const id = fetch("map-styles-id").then((answer) => answer.text()).catch(() => "");
    requestIdleCallback(() => id.then(load), { timeout: 300 });
  });
  return loading;
}

/** Plotly reads tags in any text. Use none yourself: the content policy refuses their styles. */
export function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function lineStyle(index) {
  return { color: COLOURS[index % COLOURS.length], dash: DASHES[index % DASHES.length], width: 2 };
}

function trace({ name, x, y, ...more }, index) {
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
  return {
    type: "scatter",
    mode: "lines",
    hovertemplate: "%{x:.6~g}, %{y:.4f}",
    ...more,
    name: plain(short),
    x,
    y,
    line: { ...lineStyle(index), ...more.line },
  };
}

function axis(label, more) {
  const title = { text: plain(label), standoff: 10 };
  const lines = { gridcolor: "#e6ebf0", linecolor: "#55626f", zerolinecolor: "#b9c3cd" };
  return { title, showline: true, ticks: "outside", automargin: true, exponentformat: "e", ...lines, ...more };
}

export class Plot {
  /** `label` says what it shows, for a screen reader. Put `node` in the page. */
  constructor(label) {
    this.node = el("div", { class: "plot", role: "group", "aria-label": label });
    new ResizeObserver(() => this.#schedule()).observe(this.node);
  }

  #wanted = null;
  #drawing = null;
  #isStale = false;
  #crowd = null;

  /**
   * `curves` are `{ name, x, y }`, with any further keys of a Plotly trace. The user's zoom stays
   * while `view` is the same. `layout` and `config` go to Plotly; pass their text through `plain`.
   */
  draw(curves, { xLabel = "", yLabel = "", view = "", layout = {}, config = {} } = {}) {
    this.#wanted = { curves, xLabel, yLabel, view, layout, config };
    return this.#schedule();
  }

  /** Resolves when nothing is left to draw. */
  async settled() {
    await this.#drawing;
  }

  /** Listen to one of Plotly's events. Call it after the first `draw` has finished. */
  on(name, listener) {
    this.node.on(name, listener);
  }

  // Points may come faster than they can be drawn, so only the latest call counts.
  #schedule() {
    this.#isStale = true;
    this.#drawing ??= plotly().then(async (Plotly) => {
      try {
        while (this.#isStale) {
          this.#isStale = false;
          if (this.#wanted && this.node.clientWidth) await this.#render(Plotly, this.#wanted);
        }
      } finally {
        this.#drawing = null;
      }
    });
    return this.#drawing;
  }

  async #render(Plotly, { curves, xLabel, yLabel, view, layout, config }) {
    const top = () => this.node._fullLayout?.yaxis._offset;
    const topBefore = top();
    await Plotly.react(
      this.node,
      handedOver(curves.map(trace)),
      {
        width: this.node.clientWidth,
        height: this.node.clientHeight,
        margin: { l: 64, r: 16, t: 36, b: 48 },
        font: { family: getComputedStyle(this.node).fontFamily, size: 14, color: "#16212c" },
        showlegend: curves.length > 1 && curves.length <= LONGEST_LEGEND,
        legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
        hovermode: "closest",
        hoverlabel: { namelength: -1 },
        uirevision: `${view} ${xLabel} ${yLabel}`,
        ...layout,
        xaxis: axis(xLabel, layout.xaxis),
        yaxis: axis(yLabel, layout.yaxis),
      },
      {
        displaylogo: false,
        showTips: false,
        modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d"]],
        ...config,
      },
    );
    // A legend that has lost a row is otherwise left lying in the plot.
    if (top() < topBefore) await Plotly.redraw(this.node);
    this.#crowd ??= new Crowd(this.node);
  }
}
