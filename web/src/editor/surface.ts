// What the plain text area and CodeMirror have in common.

import type { Item } from "../app/types";

export interface EditorOptions {
  label: string;
  language: "starlark" | "yaml";
  onInput(text: string): void;
  /** Asks for a line's breakpoint to be set or cleared. Without it there is no gutter for them. */
  onBreakpoint?(line: number): void;
  partType?: string;
}

/** What completion needs of a type of part. */
export interface PartWords {
  type: string;
  ports?: Item[];
  actions?: Item[];
  functions?: Item[];
}

/** Lines and columns count from 1, and 0 is none. */
export interface Marks {
  running: number;
  wrong: number;
  column: number;
  message: string;
  breakpoints: number[];
  /** The lines that an answer is about. */
  lit?: number[];
}

/** The selection, and the line at the top of the view. */
export interface Place {
  anchor: number;
  head: number;
  top: number;
}

export interface Surface {
  readonly root: HTMLElement;
  readonly place: Place;
  text: string;
  lock(readOnly: boolean): void;
  focus(): void;
  /** Empties the editor's own undo. */
  forgetHistory(): void;
  mark(marks: Marks): void;
  reveal(line: number): void;
}

export const leavingHint = "Tab indents. Press Escape and then Tab to leave.";

/** Brings a line into view. scrollIntoView would also scroll what is around the editor. */
export function scrollTo(scroller: HTMLElement, top: number, height: number): void {
  if (top < scroller.scrollTop || top + 2 * height > scroller.scrollTop + scroller.clientHeight) {
    scroller.scrollTop = top - scroller.clientHeight / 3;
  }
}
