// A database that lasts as long as the page, for a browser that forbids storage.

import type { Change, Database, Rows, Table } from "./rows";

export class MemoryDatabase implements Database {
  readonly #tables: { [T in Table]: Map<string, Rows[T]> } = {
    drafts: new Map(),
    versions: new Map(),
    sessions: new Map(),
    unsent: new Map(),
    blobs: new Map(),
    blobUses: new Map(),
    unsentBlobs: new Map(),
  };

  async get<T extends Table>(table: T, id: string): Promise<Rows[T] | undefined> {
    return this.#tables[table].get(id);
  }

  async list<T extends Table>(table: T, prefix = ""): Promise<Rows[T][]> {
    return this.#ids(table, prefix).flatMap((id) => this.#tables[table].get(id) ?? []);
  }

  async ids(table: Table, prefix = ""): Promise<string[]> {
    return this.#ids(table, prefix);
  }

  async write(...changes: Change[]): Promise<void> {
    for (const change of changes) {
      const rows: Map<string, Rows[Table]> = this.#tables[change.table];
      if ("put" in change) rows.set(change.put.id, change.put);
      else rows.delete(change.remove);
    }
  }

  update<T extends Table>(table: T, id: string, decide: (row: Rows[T] | undefined) => Change[]): Promise<void> {
    return this.write(...decide(this.#tables[table].get(id)));
  }

  #ids(table: Table, prefix: string): string[] {
    return [...this.#tables[table].keys()].filter((id) => id.startsWith(prefix)).sort();
  }
}
