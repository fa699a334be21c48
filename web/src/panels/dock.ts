// The tabs under the bench, and the waveforms' tools.

import { on, send, showPanel } from "../app/core";
import { type Child, element, h, setText, tabs } from "../ui/dom";
import { showSignals } from "./signals";

const [findings, breakpoints] = [h("span", { className: "count" }), h("span", { className: "count" })];
const labels: Record<string, Child> = {
  waves: "Waveforms",
  transfers: "Transfers",
  scripts: "Scripts",
  breakpoints: h("span", {}, "Breakpoints", breakpoints),
  findings: h("span", {}, "Findings", findings),
  log: "Log",
  source: "YAML",
};

let offered = Object.keys(labels);
let choose: (name: string) => void = () => {};
let shown = "waves";

export function chosenPanel(): string {
  return shown;
}

/** Brings a panel to the front, if the dock has a tab for it. */
export function choosePanel(name: string): void {
  if (offered.includes(name)) choose(name);
}

/** Gives tabs to those of the named panels that are the dock's, and shows the first. */
export function setDockPanels(names: string[]): void {
  offered = names.filter((name) => name in labels);
  choose = tabs(element("dock-tabs"), Object.fromEntries(offered.map((name) => [name, labels[name]])), (name) => {
    shown = name;
    for (const panel of Object.keys(labels)) {
      element(panel === "waves" ? "waves-panel" : panel).hidden = panel !== name;
      showPanel(panel, panel === name);
    }
  });
  element("dock").hidden = element("dock-bar").hidden = offered.length === 0;
  choose(offered[0] ?? "");
}

export function setUpDock(): void {
  setDockPanels(offered);
  element("signals").onclick = showSignals;
  element("mark-a").onclick = () => send({ do: "mark", cursorB: false });
  element("mark-b").onclick = () => send({ do: "mark", cursorB: true });
  element("unmark").onclick = () => send({ do: "unmark" });
  element("waves-out").onclick = () => send({ do: "zoomWaves", factor: 0.4 });
  element("waves-in").onclick = () => send({ do: "zoomWaves", factor: 2.5 });
  element("waves-fit").onclick = () => send({ do: "fitWaves" });
  on("breakpoints", ({ length }) => setText(breakpoints, length ? String(length) : ""));
  on("transport", (now) => {
    setText(findings, String(now.findings));
    findings.classList.toggle("failing", now.failing);
    [element("mark-a").ariaPressed, element("mark-b").ariaPressed] = [String(now.cursors[0]), String(now.cursors[1])];
    element("unmark").hidden = !now.cursors.includes(true);
    setText(element("measured"), now.measured);
  });
}
