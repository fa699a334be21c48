// All that the open document needs of the page. Nothing in this folder touches the DOM but through it, so the model test
// runs the same code without a browser.

import type { Commands, Sections } from "../app/types";
import type { Store } from "./store";

export interface Surroundings {
  readonly store: Store;
  /** The latest of each of Go's sections. */
  readonly state: Partial<Sections>;
  call<Name extends keyof Commands>(command: { do: Name } & Commands[Name]["request"]): Commands[Name]["result"];
  /** The user's name and the page's build, for joining a session. */
  identity(): { name: string; build: string };
  /** Notes that outlast a reload. A duplicated tab gets a copy of them, so they are only ever hints. */
  recall(name: string): string | undefined;
  remember(name: string, value: string): void;
  /** Makes the address name the draft that the open bench has just become. */
  showDraftAddress(id: string): void;
  /** Tells the other tabs that this one has written a draft. */
  announceWrite(draft: string): void;
  /** Calls back after a time, unless the returned function is called first. */
  after(milliseconds: number, callback: () => void): () => void;
  /** Shows a message until it is dismissed. */
  warn(text: string): void;
}
