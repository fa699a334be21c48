// Writes one open document into its draft, and decides when a new version begins.

import { type Content, newID, versionID } from "./rows";
import type { Surroundings } from "./surroundings";

/** How long edits go on into one version, in milliseconds. */
const versionPeriod = 2 * 60 * 1000;
/** An edit that takes away this many letters leaves a version behind it. */
const largeDeletion = 40;

export const cannotStoreWork = "This browser will not store your work. Download the bench from the title's menu to keep it.";

function sizeOf({ source, unapplied }: Content): number {
  return (unapplied?.text ?? source).length;
}

function isSame(a: Content, b: Content): boolean {
  return a.source === b.source && a.unapplied?.text === b.unapplied?.text;
}

export class DraftWriter {
  readonly #page: Surroundings;
  #id: string | undefined;
  #stored: Content | undefined;
  #version: { id: string; began: number } | undefined;
  #lastTime = 0;

  /** stored is the content that needs no saving. Without an id, the first write makes a new draft. */
  constructor(page: Surroundings, stored?: Content, id?: string) {
    this.#page = page;
    this.#stored = stored;
    this.#id = id;
  }

  get id(): string | undefined {
    return this.#id;
  }

  /** Stores content if it has changed, and reports whether it had. */
  write(content: Content, note?: string): boolean {
    const before = this.#stored;
    if (before && isSame(before, content)) return false;
    const { store } = this.#page;
    const now = Math.max(Date.now(), this.#lastTime + 1); // Versions are ordered by time, so no two may tie.
    const shrinks = before !== undefined && sizeOf(before) - sizeOf(content) >= largeDeletion;
    const versionIsOld = this.#version !== undefined && now - this.#version.began > versionPeriod;
    if (shrinks || versionIsOld) this.endVersion();
    const beginsVersion = !this.#version;
    this.#id ??= newID();
    this.#version ??= { id: versionID(this.#id, now, newID()), began: now };
    this.#stored = content;
    this.#lastTime = now;
    const id = this.#id;
    store
      .writeDraft(id, { ...content, id: this.#version.id, updated: now }, note)
      .then(() => (beginsVersion ? store.pruneVersions(id) : undefined))
      .catch(() => this.#page.warn(cannotStoreWork));
    this.#page.announceWrite(id);
    return true;
  }

  /** Leaves what is stored as an earlier version, from the next write on. */
  endVersion(): void {
    this.#version = undefined;
  }

  /** Lets go of the draft, so that the next write makes another. With `forget`, even the same content is written. */
  release(forget: boolean): void {
    this.#id = this.#version = undefined;
    if (forget) this.#stored = undefined;
  }
}
