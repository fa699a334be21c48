// The work that this browser keeps: drafts with their versions, joined sessions with their unsent edits, and files.

import {
  type BlobUse,
  type Change,
  type Content,
  type Database,
  type Draft,
  type Joined,
  type Unsent,
  type Version,
  versionID,
} from "./rows";

const maxVersions = 100;
export const daysDeletedDraftsStay = 30;
const daysUnusedBlobsStay = 30;

const day = 24 * 60 * 60 * 1000;

/** A session as the menu lists it. */
export interface ListedSession extends Joined {
  session: string;
  hasUnsent: boolean;
}

function newestFirst<T extends { updated: number }>(rows: T[]): T[] {
  return rows.sort((a, b) => b.updated - a.updated);
}

/** A name for a text that is the same in every tab: its 64-bit FNV-1a hash. */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let i = 0; i < text.length; i++) hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(i))) * 0x100000001b3n);
  return hash.toString(16);
}

export class Store {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** The drafts, deleted ones too, newest first. */
  async drafts(): Promise<Draft[]> {
    return newestFirst(await this.#database.list("drafts"));
  }

  /** A draft's latest version. */
  async readDraft(id: string): Promise<Version | undefined> {
    const draft = await this.#database.get("drafts", id);
    return draft && this.#database.get("versions", draft.version);
  }

  /** A draft's versions, newest first. */
  async versions(draft: string): Promise<Version[]> {
    return (await this.#database.list("versions", `${draft}/`)).reverse();
  }

  /** Stores a version as a draft's latest. A draft that was deleted comes back. */
  writeDraft(id: string, version: Version, note?: string): Promise<void> {
    const draft: Draft = { id, title: version.title, updated: version.updated, version: version.id, note };
    return this.#database.write({ table: "versions", put: version }, { table: "drafts", put: draft });
  }

  /** Keeps a bench as a draft of its own, and only once however often it is asked for. */
  keepCopy(content: Content, note: string): Promise<void> {
    const id = hashOf(content.source);
    const updated = Date.now();
    const version = versionID(id, updated, "copy");
    const changes: Change[] = [
      { table: "versions", put: { ...content, id: version, updated } },
      { table: "drafts", put: { id, title: content.title, updated, version, note } },
    ];
    return this.#database.update("drafts", id, (draft) => (draft ? [] : changes));
  }

  /** Forgets the versions past the limit: the oldest, but for the first. */
  async pruneVersions(draft: string): Promise<void> {
    const surplus = (await this.#database.ids("versions", `${draft}/`)).slice(1, 1 - maxVersions);
    if (surplus.length > 0) await this.#remove("versions", surplus);
  }

  /** Deletes a draft in a way that can be taken back, or takes that back. */
  setDeleted(id: string, deleted: boolean): Promise<void> {
    return this.#database.update("drafts", id, (draft) =>
      draft ? [{ table: "drafts", put: { ...draft, deleted: deleted ? Date.now() : undefined } }] : [],
    );
  }

  /** Deletes a draft for good. */
  async eraseDraft(id: string): Promise<void> {
    await this.#remove("drafts", [id]);
    await this.#remove("versions", await this.#database.ids("versions", `${id}/`));
  }

  async eraseExpiredDrafts(): Promise<void> {
    for (const { id, deleted } of await this.drafts()) {
      if (deleted && Date.now() - deleted > daysDeletedDraftsStay * day) await this.eraseDraft(id);
    }
  }

  /** The sessions that have been joined, newest first, each by its best link. */
  async sessions(): Promise<ListedSession[]> {
    const unsent = await this.#database.ids("unsent");
    const rank = ({ ended, canEdit }: Joined): number => (ended ? 0 : 2) + (canEdit ? 1 : 0);
    const best = new Map<string, ListedSession>();
    for (const joined of newestFirst(await this.#database.list("sessions"))) {
      const [session = ""] = joined.id.split("/");
      const rival = best.get(session);
      if (rival && rank(rival) >= rank(joined)) continue;
      best.set(session, { ...joined, session, hasUnsent: unsent.some((id) => id.startsWith(`${session}/`)) });
    }
    return [...best.values()];
  }

  writeJoined(joined: Joined): Promise<void> {
    return this.#database.write({ table: "sessions", put: joined });
  }

  markEnded(id: string): Promise<void> {
    return this.#database.update("sessions", id, (row) => (row ? [{ table: "sessions", put: { ...row, ended: true } }] : []));
  }

  /** Forgets a session's links. Its unsent edits stay, for whoever opens a link again. */
  async forgetSession(session: string): Promise<void> {
    await this.#remove("sessions", await this.#database.ids("sessions", `${session}/`));
  }

  /** A session's records of unsent edits, newest first. */
  async unsent(session: string): Promise<Unsent[]> {
    return newestFirst(await this.#database.list("unsent", `${session}/`));
  }

  writeUnsent(record: Unsent): Promise<void> {
    return this.#database.write({ table: "unsent", put: record });
  }

  /** Deletes a record that the server has acknowledged, unless its tab has added to it since. */
  acknowledge({ id, saved }: Unsent): Promise<void> {
    return this.#database.update("unsent", id, (row) => (row?.saved === saved ? [{ table: "unsent", remove: id }] : []));
  }

  /** Keeps a file's content under its hash, and notes that it is in use. read is called only if the content is not kept yet. */
  async keepBlob(hash: string, read: () => Uint8Array | undefined): Promise<void> {
    await this.#noteBlobUse(hash); // First, so that no other tab erases the content after it has been seen here.
    const isKept = (await this.#database.ids("blobs", hash)).length > 0;
    const bytes = isKept ? undefined : read();
    if (bytes) await this.#database.write({ table: "blobs", put: { id: hash, bytes } });
  }

  async getBlob(hash: string): Promise<Uint8Array | undefined> {
    return (await this.#database.get("blobs", hash))?.bytes;
  }

  /** Notes whether a session may still lack a content. Until it has it, this browser's copy may be the only one. */
  setBlobUnsent(hash: string, session: string, unsent: boolean): Promise<void> {
    const id = `${hash}/${session}`;
    return this.#database.write(
      unsent ? { table: "unsentBlobs", put: { id, updated: Date.now() } } : { table: "unsentBlobs", remove: id },
    );
  }

  /**
   * Erases the contents that nothing stored names, and that no tab has used for a long time. The wait covers what only an
   * open tab knows of: its undo, and a bench that is not a draft yet.
   */
  async eraseUnusedBlobs(): Promise<void> {
    const isStale = ({ updated }: BlobUse): boolean => Date.now() - updated > daysUnusedBlobsStay * day;
    const stale = (await this.#database.list("blobUses")).filter(isStale).map(({ id }) => id);
    if (stale.length === 0) return;
    const needed = await this.#namedAmong(stale);
    for (const hash of stale) {
      const erasure: Change[] = [
        { table: "blobs", remove: hash },
        { table: "blobUses", remove: hash },
      ];
      if (needed.has(hash)) await this.#noteBlobUse(hash);
      else await this.#database.update("blobUses", hash, (use) => (use && isStale(use) ? erasure : []));
    }
  }

  /** Finds which of some hashes are named by a version of a draft, an unsent edit or an unsent content. */
  async #namedAmong(hashes: string[]): Promise<Set<string>> {
    const named = new Set<string>();
    for (const table of ["versions", "unsent", "unsentBlobs"] as const) {
      // Row by row, since all versions together may be large.
      for (const id of await this.#database.ids(table)) {
        const text = JSON.stringify((await this.#database.get(table, id)) ?? "").toLowerCase();
        for (const hash of hashes) if (text.includes(hash)) named.add(hash);
      }
    }
    return named;
  }

  #noteBlobUse(hash: string): Promise<void> {
    return this.#database.write({ table: "blobUses", put: { id: hash, updated: Date.now() } });
  }

  #remove(table: "drafts" | "versions" | "sessions", ids: string[]): Promise<void> {
    return this.#database.write(...ids.map((id) => ({ table, remove: id })));
  }
}
