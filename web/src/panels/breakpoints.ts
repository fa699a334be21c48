// The list of breakpoints, and searching for them.

import { call, on, send, state } from "../app/core";
import { benchAddress } from "../app/view-fragment";
import { tryStorage } from "../document/local-storage";
import { button, element, fill, h, inlineForm, refill, typeInto } from "../ui/dom";
import { keepHalfTyped } from "./half-typed";

const examples = ["Busy rises", "byte 0x41", "event 36", "command SPE", "pc:12", "finding"];

export function setUpBreakpoints(): void {
  const input = h("input", { name: "breakpoint", placeholder: "Busy rises", ariaLabel: "A new breakpoint" });
  const add = inlineForm(input, "Add", (text) => {
    if (!state.breakpoints?.some((point) => point.text === text)) call({ do: "breakpoint", text });
    input.value = "";
  });
  keepHalfTyped(add, "bench");
  const exampleButton = (text: string): HTMLElement => {
    const useExample = (): void => {
      typeInto(input, text);
      input.focus();
    };
    return button(text, useExample, { className: "quiet name" });
  };
  const list = h("div");
  fill(
    element("breakpoints"),
    h(
      "div",
      { className: "tools" },
      add,
      button("‹ Previous hit", () => send({ do: "seekBreakpoint", forward: false }), { title: "[" }),
      button("Next hit ›", () => send({ do: "seekBreakpoint", forward: true }), { title: "]" }),
    ),
    h(
      "p",
      { className: "hint" },
      "Playback stops at each breakpoint. Click a script's line number, or write one like",
      ...examples.map(exampleButton),
    ),
    list,
  );
  on("breakpoints", (points) => {
    const rows = points.map(({ text }) => {
      const remove = button("×", () => send({ do: "breakpoint", text }), { className: "quiet", ariaLabel: `Remove ${text}` });
      return h("div", { className: "list-row breakpoint" }, h("span", { className: "name" }, text), remove);
    });
    refill(list, ...rows);
  });
}

const storageKey = "strobe.breakpoints";

/** Sets the breakpoints that this tab had on this bench before a reload, and keeps them for the next. */
export function keepBreakpoints(): void {
  window.addEventListener("pagehide", () => {
    const kept = { version: 1, address: benchAddress(), texts: state.breakpoints?.map(({ text }) => text) ?? [] };
    tryStorage(() => sessionStorage.setItem(storageKey, JSON.stringify(kept)));
  });
  const texts = tryStorage((): string[] => {
    const kept = JSON.parse(sessionStorage.getItem(storageKey) ?? "{}");
    return kept.address === benchAddress() ? [...kept.texts] : [];
  });
  for (const text of texts ?? []) send({ do: "breakpoint", text });
}
