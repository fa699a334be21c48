// The comparison, which lies over the bench: runs side by side, and a plot.

import { on, send } from "../app/core";
import { button, element, h, setText } from "../ui/dom";
import { lanesRoot, resetLanes, runLanes, setUpLanes, stopLanes } from "./lanes";
import { plotRoot, resetPlot, runPlot, setUpPlot, stopPlot } from "./plot";

/** How long after an edit the runs are made again, in milliseconds. */
const rerunDelay = 150;

const close = button("Back to the bench", () => showComparison(false), { className: "back" });
const root = h("div", { id: "comparison", hidden: true }, close, lanesRoot, plotRoot);
let timer = 0;

export const compareButton = button("Compare", () => showComparison(Boolean(root.hidden)), { id: "compare" });

function stop(): void {
  clearTimeout(timer);
  stopPlot();
}

function runSoon(): void {
  stop();
  const scheduled = window.setTimeout(async () => {
    await runLanes();
    if (timer === scheduled && !root.hidden) await runPlot();
  }, rerunDelay);
  timer = scheduled;
}

export function showComparison(shown: boolean): void {
  if (shown === !root.hidden) return;
  root.hidden = !shown;
  element("stage").classList.toggle("comparing", shown);
  setText(compareButton, shown ? "Bench" : "Compare");
  if (shown) {
    runSoon();
    return;
  }
  stop();
  stopLanes();
  send({ do: "endComparison" });
}

export function setUpComparison(): void {
  element("stage").append(root);
  setUpLanes();
  setUpPlot();
  let shownShape = "";
  on("guide", ({ lesson, controls, measures }) => {
    const ranges = controls.map(({ name, choices, stops }) => [name, choices, stops]);
    const shape = JSON.stringify([lesson?.id, lesson?.compare, lesson?.plot, lesson?.against, ranges, measures]);
    if (shape === shownShape) return;
    shownShape = shape;
    resetPlot(resetLanes());
    // Opening or closing sends commands, so it waits until every section of the new bench has arrived.
    queueMicrotask(() => showComparison(controls.length > 0 && Boolean(lesson?.compare || lesson?.plot)));
  });
  on("document", () => {
    if (!root.hidden) runSoon();
  });
}
