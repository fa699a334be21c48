// Runs with different values, side by side on one playhead.

import { call, on, send, state } from "../app/core";
import { pictureDisplay } from "../app/svg-picture";
import { onTheme, reducedMotion } from "../app/theme";
import type { Lane, StripLayer } from "../app/types";
import { button, fill, h, setText, typeInto } from "../ui/dom";
import { svgElement } from "../ui/svg";
import { swatch } from "../ui/swatch";
import { figureOf } from "./checks";
import { Job, paramOptions, setOptions, valuesField, valuesOf } from "./jobs";
import { spread } from "./value-lists";

/** The width of the paths that Go draws. */
const stripColumns = 400;
/** How long the playhead takes to cross a strip, in milliseconds. */
const crossingTime = 8000;
/** How often the bench's own playhead follows while all play, in milliseconds. Each move redraws the hidden bench. */
const benchPeriod = 250;
/** Go's limit on the runs that play side by side. */
const mostLanes = 6;
/** A slider is compared at its two ends and its middle. */
const lanesForSlider = 3;

const param = h("select", { ariaLabel: "Parameter to compare" });
const values = valuesField("lane-values", "Values to compare");
const zoom = h("select", { ariaLabel: "How much of the runs a strip shows" });
const scrubber = h("input", { type: "range", name: "lanes-time", min: "0", max: "1", step: "0.001", ariaLabel: "Time" });
const clock = h("output");
const play = button("Play all", togglePlaying);
const cards = h("div", { id: "lanes" });
const legend = h("p", { className: "legend" });
const job = new Job();

let views: { narration: HTMLElement; showBench: (svg: string) => void; strip: SVGElement; playhead: HTMLElement }[] = [];
// Times are in picoseconds.
let at = 0;
/** The time that was asked for, which may be past the runs that have ended so far. */
let wanted = 0;
let end = 1;
let shownStretch = "";
let frame = 0;
/** Set while this view moves the bench's playhead, so that it does not follow its own move. */
let moving = false;
/** Whether these runs have yet to be shown in motion. */
let isNew = false;

export const lanesRoot = h(
  "div",
  {},
  h("div", { className: "buttons" }, h("b", {}, "Side by side"), param, values, job.root),
  cards,
  legend,
  h("div", { className: "buttons" }, play, scrubber, clock, zoom),
);

function layerPath({ activity, path }: StripLayer): SVGElement {
  const made = svgElement("path");
  made.setAttribute("d", path);
  made.dataset.activity = activity;
  return made;
}

/** The strips move by whole widths, so they are drawn only when the playhead leaves them. */
function stretchInView(): { from: number; to: number } {
  const pages = Number(zoom.value);
  const span = end / pages;
  const from = Math.min(Math.floor(at / span), pages - 1) * span;
  return { from, to: from + span };
}

function showMoment(time: number): void {
  wanted = time;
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
  for (const [i, { narration, showBench, playhead }] of views.entries()) {
    const lane = moment.lanes[i];
    if (!lane) continue;
    setText(narration, lane.narration);
    showBench(lane.picture);
    playhead.style.left = `${(100 * (at - from)) / (to - from)}%`;
  }
}

/** Moves the bench's own playhead too, so that the header's clock and controls go on from there. */
function moveTo(time: number): void {
  showMoment(time);
  moving = true;
  send({ do: "seek", time: String(Math.round(at)) });
  moving = false;
}

function setPlaying(playing: boolean): void {
  cancelAnimationFrame(frame);
  frame = 0;
  setText(play, playing ? "Pause" : "Play all");
  if (!playing) return;
  if (at >= end) at = 0;
  moveTo(at);
  let before = performance.now();
  let lastMove = performance.now();
  frame = requestAnimationFrame(function advance(): void {
    const now = performance.now();
    const time = at + ((now - before) / crossingTime) * (end / Number(zoom.value));
    before = now;
    if (time >= end || now - lastMove >= benchPeriod) {
      lastMove = now;
      moveTo(time);
    } else {
      showMoment(time);
    }
    if (at >= end) setPlaying(false);
    else frame = requestAnimationFrame(advance);
  });
}

function togglePlaying(): void {
  const pausing = frame !== 0;
  setPlaying(!pausing);
  if (pausing) moveTo(at);
}

function card({ title, ending, passed, figures }: Lane): HTMLElement {
  const strip = svgElement("svg");
  strip.setAttribute("viewBox", `0 0 ${stripColumns} 1`);
  strip.setAttribute("preserveAspectRatio", "none");
  const miniature = h("div", { className: "miniature" });
  const view = {
    narration: h("span", { className: "doc" }),
    showBench: pictureDisplay(() => miniature, "grid-area: 1 / 1"),
    strip,
    playhead: h("i"),
  };
  views.push(view);
  const track = h("div", { className: "strip", ariaHidden: "true" }, strip, view.playhead);
  track.onclick = ({ clientX }: MouseEvent): void => {
    const { from, to } = stretchInView();
    const { left, width } = track.getBoundingClientRect();
    moveTo(from + ((clientX - left) / width) * (to - from));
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
    h("div", { className: "lane-body" }, miniature, h("p", { className: "run-figures" }, ...figures.map(figureOf))),
    track,
  );
}

function showLanes(): void {
  const lanes = call({ do: "lanes" });
  views = [];
  shownStretch = "";
  fill(cards, ...lanes.map(card));
  if (lanes.length === 0) return;
  end = Math.max(1, ...lanes.map((lane) => lane.end));
  showMoment(wanted);
}

export async function runLanes(): Promise<void> {
  const start = (): unknown => call({ do: "startLanes", vary: `${param.value}=${values.value}` });
  const ended = await job.run(start, () => call({ do: "stepLanes" }), showLanes);
  if (!ended || !isNew) return;
  // At zero all runs look alike.
  isNew = false;
  moveTo(reducedMotion.matches ? end / 2 : 0);
  if (!reducedMotion.matches) setPlaying(true);
}

export function stopLanes(): void {
  job.stop();
  setPlaying(false);
  views = [];
  fill(cards);
}

function suggestValues(): void {
  const isMenu = state.guide?.controls.some(({ name, choices }) => name === param.value && choices);
  typeInto(values, spread(valuesOf(param.value), isMenu ? mostLanes : lanesForSlider));
}

/** Makes the first choices for a bench. Returns the parameter that is compared. */
export function resetLanes(): string {
  setOptions(param, paramOptions(), state.guide?.lesson?.compare ?? "");
  suggestValues();
  at = 0;
  wanted = 0;
  isNew = true;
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
  scrubber.oninput = (): void => moveTo(scrubber.valueAsNumber * end);
  // The header's controls move these runs too. Only the ones here can pass the end of the bench's own run.
  let followed = "";
  on("transport", (now) => {
    const moved = now.at !== followed;
    followed = now.at;
    if (moving || views.length === 0) return;
    if (now.playing) setPlaying(false);
    if (moved && frame === 0) showMoment(Number(now.at));
  });
  onTheme(() => {
    if (views.length > 0) showMoment(at);
  });
}
