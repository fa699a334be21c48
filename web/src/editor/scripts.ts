// Scripts as they are edited: in the dock, and in the inspector.

import { on, send, state } from "../app/core";
import { historyKey } from "../app/shortcuts";
import { isLocked } from "../learn/locks";
import { element, fill, h, tabs } from "../ui/dom";
import { Editor } from "./editor";

function renamed(names: Record<string, string> | undefined, part: string): string {
  return new Map(Object.entries(names ?? {})).get(part) ?? part;
}

/** An editor that shows one part's script at a time, with its running line, its error and its breakpoints. */
export class ScriptEditor {
  readonly #editor = new Editor({
    label: "Script",
    language: "starlark",
    onInput: (text: string): void => {
      if (!send({ do: "script", part: this.#part, text })) this.#showText();
    },
    onBreakpoint: (line: number): void => void send({ do: "breakpoint", text: `${this.#part}:${line}` }),
  });
  readonly root = this.#editor.root;
  #part = "";

  constructor() {
    // The editor's own undo would take back other people's typing too.
    this.root.addEventListener("keydown", (event) => {
      const command = historyKey(event);
      if (!command) return;
      event.preventDefault();
      send(command);
    });
    // Someone else took the name first. The typing must go on in the user's own part.
    on("renamed", ({ names }) => {
      this.#part = renamed(names, this.#part);
    });
    on("scripts", () => this.#showText());
    on("progress", () => this.#showMarks());
    on("breakpoints", () => this.#showMarks());
    on("answer", () => this.#showMarks());
    on("readOnly", () => this.#showLock());
    on("locks", () => this.#showLock());
  }

  get focused(): boolean {
    return this.#editor.focused;
  }

  focus(): void {
    this.#editor.focus();
  }

  show(part: string, line?: number): void {
    if (part !== this.#part) {
      this.#part = part;
      this.#editor.text = "";
      this.#showText();
      this.#editor.reveal(state.progress?.[part]?.line || 1);
    }
    if (line) this.#editor.reveal(line);
  }

  #showLock(): void {
    this.#editor.readOnly = Boolean(state.readOnly) || isLocked({ part: this.#part }, "script");
  }

  #showText(): void {
    this.#showLock();
    const script = state.scripts?.find(({ part }) => part === this.#part);
    this.#editor.partType = script?.type;
    this.#editor.text = script?.text ?? "";
    this.#showMarks();
  }

  #showMarks(): void {
    const { line = 0, problem } = state.progress?.[this.#part] ?? {};
    this.#editor.markRunning(problem?.scriptLine === line ? 0 : line);
    this.#editor.showProblem(problem?.scriptLine ?? 0, problem?.message ?? "");
    this.#editor.highlight(state.answer?.steps.flatMap((step) => (step.part === this.#part ? (step.line ?? []) : [])) ?? []);
    this.#editor.markBreakpoints(
      state.breakpoints?.flatMap((point) => (point.part === this.#part ? (point.line ?? []) : [])) ?? [],
    );
  }
}

export function setUpScripts(): void {
  const editor = new ScriptEditor();
  const bar = h("div", { role: "tablist", ariaLabel: "Parts with a script", className: "script-tabs" });
  const none = h("p", { className: "hint" }, "No part on the bench runs a script.");
  fill(element("scripts"), bar, editor.root, none);
  let names: string[] = [];
  let shown = "";
  let choose: (name: string) => void = () => {};
  on("renamed", (change) => {
    shown = renamed(change.names, shown);
  });
  on("scripts", (scripts) => {
    const now = scripts.map(({ part }) => part);
    none.hidden = now.length > 0;
    bar.hidden = editor.root.hidden = now.length === 0;
    if (now.join() === names.join()) return;
    names = now;
    choose = tabs(bar, Object.fromEntries(names.map((name) => [name, name])), (name) => {
      shown = name;
      editor.show(name);
    });
    choose(names.includes(shown) ? shown : (names[0] ?? ""));
  });
  on("subject", ({ part = "" }) => {
    if (names.includes(part) && !editor.focused) choose(part);
  });
}
