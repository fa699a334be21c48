// The wiring editor: a pin of the board for each wire of its connector, or a preset.

import { call, on } from "../app/core";
import type { Entries } from "../app/generated";
import type { Setting, Subject } from "../app/types";
import { h, messageOf, refill, setText } from "../ui/dom";
import { addInspectorTab } from "./inspector";

/** Pins that any number of wires may share. */
const supplies = ["GND", "5V"];

function wiringOf(subject: Subject): Setting | undefined {
  return subject.settings.find(({ table }) => table);
}

/** Reads "{DAV: D11, DIO1: A0}", or the name of a preset. */
function pinsOf(value: string, { presets }: Entries): Map<string, string> {
  const mapping = presets.find(({ name }) => name === value)?.mapping ?? value;
  return new Map([...mapping.matchAll(/(\w+): (\w+)/g)].map(([, wire = "", pin = ""]) => [wire, pin]));
}

function option(value: string, label: string, chosen: string): HTMLOptionElement {
  return h("option", { value, selected: value === chosen }, label);
}

function labelled(name: string, control: HTMLElement): HTMLElement {
  return h("label", {}, h("span", {}, name), control);
}

/** A wire's menu of pins. Choosing a pin that another wire has swaps the two. */
function wireRow(wire: string, pins: Map<string, string>, table: Entries, set: (text: string) => void): HTMLElement {
  const own = pins.get(wire) ?? "";
  const holder = (pin: string): string | undefined =>
    supplies.includes(pin) || pin === own ? undefined : [...pins].find(([, other]) => other === pin)?.[0];
  const options = table.values.map((pin) => option(pin, holder(pin) ? `${pin} (swap with ${holder(pin)})` : pin, own));
  const select = h("select", { name: wire }, option("", "none", own), ...options);
  select.onchange = (): void => {
    const next = new Map(pins).set(wire, select.value);
    const other = holder(select.value);
    if (other) next.set(other, own);
    set(`{${table.keys.flatMap((key) => (next.get(key) ? [`${key}: ${next.get(key)}`] : [])).join(", ")}}`);
  };
  return labelled(wire.replace("LogicHigh", " high").replace("Peripheral", "Periph."), select);
}

function form(subject: Subject, { name, value }: Setting, table: Entries): HTMLElement[] {
  const error = h("p", { className: "error", role: "alert" });
  const set = (text: string): void => {
    try {
      call({ do: "set", part: subject.part, name, text });
    } catch (refusal) {
      setText(error, messageOf(refusal));
    }
  };
  const presets = table.presets.map((preset) => option(preset.name, preset.name, value));
  const custom = value.includes(":") && option(value, "your own", value);
  const preset = h("select", { name: "preset" }, option("{}", "no wires", value), ...presets, custom);
  preset.onchange = (): void => set(preset.value);
  const pins = pinsOf(value, table);
  const doc = table.presets.find((each) => each.name === value)?.doc ?? "Choose a preset, or a pin for each wire";
  return [
    labelled("Preset", preset),
    h("p", { className: "doc" }, `${doc}.`),
    error,
    h("div", { className: "wires" }, ...table.keys.map((wire) => wireRow(wire, pins, table, set))),
  ];
}

export function setUpWiring(): void {
  const panel = h("div", { id: "wiring", className: "panel" });
  addInspectorTab({ name: "wiring", panel, label: (subject) => Boolean(wiringOf(subject)) && "Wiring" });
  on("subject", (subject) => {
    const wiring = wiringOf(subject);
    if (wiring?.table) refill(panel, ...form(subject, wiring, wiring.table));
  });
}
