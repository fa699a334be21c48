// The JSON that crosses between the page and the Go in wasm/. Times are decimal strings of picoseconds.

export interface Point {
  x: number;
  y: number;
}

export interface Rect extends Point {
  width: number;
  height: number;
}

export interface Selection {
  part?: string;
  link?: string;
}

export interface Action extends Selection {
  at?: string;
  do: string;
  wire?: string;
  value?: string;
}

export interface Item {
  name: string;
  doc: string;
  fault?: boolean;
}

export interface Register extends Item {
  offset: number;
  bits: number;
  fields: (Item & { mask: number; values?: string[] })[];
}

export interface PartType {
  type: string;
  title: string;
  group: string;
  summary: string;
  registers: Register[];
  ports: Item[];
  actions: Item[];
  functions: Item[];
}

export interface Catalogue {
  parts: PartType[];
  examples: { name: string; title: string; summary: string; group: string }[];
  first: string;
  empty: string;
}

export interface Problem {
  message: string;
  line?: number;
  column?: number;
  part?: string;
  scriptLine?: number;
}

export interface Setting extends Item {
  kind: string;
  value: string;
  range: string;
  choices?: string[];
}

export interface Subject extends Selection {
  name: string;
  caption: string;
  type?: string;
  settings: Setting[];
  /** One with a value takes a text, of which that is an example. */
  buttons: (Item & { value?: string })[];
  wires?: string[];
  actions: { action: Action; when: string; text: string }[];
  notes: { note: number; when: string; text: string }[];
  ports?: { name: string; link?: string; fits?: string[] }[];
  memory?: boolean;
  writable?: boolean[];
  contents?: Entry[];
}

export interface Entry extends Selection {
  caption: string;
  selected?: boolean;
}

/** One link of an explanation, or one stop on a byte's way. */
export interface Step extends Selection {
  at: string;
  when: string;
  text: string;
  note?: string;
  tone?: string;
  future?: boolean;
  register?: string;
  line?: number;
  address?: number;
  wires?: string[];
}

export interface Readings {
  of: string;
  registers: { value: number; meaning?: string; flipped?: number; written?: Step }[];
  pins: { name: string; level: string; wire: string; connectors?: string }[];
}

export interface Memory {
  address: number;
  cells: { byte: number; written?: boolean; fresh?: boolean; unknown?: boolean }[];
  regions: { address: number; size: number }[];
}

export interface Row {
  at: string;
  when: string;
  who: string;
  text: string;
  note?: string;
  tone?: string;
  step?: Step;
  causes?: Step[];
  future?: boolean;
}

export interface Transfer {
  index: number;
  at: string;
  when: string;
  hex: string;
  text: string;
  label: string;
  mode?: string;
  dir?: string;
  what: string;
  end?: boolean;
}

export interface Share {
  label: string;
  time: string;
  percent: number;
  tone: string;
}

/** A moment and a way of looking at it. Times have their units, as in "2ms". */
export type View = Partial<Record<"at" | "from" | "to" | "a" | "b" | "speed" | "select" | "signals", string>>;

export interface Transport {
  clock: string;
  at: string;
  playing: boolean;
  speed: string;
  status: string;
  narration: { label: string; text: string; tone: string };
  cursor: string;
  notice: { serial: number; text: string };
  canUndo: boolean;
  canRedo: boolean;
  findings: number;
  failing: boolean;
  stalled: boolean;
  /** The percentage of a capture, while it is being read. */
  read: number;
  ended: boolean;
  cursors: [boolean, boolean];
  measured: string;
  row: string;
  tour: { notes: number; note: number; text?: string };
}

export interface Person {
  id: string;
  name: string;
  tone: string;
  canEdit: boolean;
  followed: boolean;
}

export interface Session {
  status: "connecting" | "live" | "offline" | "outdated" | "gone";
  can_edit: boolean;
  pending: number;
  refusal: string;
  refusals: number;
  opened: boolean;
  saved: string;
}

/** What Go tells the page. Each section comes only when it has changed. */
export interface Sections {
  transport: Transport;
  document: { title: string; source: string; captured: boolean };
  subject: Subject;
  readings: Readings;
  log: Row[];
  findings: Row[];
  transfers: { links: string[]; link: string; rows: Transfer[] };
  /** The index of the transfer at the playhead. */
  present: number;
  summary: { title: string; figures: [string, string][]; phases: Share[]; waits: Share[] };
  memory: Memory;
  outline: Entry[];
  scripts: { part: string; type: string; text: string }[];
  progress: Record<string, { line: number; problem?: Problem }>;
  breakpoints: { text: string; part?: string; line?: number }[];
  answer: { title: string; steps: Step[]; note?: string } | null;
  /** Why edits are refused, if they are. */
  readOnly: string;
  people: Person[];
  session: Session | null;
}

export interface CaptureOptions {
  bus?: string;
  map?: Record<string, string>;
  rate?: string;
}

/** A capture whose channels' names do not say enough. The likeliest bus is first. */
export interface Unmapped {
  channels: string[];
  drafts: { bus: string; wires: string[]; needed: string[]; guesses: Record<string, string>; doubts?: string[] }[];
}

export interface End {
  kind: "end";
  ns: number;
  status: string;
  hash?: string;
}

export type Command =
  | { do: "play" | "pause" | "toStart" | "toEnd" | "next" | "previous" | "warm" | "finish" }
  | { do: "undo" | "redo" | "delete" | "cancel" | "fit" | "fitWaves" | "catalogue" }
  | { do: "escape" | "approach" | "selectAll" | "copy" | "unmark" | "view" | "signals" | "recorded" }
  | { do: "why" | "whyStalled" | "followPresent" | "dismiss" }
  | { do: "seek" | "speed"; time: string }
  | { do: "zoom" | "zoomWaves" | "pageWaves"; factor: number }
  | { do: "row" | "edge" | "hit" | "calm"; on: boolean }
  /** On is for cursor B. */
  | { do: "mark"; on: boolean }
  | { do: "tour" | "unnote" | "transfers" | "memory"; n: number }
  | { do: "resize"; areas: { bench: Rect; waves: Rect; overview: Rect } }
  | { do: "press" | "move" | "release"; point: Point; shift?: boolean }
  | { do: "wheel" | "pinch"; point: Point; by: Point; factor?: number }
  | { do: "nudge"; by: Point }
  | ({ do: "select" | "toggle" | "list" } & Selection)
  | ({ do: "set"; name: string; text: string } & Selection)
  | { do: "grab" | "add" | "follow" | "rename" | "example" | "where" | "theme" | "unlink"; name: string }
  | { do: "link" | "figure"; name: string; text: string }
  | { do: "capture"; name: string; options: CaptureOptions }
  | { do: "record"; name: string; build: string }
  | { do: "script"; part: string; text: string }
  | { do: "act" | "unact"; action: Action }
  | { do: "visit"; step: Step }
  | { do: "followByte"; byte: Selection & { at: string; in?: number; n?: number } }
  /** On keeps playback within the view's range. */
  | { do: "setView"; view: View; on?: boolean }
  | { do: "find"; text: string; on: boolean }
  | { do: "load" | "reopen" | "replace" | "restore" | "hold" | "lock" | "paste"; text: string }
  | { do: "setSignals" | "breakpoint" | "note" | "address"; text: string }
  | { do: "join"; text: string; name: string; build: string; saved: string }
  | { do: "show" | "unfold"; panels: string[] };

/** What the canvas's frame offers the page. */
export interface Engine {
  call(request: string): string;
  /** Asks for a frame to be painted. */
  wake(): void;
  /** Holds back every frame, or lets them come again. */
  rest(resting: boolean): void;
  /** Hands over the file for the next "capture" command. */
  hand(file: Uint8Array): void;
}

/** What the page offers the canvas's frame. */
export interface Page {
  started(engine: Engine): void;
  update(sections: string): void;
  /** There is no WebGL, so the picture is SVG. */
  blind(): void;
  /** Without a cause, the browser has only taken the WebGL context away. */
  stopped(why?: string): void;
}

declare global {
  interface Window {
    strobePage: Page;
    strobe: {
      ready: Promise<void>;
      load(text: string): Promise<void>;
      source(): string | Promise<string>;
      runToEnd(): Promise<End>;
      where(name: string): Rect | Promise<Rect>;
    };
  }
}
