// The browser's IndexedDB as a Database. The page is built without npm too, so it uses no library for this.

import { storedItems, tryStorage } from "./local-storage";
import { type Change, type Database, newID, type Rows, type Table, tables } from "./rows";

const name = "strobe";
const version = 2;
const journalPrefix = "strobe.journal.";

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });
}

function endOf(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = (): void => resolve();
    transaction.onabort = (): void => reject(transaction.error);
  });
}

function startingWith(prefix: string): IDBKeyRange {
  return IDBKeyRange.bound(prefix, `${prefix}\uffff`);
}

function commit(transaction: IDBTransaction, changes: Change[]): void {
  for (const change of changes) {
    const rows = transaction.objectStore(change.table);
    if ("put" in change) rows.put(change.put);
    else rows.delete(change.remove);
  }
  transaction.commit();
}

class IndexedDatabase implements Database {
  readonly #db: IDBDatabase;
  /** The latest write of each row, until it is complete. */
  readonly #unfinished = new Map<string, Change>();
  readonly #journal = journalPrefix + newID();

  constructor(db: IDBDatabase) {
    this.#db = db;
    db.onversionchange = (): void => db.close(); // A later release, in another tab, must be able to migrate.
    window.addEventListener("pagehide", () => this.#writeJournal());
  }

  async get<T extends Table>(table: T, id: string): Promise<Rows[T] | undefined> {
    return resultOf(this.#read(table).get(id));
  }

  async list<T extends Table>(table: T, prefix = ""): Promise<Rows[T][]> {
    return resultOf(this.#read(table).getAll(startingWith(prefix)));
  }

  async ids(table: Table, prefix = ""): Promise<string[]> {
    return (await resultOf(this.#read(table).getAllKeys(startingWith(prefix)))).map(String);
  }

  async write(...changes: Change[]): Promise<void> {
    const rowOf = (change: Change): string => `${change.table} ${"put" in change ? change.put.id : change.remove}`;
    for (const change of changes) this.#unfinished.set(rowOf(change), change);
    const transaction = this.#db.transaction(tables, "readwrite");
    commit(transaction, changes);
    await endOf(transaction);
    for (const change of changes) if (this.#unfinished.get(rowOf(change)) === change) this.#unfinished.delete(rowOf(change));
  }

  async update<T extends Table>(table: T, id: string, decide: (row: Rows[T] | undefined) => Change[]): Promise<void> {
    const transaction = this.#db.transaction(tables, "readwrite");
    const request = transaction.objectStore(table).get(id);
    request.onsuccess = (): void => commit(transaction, decide(request.result));
    return endOf(transaction);
  }

  #read(table: Table): IDBObjectStore {
    return this.#db.transaction(table).objectStore(table);
  }

  /** A browser may abandon the writes of a page that is closing. localStorage takes them at once, for the next page. */
  #writeJournal(): void {
    const puts = [...this.#unfinished.values()].filter((change) => "put" in change && change.table !== "blobs");
    if (puts.length > 0) tryStorage(() => localStorage.setItem(this.#journal, JSON.stringify(puts)));
  }
}

/** Makes the writes that closed pages left unfinished, unless the rows have been written since. */
async function replayJournals(database: Database): Promise<void> {
  for (const [item, text] of storedItems(journalPrefix)) {
    const changes: Change[] = tryStorage(() => JSON.parse(text)) ?? [];
    for (const change of changes) {
      if (!("put" in change) || change.table === "blobs") continue;
      await database.update(change.table, change.put.id, (row) => (row && row.updated > change.put.updated ? [] : [change]));
    }
    localStorage.removeItem(item);
  }
}

/** Rejects if the browser forbids storage. */
export async function openIndexedDB(): Promise<Database> {
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = (): void => {
    for (const table of tables) request.result.createObjectStore(table, { keyPath: "id" });
  };
  const database = new IndexedDatabase(await resultOf(request));
  await replayJournals(database).catch(() => {}); // With no room for them now, the journals stay for a later page.
  return database;
}
