// The running line, an error's place, and breakpoints.

import { type EditorState, type Extension, type Range, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  type BlockInfo,
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutterLineClass,
  lineNumbers,
} from "@codemirror/view";
import type { EditorOptions, Marks } from "./surface";

export const setMarks = StateEffect.define<Marks>();

const marks = StateField.define<Marks>({
  create: () => ({ running: 0, wrong: 0, column: 0, message: "", breakpoints: [] }),
  update: (now, { effects }) => effects.findLast((effect) => effect.is(setMarks))?.value ?? now,
});

/** Where each marked line starts, with its class. */
function markedLines(state: EditorState): [number, string][] {
  const { running, wrong, breakpoints, lit = [] } = state.field(marks);
  const all: [number, string][] = [
    [running, "line-running"],
    [Math.min(wrong, state.doc.lines), "line-wrong"],
    ...lit.map((line): [number, string] => [line, "line-lit"]),
    ...breakpoints.map((line): [number, string] => [line, "line-break"]),
  ];
  return all.filter(([line]) => line > 0 && line <= state.doc.lines).map(([line, name]) => [state.doc.line(line).from, name]);
}

/** Underlines the word at the error's column, or without one its whole line. */
function underline(state: EditorState): Range<Decoration>[] {
  const { wrong, column, message } = state.field(marks);
  if (wrong < 1 || wrong > state.doc.lines) return [];
  const line = state.doc.line(wrong);
  const start = column ? [...line.text].slice(0, column - 1).join("").length : Math.max(line.text.search(/\S/), 0);
  const from = Math.max(Math.min(start, line.length - 1), 0);
  const length = column ? (/^(?:"[^"]*"|[\w.-]+|.)/u.exec(line.text.slice(from))?.[0].length ?? 0) : line.length - from;
  const wavy = Decoration.mark({ class: "wrong-place", attributes: { title: message } });
  return length ? [wavy.range(line.from + from, line.from + from + length)] : [];
}

function decorations(state: EditorState): DecorationSet {
  const lines = markedLines(state).map(([at, name]) => Decoration.line({ class: name }).range(at));
  return Decoration.set([...lines, ...underline(state)], true);
}

class ClassMarker extends GutterMarker {
  constructor(name: string) {
    super();
    this.elementClass = name;
  }
}

export const marking: Extension = [
  marks,
  EditorView.decorations.compute([marks, "doc"], decorations),
  gutterLineClass.compute([marks, "doc"], (state) =>
    RangeSet.of(
      markedLines(state).map(([at, name]) => new ClassMarker(name).range(at)),
      true,
    ),
  ),
];

/** The line numbers, where a click asks for a breakpoint. */
export function gutters(options: EditorOptions): Extension {
  if (!options.onBreakpoint) return lineNumbers();
  const mousedown = (view: EditorView, line: BlockInfo): boolean => {
    options.onBreakpoint?.(view.state.doc.lineAt(line.from).number);
    return true;
  };
  return [lineNumbers({ domEventHandlers: { mousedown } }), EditorView.editorAttributes.of({ class: "breakable" })];
}
