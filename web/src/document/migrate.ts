// Moves what the first release kept in localStorage into the database.

import { storedItems, tryStorage } from "./local-storage";
import { type Change, type Database, versionID } from "./rows";

const draftPrefix = "strobe.draft.";
const unsentPrefix = "strobe.pending.";

interface DraftVersion1 {
  version: number;
  title: string;
  source: string;
  updated: number;
}

/** Reports whether the draft could be read. */
async function migrateDraft(database: Database, id: string, text: string): Promise<boolean> {
  const old: DraftVersion1 | undefined = tryStorage(() => JSON.parse(text));
  if (old?.version !== 1 || typeof old.source !== "string") return false;
  const title = String(old.title ?? "");
  const updated = Number(old.updated) || 0;
  const version = versionID(id, updated, "1");
  await database.update("drafts", id, (draft) => {
    const changes: Change[] = [{ table: "versions", put: { id: version, title, source: old.source, updated } }];
    if (!draft || draft.updated < updated) changes.push({ table: "drafts", put: { id, title, updated, version } });
    return changes;
  });
  return true;
}

/**
 * An item is removed only once the database has it, and only with `remove`. One that cannot be read stays. This may be
 * run at any time, since a tab of the first release may still be open and writing.
 */
export async function migrate(database: Database, remove: boolean): Promise<void> {
  const removeIfUnchanged = (name: string, text: string): void => {
    if (remove && localStorage.getItem(name) === text) localStorage.removeItem(name);
  };
  for (const [name, text] of storedItems(draftPrefix)) {
    if (await migrateDraft(database, name.slice(draftPrefix.length), text)) removeIfUnchanged(name, text);
  }
  for (const [name, saved] of storedItems(unsentPrefix)) {
    const id = name.slice(unsentPrefix.length).replace(".", "/");
    await database.write({ table: "unsent", put: { id, saved, updated: Date.now() } });
    removeIfUnchanged(name, saved);
  }
}
