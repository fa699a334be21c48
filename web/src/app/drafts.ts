// Benches kept in the browser. Each is one item of localStorage, in a format with a version.

const prefix = "strobe.draft.";
const version = 1;

export interface Draft {
  version: number;
  title: string;
  source: string;
  /** When it was last changed, in milliseconds since 1970. */
  updated: number;
}

/** Runs f, and returns undefined if the browser forbids storage or has no room. */
export function tryStorage<T>(f: () => T): T | undefined {
  try {
    return f();
  } catch {
    return undefined;
  }
}

export function newID(): string {
  return [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The names in localStorage that have a prefix. There are none where storage is forbidden. */
export function storedNames(start: string): string[] {
  return tryStorage(() => Object.keys(localStorage).filter((key) => key.startsWith(start))) ?? [];
}

export function readDraft(id: string): Draft | undefined {
  const draft: Draft | undefined = tryStorage(() => JSON.parse(localStorage.getItem(prefix + id) ?? "null"));
  return draft?.version === version && typeof draft.source === "string" ? draft : undefined;
}

/** Throws if the browser has no room, or forbids storage. */
export function writeDraft(id: string, title: string, source: string): void {
  const draft: Draft = { version, title, source, updated: Date.now() };
  localStorage.setItem(prefix + id, JSON.stringify(draft));
}

export function deleteDraft(id: string): void {
  localStorage.removeItem(prefix + id);
}

/** The drafts, newest first. */
export function listDrafts(): (Draft & { id: string })[] {
  return storedNames(prefix)
    .flatMap((key) => {
      const id = key.slice(prefix.length);
      const draft = readDraft(id);
      return draft ? [{ ...draft, id }] : [];
    })
    .sort((a, b) => b.updated - a.updated);
}

/** Calls back when another tab writes a draft. */
export function onForeignWrite(listener: (id: string) => void): void {
  window.addEventListener("storage", ({ key }) => {
    if (key?.startsWith(prefix)) listener(key.slice(prefix.length));
  });
}
