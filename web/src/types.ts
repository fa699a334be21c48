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
}

export interface Catalogue {
  parts: PartType[];
  examples: { name: string; title: string }[];
  first: string;
  empty: string;
}

export interface Problem {
  message: string;
  line?: number;
  column?: number;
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
  script?: string;
  contents?: (Selection & { caption: string })[];
}

export interface Readings {
  of: string;
  registers: { value: number; meaning?: string; changed?: boolean }[];
  pins: { name: string; level: string; wire: string; connectors?: string }[];
  line: number;
  problem?: Problem;
}

export interface Row {
  at: string;
  when: string;
  who: string;
  text: string;
  note?: string;
  tone?: string;
  part?: string;
  future?: boolean;
}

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
  document: { title: string; source: string };
  subject: Subject;
  readings: Readings;
  log: Row[];
  findings: Row[];
  transfers: Row[];
  people: Person[];
  session: Session | null;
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
  | { do: "seek" | "speed"; time: string }
  | { do: "zoom" | "zoomWaves"; factor: number }
  | { do: "resize"; areas: { bench: Rect; waves: Rect; overview: Rect } }
  | { do: "press" | "move" | "release"; point: Point; shift?: boolean }
  | { do: "wheel"; point: Point; by: Point }
  | ({ do: "select" } & Selection)
  | ({ do: "set"; name: string; text: string } & Selection)
  | { do: "grab" | "add" | "follow" | "rename" | "example" | "where"; name: string }
  | { do: "script"; part: string; text: string }
  | { do: "act" | "unact"; action: Action }
  | { do: "load" | "reopen" | "replace" | "restore" | "hold"; text: string }
  | { do: "join"; text: string; name: string; build: string; saved: string }
  | { do: "show"; panels: string[] };

/** What the canvas's frame offers the page. */
export interface Engine {
  call(request: string): string;
  /** Asks for a frame to be painted. */
  wake(): void;
}

/** What the page offers the canvas's frame. */
export interface Page {
  started(engine: Engine): void;
  update(sections: string): void;
  /** There is no picture, though benches still run. */
  blind(why: string): void;
  stopped(why: string): void;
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
