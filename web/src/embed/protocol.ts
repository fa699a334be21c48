// What an embed and the page in its frame say to each other.
//
// The frame greets its parent, which checks who sent that and answers with a MessagePort. The frame checks in turn
// that the answer is its parent's. All else goes through the port, which no other script can write to.

import type { Rect, RunResult, View } from "../app/types";

export type Theme = "light" | "dark";

/** What a frame posts to its parent: that its script runs, and then that the simulator does or does not. */
export interface Greeting {
  strobe: "loading" | "hello" | "failed";
  why?: string;
}

export interface Settings extends View {
  example?: string;
  text?: string;
  session?: string;
  /** The reader's own text, which takes the place of those. */
  copy?: string;
  panels: string[];
  /** The height of the waveforms and lists, in pixels. */
  dock: number;
  theme: Theme;
  loop: boolean;
  editable: boolean;
}

export interface Calls {
  open(settings: Settings): Promise<void>;
  theme(theme: Theme): void;
  play(): void;
  pause(): void;
  show(view: View): Promise<void>;
  load(text: string): void;
  source(): string;
  runToEnd(): Promise<RunResult>;
  where(name: string): Rect | Promise<Rect>;
}

/** Each becomes a DOM event on the element, named "strobe-" and its key. */
export interface Events {
  play: { ns: number };
  pause: { ns: number };
  time: { ns: number; label: string; text: string };
  end: { ns: number; status: string };
  /** own is true once the bench is the reader's copy. */
  change: { source: string; title: string; own: boolean };
  select: { name: string };
  error: { message: string };
}

export interface Request {
  id: number;
  name: keyof Calls;
  argument?: unknown;
}

export type FrameEvent = { [K in keyof Events]: { event: K; detail: Events[K] } }[keyof Events];

export type Message = FrameEvent | { id: number; result?: unknown; error?: string };

export const defaultPanels = ["bench", "narration", "waves"];
export const dockPanels = ["waves", "transfers", "processor", "scripts", "breakpoints", "findings", "log", "source"];
export const allPanels = ["bench", "narration", ...dockPanels, "inspector", "palette"];

/** How many embeds of a page may run at once. Each takes a few hundred megabytes, and a WebGL context. */
export const maxInstances = 3;
