// The tabs under the bench.

import { onControls } from "../app/controls";
import { on, showPanel } from "../app/core";
import { revealDock } from "../shell/shell";
import { type Child, element, h, setText, tabs } from "../ui/dom";

/** A tab of the dock. */
export interface DockTab {
  /** Names the tab in links (panel=) and embeds (panels=), and to Go, which keeps only the panels in view up to date. */
  name: string;
  label: Child;
  panel: HTMLElement;
  /** The name of the tab to its right. Without one, the tab comes last. */
  before?: string;
}

const findingCount = h("span", { className: "count" });
const breakpointCount = h("span", { className: "count" });
const dockTabs: DockTab[] = [
  { name: "waves", label: "Waveforms", panel: element("waves-panel") },
  { name: "transfers", label: "Transfers", panel: element("transfers") },
  { name: "scripts", label: "Scripts", panel: element("scripts") },
  { name: "breakpoints", label: h("span", {}, "Breakpoints", breakpointCount), panel: element("breakpoints") },
  { name: "findings", label: h("span", {}, "Findings", findingCount), panel: element("findings") },
  { name: "log", label: "Log", panel: element("log") },
  { name: "source", label: "YAML", panel: element("source") },
];

let offered = dockTabs;
let choose: (name: string) => void = () => {};
let shown = "waves";

/** Adds a tab to the dock. Call it while the page is set up. The class "rows" gives a panel padding and a scroll bar. */
export function addDockTab(tab: DockTab): void {
  const next = dockTabs.findIndex(({ name }) => name === tab.before);
  dockTabs.splice(next < 0 ? dockTabs.length : next, 0, tab);
  tab.panel.role = "tabpanel";
  tab.panel.ariaLabel ??= typeof tab.label === "string" ? tab.label : tab.name;
  element("dock").append(tab.panel);
  showTabs(dockTabs);
}

export function chosenPanel(): string {
  return shown;
}

/** Brings a panel to the front, if the dock has a tab for it, and unfolds the dock. */
export function choosePanel(name: string): void {
  if (!offered.some((tab) => tab.name === name)) return;
  choose(name);
  revealDock();
}

/** Gives tabs to those of the named panels that are the dock's, and shows the first. */
export function setDockPanels(names: string[]): void {
  showTabs(names.flatMap((name) => dockTabs.filter((tab) => tab.name === name)));
}

function showTabs(chosen: DockTab[]): void {
  offered = chosen;
  choose = tabs(element("dock-tabs"), Object.fromEntries(offered.map(({ name, label }) => [name, label])), (front) => {
    shown = front;
    for (const { name, panel } of dockTabs) {
      panel.hidden = name !== front;
      showPanel(name, name === front);
    }
  });
  element("dock").hidden = element("dock-bar").hidden = offered.length === 0;
  choose(offered[0]?.name ?? "");
}

export function setUpDock(): void {
  showTabs(dockTabs);
  element("dock-tabs").onclick = revealDock;
  on("breakpoints", ({ length }) => setText(breakpointCount, length ? String(length) : ""));
  onControls((now) => {
    setText(findingCount, String(now.findings));
    findingCount.classList.toggle("failing", now.failing);
  });
}
