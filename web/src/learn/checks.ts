// A bench's checks, each passing or failing, and the headline figures of its run.

import { on } from "../app/core";
import type { CheckResult, Figure } from "../app/types";
import { fill, h, withCode } from "../ui/dom";

const marks = { running: "…", passing: "✓", failing: "✕" };

function checkRow({ asks, ok, got, why, hint }: CheckResult, running: boolean): HTMLElement {
  const ended = ok ? "passing" : "failing";
  const result = running ? "running" : ended;
  return h(
    "li",
    { className: result },
    h("span", { className: "mark", role: "img", ariaLabel: result }, marks[result]),
    h("span", {}, asks),
    h("output", {}, got),
    result === "failing" && why !== "" && h("span", { className: "doc", title: why }, why),
    result === "failing" && hint !== "" && h("span", { className: "doc", title: hint }, ...withCode(hint)),
  );
}

export function checkList(): HTMLElement {
  const list = h("ul", { id: "checks", ariaLabel: "Checks" });
  on("outcome", ({ checks, running }) => {
    list.hidden = checks.length === 0;
    fill(list, ...checks.map((check) => checkRow(check, running)));
  });
  return list;
}

export function figureOf({ value, caption }: Figure): HTMLElement {
  return h("span", {}, h("b", {}, value), " ", h("span", {}, caption));
}

/** While a run is under way, the last one's figures stay, dimmed, so that nothing moves under a slider. */
export function runFigures(): HTMLElement {
  const line = h("p", { className: "run-figures" });
  on("outcome", ({ figures, running }) => {
    line.ariaBusy = String(running);
    if (!running) fill(line, ...figures.map(figureOf));
  });
  return line;
}
