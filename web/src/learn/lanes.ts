// Runs with different values, side by side on one playhead.

import { call, on, state } from "../app/core";
import type { Lane, LanePart, StripLayer } from "../app/types";
import { button, fill, h, setText } from "../ui/dom";
import { figureOf } from "./checks";
import { Job, paramOptions, setOptions, spreadValues } from "./jobs";

const svgSpace = "http://www.w3.org/2000/svg";
/** The width of the paths that Go draws. */
const stripColumns = 400;
const shownSlots = 16;
/** How long the playhead takes to cross a strip, in milliseconds. */
const crossingTime = 8000;

const param = h("select", { ariaLabel: "Parameter to compare" });
const values = h("input", { name: "lane-values", ariaLabel: "Values to compare", spellcheck: false });
const zoom = h("select", { ariaLabel: "How much of the runs a strip shows" });
const scrubber = h("input", { type: "range", name: "lanes-time", min: "0", max: "1", step: "0.001", ariaLabel: "Time" });
const clock = h("output");
const play = button("Play all", () => setPlaying(frame === 0));
const cards = h("div", { id: "lanes" });
const legend = h("p", { className: "legend" });
const job = new Job();

let views: { narration: HTMLElement; parts: HTMLElement; strip: SVGElement; playhead: HTMLElement }[] = [];
// Times are in picoseconds.
let at = 0;
let end = 1;
let shownStretch = "";
let frame = 0;

export const lanesRoot = h(
  "div",
  {},
  h("div", { className: "buttons" }, h("b", {}, "Side by side"), param, values, job.root),
  cards,
  h("div", { className: "buttons" }, play, scrubber, clock, zoom),
  legend,
);

function swatch(activity: string): HTMLElement {
  const made = h("span", { className: "swatch" });
  made.dataset.activity = activity;
  return made;
}

function layerPath({ activity, path }: StripLayer): SVGElement {
  const made = document.createElementNS(svgSpace, "path");
  made.setAttribute("d", path);
  made.dataset.activity = activity;
  return made;
}

function partBox({ name, state: doing, activity, held }: LanePart): HTMLElement {
  const slots = Array.from({ length: shownSlots }, (_, i) => h("i", { className: i < held ? "held" : "" }));
  const picture = activity ? swatch(activity) : h("span", { className: "slots" }, ...slots);
  return h("div", {}, h("b", {}, name), picture, h("span", { className: "doc" }, doing));
}

/** The strips move by whole widths, so they are drawn only when the playhead leaves them. */
function stretchInView(): { from: number; to: number } {
  const pages = Number(zoom.value);
  const span = end / pages;
  const from = Math.min(Math.floor(at / span), pages - 1) * span;
  return { from, to: from + span };
}

function showMoment(time: number): void {
  at = Math.min(Math.max(time, 0), end);
  const { from, to } = stretchInView();
  if (shownStretch !== `${from} ${to}`) {
    shownStretch = `${from} ${to}`;
    const strips = call({ do: "laneStrips", from, to });
    for (const [i, layers] of strips.entries()) views[i]?.strip.replaceChildren(...layers.map(layerPath));
    fill(legend, ...(strips[0] ?? []).map(({ activity, label }) => h("span", {}, swatch(activity), label)));
  }
  const moment = call({ do: "lanesAt", at });
  setText(clock, moment.clock);
  scrubber.valueAsNumber = at / end;
  for (const [i, { narration, parts, playhead }] of views.entries()) {
    setText(narration, moment.lanes[i]?.narration ?? "");
    fill(parts, ...(moment.lanes[i]?.parts.map(partBox) ?? []));
    playhead.style.left = `${(100 * (at - from)) / (to - from)}%`;
  }
}

function setPlaying(playing: boolean): void {
  cancelAnimationFrame(frame);
  frame = 0;
  setText(play, playing ? "Pause" : "Play all");
  if (!playing) return;
  if (at >= end) at = 0;
  let before = performance.now();
  frame = requestAnimationFrame(function advance(): void {
    const now = performance.now();
    showMoment(at + ((now - before) / crossingTime) * (end / Number(zoom.value)));
    before = now;
    if (at >= end) setPlaying(false);
    else frame = requestAnimationFrame(advance);
  });
}

function card({ title, ending, passed, figures }: Lane): HTMLElement {
  const strip = document.createElementNS(svgSpace, "svg");
  strip.setAttribute("viewBox", `0 0 ${stripColumns} 1`);
  strip.setAttribute("preserveAspectRatio", "none");
  const view = { narration: h("span", { className: "doc" }), parts: h("div", { className: "parts" }), strip, playhead: h("i") };
  views.push(view);
  const track = h("div", { className: "strip", ariaHidden: "true" }, strip, view.playhead);
  track.onclick = ({ clientX }: MouseEvent): void => {
    const [{ from, to }, { left, width }] = [stretchInView(), track.getBoundingClientRect()];
    showMoment(from + ((clientX - left) / width) * (to - from));
  };
  return h(
    "section",
    { className: "lane", ariaLabel: title },
    h(
      "p",
      { className: "lane-head" },
      h("b", {}, title),
      view.narration,
      h("span", { className: passed ? "passing" : "" }, ending),
    ),
    h("div", { className: "lane-body" }, view.parts, h("p", { className: "run-figures" }, ...figures.map(figureOf))),
    track,
  );
}

function showLanes(): void {
  const lanes = call({ do: "lanes" });
  [views, shownStretch] = [[], ""];
  fill(cards, ...lanes.map(card));
  if (lanes.length === 0) return;
  end = Math.max(1, ...lanes.map((lane) => lane.end));
  showMoment(at);
}

export function runLanes(): Promise<void> {
  const start = (): unknown => call({ do: "startLanes", vary: `${param.value}=${values.value}` });
  return job.run(start, () => call({ do: "stepLanes" }), showLanes);
}

export function stopLanes(): void {
  job.stop();
  setPlaying(false);
  views = [];
  fill(cards);
}

function suggestValues(): void {
  const isMenu = state.guide?.controls.some(({ name, choices }) => name === param.value && choices);
  values.value = spreadValues(param.value, isMenu ? 6 : 3);
}

/** Makes the first choices for a bench. Returns the parameter that is compared. */
export function resetLanes(): string {
  setOptions(param, paramOptions(), state.guide?.lesson?.compare ?? "");
  suggestValues();
  at = 0;
  return param.value;
}

export function setUpLanes(): void {
  const fractions = [10, 40, 400].map((n): [string, string] => [String(n), `1/${n} of the run`]);
  setOptions(zoom, [["1", "The whole run"], ...fractions]);
  param.onchange = (): void => {
    suggestValues();
    void runLanes();
  };
  values.onchange = runLanes;
  zoom.onchange = (): void => showMoment(at);
  scrubber.oninput = (): void => showMoment(scrubber.valueAsNumber * end);
  // The header's controls move these runs too. Only the ones here can pass the end of the bench's own run.
  let followed = "";
  on("transport", (now) => {
    if (now.at !== followed && views.length > 0 && frame === 0) showMoment(Number(now.at));
    followed = now.at;
  });
}
