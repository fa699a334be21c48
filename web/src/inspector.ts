// The panel about what is selected.

import { on, send, state } from "./core";
import { button, type Child, element, fill, h, tabs } from "./dom";
import { Editor } from "./editor";
import { showPins, showRegisters } from "./registers";
import { buttons, form } from "./settings";
import { historyKey } from "./transport";
import type { PartType, Readings, Subject } from "./types";

const inspector = element("inspector");
const registers = h("div", { className: "panel" });
const pins = h("div", { className: "panel" });
const settings = h("div", { className: "panel" });
const footer = h("div", { className: "footer" });

const editor = new Editor("Script", (text) => {
  const { part, script } = state.subject ?? {};
  if (part && !send({ do: "script", part, text })) editor.text = script ?? "";
});
const widen = button("Wider", () => setWide(!inspector.classList.contains("wide")), { className: "quiet widen" });
const script = h("div", { className: "panel script" }, editor.root);
const panels: Record<string, HTMLElement> = { script, registers, pins, settings };

let showValues: (readings: Readings) => void = () => {};
let preferred = "script";

function setWide(wide: boolean): void {
  inspector.classList.toggle("wide", wide);
  widen.textContent = wide ? "Narrower" : "Wider";
}

function build(subject: Subject, type: PartType | undefined): void {
  const labels: Record<string, Child> = {};
  if (subject.script !== undefined) labels.script = "Script";
  if (type?.registers.length) labels.registers = "Registers";
  if (type || subject.wires) labels.pins = type ? "Pins" : "Wires";
  labels.settings = "Settings";

  const bar = h("div", { role: "tablist", className: "tabs" });
  const remove =
    (subject.part ?? subject.link) !== undefined && button("Delete", () => send({ do: "delete" }), { className: "quiet" });
  const heading = h(
    "div",
    { className: "heading" },
    h("h2", {}, subject.name),
    h("span", { className: "meaning" }, subject.caption),
    widen,
    remove,
  );
  fill(inspector, heading, bar, ...Object.values(panels), footer);
  showValues = showRegisters(registers, type?.registers ?? []);

  const choose = tabs(bar, labels, (name) => {
    for (const [key, panel] of Object.entries(panels)) panel.hidden = key !== name;
    widen.hidden = name !== "script" && !inspector.classList.contains("wide");
  });
  bar.onclick = (event: MouseEvent): void => {
    preferred = (event.target as HTMLElement).dataset.tab ?? preferred;
  };
  choose(
    [preferred, "script", "registers", subject.wires ? "pins" : "settings", "settings"].find((name) => name in labels) ??
      "settings",
  );
}

/** Renews a form if what it shows has changed, and keeps the keyboard in the same field. */
function renew(panel: HTMLElement, shows: unknown, content: () => Child[]): void {
  const key = JSON.stringify(shows);
  if (panel.dataset.shows === key) return;
  panel.dataset.shows = key;
  // After the present event, so that a Tab that caused it has moved the focus.
  setTimeout(() => {
    const controls = (): HTMLElement[] => [...panel.querySelectorAll<HTMLElement>("input, select, button")];
    const focused = controls().indexOf(document.activeElement as HTMLElement);
    const wire = footer.querySelector("select")?.value;
    fill(panel, ...content());
    const select = footer.querySelector("select");
    if (select && wire) select.value = wire;
    controls()[focused]?.focus();
  });
}

function showReadings(readings: Readings): void {
  if (readings.of !== (state.subject?.part ?? state.subject?.link ?? "")) return;
  showValues(readings);
  showPins(pins, readings);
  editor.mark(readings.problem?.scriptLine ?? readings.line, readings.problem?.message);
}

export function setUpInspector(types: PartType[]): void {
  // The text area's own undo would take back other people's typing too.
  editor.area.addEventListener("keydown", (event) => {
    const command = historyKey(event);
    if (!command) return;
    event.preventDefault();
    send(command);
  });
  let showing: string | undefined;
  on("subject", (subject) => {
    const identity = JSON.stringify([subject.part, subject.link, subject.type]);
    if (identity !== showing) {
      build(
        subject,
        types.find(({ type }) => type === subject.type),
      );
      editor.area.scrollTo(0, 0);
    }
    showing = identity;
    editor.text = subject.script ?? "";
    renew(settings, [identity, subject.settings, subject.contents], () => form(subject));
    renew(footer, [identity, subject.actions], () => buttons(subject));
    if (state.readings) showReadings(state.readings);
  });
  on("readings", showReadings);
  on("session", (session) => {
    editor.area.readOnly = session !== null && !session.can_edit;
  });
}
