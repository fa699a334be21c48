// The panel about what is selected.

import { on, selectedName, send, showPanel, state } from "../app/core";
import { onOpen } from "../app/opened";
import type { PartType, Readings, Step, Subject } from "../app/types";
import { ScriptEditor } from "../editor/scripts";
import { button, type Child, element, fill, h, ignoreDoubleClicks, scrollWithin, tabs } from "../ui/dom";
import { onVisit } from "./answers";
import { refillForm, restoreHalfTyped } from "./half-typed";
import { followedAddresses, memoryPanel, showAddress } from "./memory";
import { showPins, showRegisters } from "./registers";
import { consoleForm, faultsForm, settingsForm } from "./settings";

const registers = h("div", { className: "panel" });
const pins = h("div", { className: "panel", tabIndex: 0 });
const settings = h("div", { className: "panel" });
const faultsPanel = h("div", { className: "panel" });
const footer = h("div", { className: "footer" });
const editor = new ScriptEditor();
const script = h("div", { className: "panel script" }, editor.root);

/** A tab of the inspector. */
export interface InspectorTab {
  /** Also names the panel to Go, which keeps only the panels in view up to date. */
  name: string;
  /** The tab's label, or false if the subject has no such tab. */
  label(subject: Subject, type?: PartType): string | false;
  panel: HTMLElement;
}

const inspectorTabs: InspectorTab[] = [
  { name: "script", panel: script, label: (_, type) => Boolean(type?.functions.length) && "Script" },
  { name: "registers", panel: registers, label: (_, type) => Boolean(type?.registers.length) && "Registers" },
  { name: "pins", panel: pins, label: ({ wires }, type) => (type ? "Pins" : Boolean(wires) && "Wires") },
  { name: "memory", panel: memoryPanel(), label: ({ memory }) => Boolean(memory) && "Memory" },
  { name: "settings", panel: settings, label: () => "Settings" },
  { name: "faults", panel: faultsPanel, label: ({ buttons }) => buttons.some(({ fault }) => fault) && "Faults" },
];
const sections = h("div", { className: "sections" });

/** Adds a tab to the inspector. Call it while the page is set up. The class "panel" gives padding and a scroll bar. */
export function addInspectorTab(tab: InspectorTab): void {
  inspectorTabs.push(tab);
}

/** Adds a section that shows under every tab. The section sets its own `hidden` when it has nothing to show. */
export function addInspectorSection(section: HTMLElement): void {
  sections.append(section);
}

let showValues: (readings: Readings) => void = () => {};
let choose: (name: string) => void = () => {};
let preferred = "script";
let refillForms: () => void = () => {};

export function frontTab(): string {
  return inspectorTabs.find(({ panel }) => !panel.hidden)?.name ?? preferred;
}

/** Fills the forms anew, with what the open document holds half-typed, and brings a tab to the front. */
export function reopenForms(tab: string): void {
  refillForms();
  if (element("inspector").querySelector(`[data-tab="${CSS.escape(tab)}"]`)) choose(tab);
}

function build(subject: Subject, type: PartType | undefined): void {
  const labels: Record<string, Child> = {};
  for (const tab of inspectorTabs) {
    const label = tab.label(subject, type);
    if (label) labels[tab.name] = label;
  }

  const bar = h("div", { role: "tablist", className: "tabs", ariaLabel: `About ${subject.name}` });
  const heading = h(
    "div",
    { className: "heading" },
    h("h2", {}, subject.name),
    h("span", { className: "meaning" }, subject.caption),
    type && button("Why?", () => send({ do: "why" }), { className: "quiet", title: "What is this part waiting for? (W)" }),
    (subject.part ?? subject.link) !== undefined && button("Delete", () => send({ do: "delete" }), { className: "quiet edits" }),
  );
  const wasTyping = editor.focused;
  fill(element("inspector"), heading, bar, ...inspectorTabs.map(({ panel }) => panel), sections, footer);
  showValues = showRegisters(registers, subject, type?.registers ?? []);
  editor.show(labels.script ? subject.name : "");
  if (subject.memory) showAddress(followedAddresses()[0] ?? -1);

  choose = tabs(bar, labels, (front) => {
    for (const { name, panel } of inspectorTabs) {
      Object.assign(panel, { hidden: name !== front, role: "tabpanel", ariaLabel: name });
      showPanel(name, name === front);
    }
    if (state.readings) showReadings(state.readings);
  });
  bar.onclick = (event: MouseEvent): void => {
    preferred = (event.target as HTMLElement).dataset.tab ?? preferred;
  };
  const bestFirst = [preferred, "script", "registers", "serial", subject.wires ? "pins" : "settings"];
  choose(bestFirst.find((name) => name in labels) ?? "settings");
  // The part that is being typed in has been renamed, and the typing goes on.
  if (wasTyping && Object.values(state.renamed?.names ?? {}).includes(subject.name)) editor.focus();
}

/** Shows the register, script line or address that a step is about. */
function highlightStep({ part, register, line, address }: Step): void {
  for (const lit of registers.querySelectorAll(".lit")) lit.classList.remove("lit");
  if (!part || part !== state.subject?.part) return;
  const row = [...registers.querySelectorAll("details")].find(({ dataset }) => dataset.register === register);
  if (row) {
    choose("registers");
    row.open = true;
    row.classList.add("lit");
    scrollWithin(registers, row);
  } else if (address !== undefined) {
    choose("memory");
    showAddress(address);
  } else if (line) {
    choose("script");
    editor.show(part, line);
  }
}

/** What each form was last built from. */
const builtFrom = new WeakMap<HTMLElement, string>();

/** Rebuilds a form if what it shows has changed, and keeps the keyboard in the same field. */
function rebuildIfChanged(panel: HTMLElement, shows: unknown, content: () => Child[]): void {
  const key = JSON.stringify(shows);
  if (builtFrom.get(panel) === key) return;
  builtFrom.set(panel, key);
  // After the present event, so that a Tab that caused it has moved the focus.
  const subject = JSON.stringify([state.subject?.part, state.subject?.link]);
  setTimeout(() => refillForm(panel, subject, ...content()));
}

function showReadings(readings: Readings): void {
  if (readings.of !== selectedName()) return;
  showValues(readings);
  if (!pins.hidden) showPins(pins, readings);
}

export function setUpInspector(types: PartType[]): void {
  let showing: string | undefined;
  const show = (subject: Subject): void => {
    const identity = JSON.stringify([subject.part, subject.link, subject.type, subject.writable]);
    const type = types.find((known) => known.type === subject.type);
    if (identity !== showing) build(subject, type);
    showing = identity;
    restoreHalfTyped();
    rebuildIfChanged(settings, [identity, state.locks, subject.settings, subject.contents, subject.ports, subject.notes], () =>
      settingsForm(subject),
    );
    rebuildIfChanged(faultsPanel, [identity, state.locks, subject.settings], () => faultsForm(subject));
    rebuildIfChanged(footer, [identity, subject.actions], () => consoleForm(subject));
    if (state.readings) showReadings(state.readings);
  };
  on("subject", show);
  on("locks", () => {
    if (state.subject) show(state.subject);
  });
  refillForms = (): void => {
    for (const form of [settings, faultsPanel, footer]) builtFrom.delete(form);
    if (state.subject) show(state.subject);
  };
  onOpen(refillForms);
  on("readings", showReadings);
  onVisit(highlightStep);
  ignoreDoubleClicks(element("side"), ":is(.footer, .field, .inline, .list-row, .port) button, .mend");
  on("readOnly", (why) => document.body.classList.toggle("locked", Boolean(why)));
}
