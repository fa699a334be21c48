// A processor's memory in hex.

import { call, on, send, state } from "../app/core";
import type { Memory } from "../app/types";
import { addArrowKeyFocus, button, classNames, fill, h, hex, inlineForm, refill } from "../ui/dom";
import { keepHalfTyped } from "./half-typed";

const perRow = 8;
const inMemory = 2; // part.Memory.

const dump = h("div", { className: "dump" });
let highlightedAddress = -1;

/** Shows the page with an address, or for -1 the first that is written. */
export function showAddress(address: number): void {
  highlightedAddress = address;
  send({ do: "showMemory", address });
  showCells();
}

/** The addresses of the selected part at which the followed byte has been. */
export function followedAddresses(): number[] {
  return state.answer?.steps.flatMap(({ part, address }) => (part === state.subject?.part ? (address ?? []) : [])) ?? [];
}

function showCells(): void {
  if (state.memory) refill(dump, ...rowsOf(state.memory));
}

function asLetter(byte: number): string {
  const letter = String.fromCharCode(byte);
  return letter >= " " && letter <= "~" ? letter : "·";
}

function rowsOf({ address, cells }: Memory): HTMLElement[] {
  const lit = [highlightedAddress, ...followedAddresses()];
  return Array.from({ length: cells.length / perRow }, (_, row) => {
    const first = address + row * perRow;
    const rowCells = cells.slice(row * perRow, (row + 1) * perRow);
    const bytes = rowCells.map(({ byte, written, fresh, unknown }, i) => {
      const follow = (): boolean =>
        send({
          do: "followByte",
          byte: { part: state.subject?.part, at: state.transport?.at ?? "0", in: inMemory, n: first + i },
        });
      const className = classNames("byte", !written && "blank", fresh && "fresh", lit.includes(first + i) && "highlighted");
      const knownText = written ? hex(byte, 2) : "··";
      const text = unknown ? "??" : knownText;
      const isFirstCell = row === 0 && i === 0;
      return button(text, follow, { className, tabIndex: isFirstCell ? 0 : -1, ariaLabel: `${text} at ${hex(first + i, 6)}` });
    });
    const letters = rowCells.map(({ byte, written }) => (written ? asLetter(byte) : "·"));
    return h("div", {}, h("span", {}, hex(first, 6)), ...bytes, h("span", {}, letters.join("")));
  });
}

export function memoryPanel(): HTMLElement {
  const input = h("input", { name: "address", placeholder: "Address, in hex", ariaLabel: "Address" });
  const goTo = inlineForm(input, "Go", (text) => showAddress(call({ do: "parseAddress", text })));
  keepHalfTyped(goTo, "part");
  const turnPage = (pages: number): void =>
    showAddress(Math.max((state.memory?.address ?? 0) + pages * (state.memory?.cells.length ?? 0), 0));
  const tools = h(
    "div",
    { className: "tools" },
    goTo,
    button("‹", () => turnPage(-1), { ariaLabel: "Lower addresses" }),
    button("›", () => turnPage(1), { ariaLabel: "Higher addresses" }),
  );
  const regions = h("div");
  addArrowKeyFocus(dump, perRow);
  let followed: number | undefined;
  on("answer", () => {
    const [address] = followedAddresses();
    if (address === followed) return;
    followed = address;
    if (address !== undefined) send({ do: "showMemory", address });
    showCells();
  });
  on("memory", (memory) => {
    showCells();
    const key = JSON.stringify(memory.regions);
    if (regions.dataset.shows === key) return;
    regions.dataset.shows = key;
    const places = memory.regions.map(({ address, size }) =>
      button(`${hex(address, 6)}–${hex(address + size - 1, 6)}`, () => showAddress(address), { className: "quiet name" }),
    );
    fill(regions, h("h3", {}, places.length ? "Written in this run" : "Nothing is written in this run"), ...places);
  });
  return h("div", { className: "panel" }, tools, dump, regions);
}
