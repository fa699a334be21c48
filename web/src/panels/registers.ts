// The inspector's table of registers, with their named bits, and its table of pins.

import { call, send } from "../app/core";
import type { Reading, Readings, Register, Subject } from "../app/types";
import { button, fill, h, hex, inlineForm, setText, typeInto, withoutCode } from "../ui/dom";
import { visit } from "./answers";
import { keepHalfTyped } from "./half-typed";

const letterWidth = 7.2; // Pixels, in a register's name.

interface RegisterRow {
  root: HTMLElement;
  show(reading: Reading): void;
}

/** Bare digits are hex, as the table shows them, unless they are plainly binary. */
function withHexPrefix(text: string): string {
  const isBareHex = /^[\da-f]+$/i.test(text) && !/^0b[01]{3,}$/i.test(text);
  return isBareHex ? `0x${text}` : text;
}

function lowestBit(mask: number): number {
  return mask & -mask;
}

/** Adds one to a field of a register's value. The field wraps round, and the other bits stay. */
function incrementField(value: number, mask: number): number {
  return (value & ~mask) | (((value & mask) + lowestBit(mask)) & mask);
}

function registerRow(register: Register, part: string | undefined, writable: boolean, open: boolean): RegisterRow {
  let now: Reading = { value: 0 };
  let filled = false; // A closed row is filled once, so that its contents do not jump as it opens.
  const value = h("span", { className: "value" });
  const meaning = h("span", { className: "meaning" });
  const about = `${withoutCode(register.doc)}, at offset 0x${hex(register.offset, 2)}.`;
  const caption = h("p", { className: "caption" }, about);
  const cells = register.fields.map((field) => {
    const cell = button("", () => {}, { className: "bit", title: withoutCode(field.doc) });
    cell.onpointerenter = cell.onfocus = (): void => {
      setText(caption, `${field.name}: ${withoutCode(field.doc)}`);
    };
    // A press makes the value that has this field one higher, ready to be written.
    cell.onclick = (): void => {
      const base = /^0x[\da-f]+$/i.test(input.value) ? Number(input.value) : now.value;
      const next = incrementField(base, field.mask);
      typeInto(input, `0x${hex(next, register.bits / 4)}`);
    };
    return cell;
  });
  const bits = h("div", { className: "bits" }, ...cells);
  bits.onpointerleave = (): void => setText(caption, about);
  const writer = button("", () => now.written && visit(now.written), { className: "writer", title: "Go to this write" });
  const input = h("input", { name: register.name, ariaLabel: `A value to write to ${register.name}` });
  const write = inlineForm(input, "Write now", (text) => {
    const number = withHexPrefix(text || input.placeholder);
    call({ do: "act", action: { part, do: "write", value: `${register.name}=${number}` } });
    input.value = "";
  });
  keepHalfTyped(write, "part");
  const summary = h("summary", {}, h("span", { className: "name" }, register.name), value, meaning);
  const root = h("details", { className: "register", open }, summary, bits, writable && write, writer, caption);
  root.dataset.register = register.name;
  root.ontoggle = (): void => {
    const opened = [...(root.parentElement?.querySelectorAll<HTMLElement>("details[open]") ?? [])];
    send({ do: "openRegisters", names: opened.map(({ dataset }) => dataset.register ?? "") });
    show(now);
  };
  function show(reading: Reading): void {
    now = reading;
    const digits = register.bits / 4;
    const flipped = reading.flipped ?? 0;
    setText(value, hex(reading.value, digits));
    setText(meaning, reading.meaning ?? register.doc);
    summary.classList.toggle("changed", flipped !== 0);
    summary.title = flipped ? `Just changed from ${hex(reading.value ^ flipped, digits)}.` : "";
    if (!root.open && filled) return;
    filled = true;
    setText(writer, reading.written?.text ?? "");
    writer.hidden = !reading.written;
    input.placeholder = `0x${hex(reading.value, digits)}`;
    register.fields.forEach((field, i) => {
      const lowest = lowestBit(field.mask);
      const n = (reading.value & field.mask) / lowest;
      const cell = cells[i] as HTMLElement;
      setText(cell, field.mask === lowest ? field.name : `${field.name} = ${field.values?.[n] || n}`);
      cell.ariaLabel = `${field.name} is ${field.values?.[n] || n}`;
      cell.classList.toggle("on", n !== 0);
      cell.classList.toggle("flipped", (flipped & field.mask) !== 0);
      cell.classList.toggle("long", field.mask !== lowest || field.name.length > 9);
    });
  }
  return { root, show };
}

/** Fills a panel with a part's registers, and returns a function that shows their values. */
export function showRegisters(panel: HTMLElement, subject: Subject, registers: Register[]): (readings: Readings) => void {
  const first = registers.findIndex((register) => register.fields.length > 0);
  const rows = registers.map((register, i) => registerRow(register, subject.part, subject.writable?.[i] === true, i === first));
  const longestName = Math.max(...registers.map(({ name }) => name.length), 6);
  panel.style.setProperty("--name", `${longestName * letterWidth + 4}px`);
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
        h("span", { className: "value" }, pin.level),
        h("span", { className: "name" }, pin.name),
        h("span", { className: "meaning" }, pin.wire === pin.name ? "" : pin.wire),
        h("span", { className: "doc" }, pin.connectors),
      ),
    ),
  );
}
