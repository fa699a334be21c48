// What crosses between the page and the Go in wasm/. The types of the JSON are generated from wasm/page.

import type { Commands, Rect, RunResult } from "./generated";

export type * from "./generated";

/** Any command, with its arguments. */
export type Command = Commands[keyof Commands]["request"];

/** What the canvas's frame offers the page. */
export interface Engine {
  call(request: string): string;
  /** Asks for a frame to be painted. */
  wake(): void;
  /** Holds back every frame, or lets them come again. */
  suspendPainting(suspended: boolean): void;
  /** Passes the file for the next command that reads one. */
  passFile(file: Uint8Array): void;
}

/** What the page offers the canvas's frame. */
interface Page {
  /** The page asks for the module, which so need not wait for the frame to load. */
  module: Promise<WebAssembly.Module>;
  started(engine: Engine): void;
  update(sections: string): void;
  /** There is no WebGL, so the picture is SVG. */
  onNoWebGL(): void;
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
      runToEnd(): Promise<RunResult>;
      where(name: string): Rect | Promise<Rect>;
    };
  }
}
