// Completion, and the same docs for the word under the pointer.

import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { h } from "../ui/dom";
import { benchWords, valueAt } from "./bench-words";
import { type Script, scriptWords } from "./script-words";
import type { EditorOptions } from "./surface";
import type { Vocabulary } from "./vocabulary";
import { outline } from "./yaml-outline";

/** Stands at the caret while a bench is read, so that there is a word there even before one is typed. */
const caret = "\0";

interface Offer {
  from: number;
  to: number;
  options: Completion[];
}

function wordAt(state: EditorState, at: number, letters: string): { from: number; to: number } {
  const line = state.doc.lineAt(at);
  const before = line.text.slice(0, at - line.from).slice(-80);
  const after = line.text.slice(at - line.from);
  const length = (pattern: string, text: string): number => new RegExp(pattern, "u").exec(text)?.[0].length ?? 0;
  return { from: at - length(`[${letters}]*$`, before), to: at + length(`^[${letters}]*`, after) };
}

export function assistance(editor: EditorOptions, vocabulary: Vocabulary): { complete: CompletionSource; hover: Extension } {
  function inScript(state: EditorState, at: number, script: Script): Offer {
    const inModuleName = /load\(\s*["'][\w.-]*$/.test(state.sliceDoc(state.doc.lineAt(at).from, at));
    const word = wordAt(state, at, inModuleName ? "\\w.-" : "\\w");
    const isNumber = /^\d/.test(state.sliceDoc(word.from, at));
    return { ...word, options: isNumber ? [] : scriptWords(vocabulary, script, word.from - script.from) };
  }

  function offer(state: EditorState, at: number, all: boolean): Offer {
    const text = state.doc.toString();
    if (editor.language === "starlark") return inScript(state, at, { text, from: 0, partType: editor.partType });
    const words = outline(text.slice(0, at) + caret + text.slice(at));
    const here = words.find((word) => word.text.includes(caret));
    if (here?.role === "block" && here.path.at(-1) === "script") {
      const partType = valueAt(words, ...here.path.slice(0, -1), "type");
      return inScript(state, at, { text: here.text.replace(caret, ""), from: here.from, partType });
    }
    return { ...wordAt(state, at, "\\p{L}\\p{N}_.-"), options: here ? benchWords(vocabulary, words, here, all) : [] };
  }

  const complete: CompletionSource = (context) => {
    if (context.state.readOnly || !(context.explicit || context.matchBefore(/[\p{L}\p{N}_."-]/u))) return null;
    const { from, options } = offer(context.state, context.pos, false);
    const typed = context.state.sliceDoc(from, context.pos);
    if (context.explicit) return { from, options };
    // Enter takes what is offered, so nothing is offered for a word that is whole, or that is only loosely like one.
    const whole = options.some(({ label, apply }) => label === typed && !apply);
    const inOpenLoad = /load\((?:\s*"[^"]*"\s*,)*\s*"$/.test(context.state.sliceDoc(context.state.doc.lineAt(from).from, from));
    const fewestLetters = editor.language === "yaml" ? 1 : 2;
    const tooShort = typed.length < fewestLetters && !inOpenLoad;
    if (whole || tooShort) return null;
    return { from, options: options.filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase())) };
  };

  const hover = hoverTooltip(({ state }, at) => {
    const { from, to, options } = offer(state, at, true);
    const info = options.find(({ label }) => label === state.sliceDoc(from, to))?.info;
    if (typeof info !== "string") return null;
    return { pos: from, end: to, above: true, create: () => ({ dom: h("div", { className: "code-doc" }, info) }) };
  });
  return { complete, hover };
}
