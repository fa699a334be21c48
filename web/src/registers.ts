// The inspector's table of registers, with their named bits.

import { fill, h, setText } from "./dom";
import type { Readings, Register } from "./types";

type Reading = Readings["registers"][number];

function hex(value: number, bits: number): string {
  return value
    .toString(16)
    .toUpperCase()
    .padStart(bits / 4, "0");
}

function registerRow(register: Register, open: boolean): { root: HTMLElement; show(reading: Reading): void } {
  const value = h("span", { className: "value" });
  const meaning = h("span", { className: "meaning" });
  const about = `${register.doc}, at offset 0x${hex(register.offset, 8)}.`;
  const caption = h("p", { className: "caption" }, about);
  const cells = register.fields.map((field) => {
    const cell = h("span", { className: "bit", title: field.doc });
    cell.onpointerenter = (): void => setText(caption, `${field.name}: ${field.doc}`);
    return cell;
  });
  const bits = h("div", { className: "bits" }, ...cells);
  bits.onpointerleave = (): void => setText(caption, about);
  const summary = h("summary", {}, h("span", { className: "name" }, register.name), value, meaning);
  return {
    root: h("details", { className: "register", open }, summary, bits, caption),
    show(reading: Reading): void {
      setText(value, hex(reading.value, register.bits));
      setText(meaning, reading.meaning ?? register.doc);
      summary.classList.toggle("changed", reading.changed === true);
      register.fields.forEach((field, i) => {
        const lowest = field.mask & -field.mask;
        const n = (reading.value & field.mask) / lowest;
        const cell = cells[i] as HTMLElement;
        setText(cell, field.mask === lowest ? field.name : `${field.name} = ${field.values?.[n] || n}`);
        cell.classList.toggle("on", n !== 0);
        cell.classList.toggle("long", field.mask !== lowest || field.name.length > 9);
      });
    },
  };
}

/** Fills a panel with a type's registers, and returns a function that shows their values. */
export function showRegisters(panel: HTMLElement, registers: Register[]): (readings: Readings) => void {
  const first = registers.findIndex((register) => register.fields.length > 0);
  const rows = registers.map((register, i) => registerRow(register, i === first));
  fill(panel, ...rows.map((row) => row.root));
  return (readings) => {
    for (const [i, reading] of readings.registers.entries()) rows[i]?.show(reading);
  };
}

export function showPins(panel: HTMLElement, readings: Readings): void {
  fill(
    panel,
    readings.pins.some((pin) => pin.connectors) && h("p", { className: "caption legend" }, "Pins on connectors A · B · C"),
    ...readings.pins.map((pin) =>
      h(
        "div",
        { className: "pin" },
        h("span", { className: "name" }, pin.name),
        h("span", { className: "value" }, pin.level),
        h("span", { className: "meaning" }, pin.wire === pin.name ? "" : pin.wire),
        h("span", { className: "doc" }, pin.connectors),
      ),
    ),
  );
}
