// Keeps what one document must not lose of a session: its link, and edits that the server has not acknowledged.
//
// Each document writes a record of its own. It starts from one earlier record, and once that is sent it delivers any
// others. The server ignores an edit that it has already, so it does no harm if two tabs send the same record.

import type { Session } from "../app/types";
import { newID, type Unsent } from "./rows";
import type { Surroundings } from "./surroundings";

/** The session and the key that a link names. */
export function partsOfLink(link: string): { session: string; key: string } {
  const { searchParams, hash } = new URL(link);
  return { session: searchParams.get("s") ?? "", key: new URLSearchParams(hash.slice(1)).get("k") ?? "" };
}

/** The record to start from: this tab's own from before a reload, or else the newest. */
export async function recordToResume(page: Surroundings, session: string): Promise<Unsent | undefined> {
  const records = await page.store.unsent(session);
  return records.find(({ id }) => id === page.recall(`unsent.${session}`)) ?? records[0];
}

export class SessionKeeper {
  /** The link, without a view in it. */
  readonly link: string;
  readonly session: string;
  readonly #page: Surroundings;
  readonly #linkID: string;
  readonly #recordID: string;
  #own: Unsent | undefined;
  #resumed: Unsent | undefined;
  /** Other documents' records, of which the first is being delivered. */
  #deliveries: Unsent[] = [];
  #delivered = 0;
  #looksForRecords = true;
  #listedAs: string | undefined;
  #gone = false;
  #ended = false;
  /** Whether each dropped edit has been kept in a draft. No record is deleted otherwise. */
  #copiesKept = Promise.resolve(true);

  constructor(page: Surroundings, link: string, resumed?: Unsent) {
    const { session, key } = partsOfLink(link);
    this.link = new URL(`?s=${session}#k=${key}`, link).href;
    this.session = session;
    this.#page = page;
    this.#linkID = `${session}/${key}`;
    this.#recordID = `${session}/${newID()}`;
    this.#resumed = resumed;
  }

  end(): void {
    this.#ended = true;
  }

  update(now: Session, title: string): void {
    const mayEdit = now.status === "live" && now.can_edit;
    if (now.dropped > 0) this.#keepDropped();
    if (now.pending > 0) this.#storeUnsent(now.saved);
    if (now.status === "live") this.list(title, now.can_edit);
    if (now.status === "gone" && !this.#gone) this.#onGone();
    if (now.delivered > this.#delivered) this.#onDelivered();
    if (!mayEdit) this.#looksForRecords = true;
    else if (now.pending === 0) this.#onAllSent();
  }

  /** Puts the session in the menu. */
  list(title: string, canEdit: boolean): void {
    if (title === this.#listedAs) return;
    this.#listedAs = title;
    const joined = { id: this.#linkID, link: this.link, title, canEdit, updated: Date.now() };
    this.#page.store.writeJoined(joined).catch(() => {}); // The address still holds the link.
  }

  #storeUnsent(saved: string): void {
    if (saved === this.#own?.saved) return;
    this.#own = { id: this.#recordID, saved, updated: Date.now() };
    this.#page.remember(`unsent.${this.session}`, this.#recordID);
    this.#page.store
      .writeUnsent(this.#own)
      .catch(() => this.#page.warn("This browser will not store your edits. Keep the tab open until they have been sent."));
  }

  #onAllSent(): void {
    const sent = [this.#own, this.#resumed].flatMap((record) => record ?? []);
    this.#own = this.#resumed = undefined;
    const deleted = Promise.all(sent.map((record) => this.#acknowledge(record)));
    if (!this.#looksForRecords || this.#deliveries.length > 0) return;
    this.#looksForRecords = false;
    deleted.then(() => this.#deliverOthers()).catch(() => {}); // The records stay for the next connection.
  }

  async #acknowledge(record: Unsent): Promise<void> {
    // A record that stays is only sent again.
    if (await this.#copiesKept) await this.#page.store.acknowledge(record).catch(() => {});
  }

  async #deliverOthers(): Promise<void> {
    const records = await this.#page.store.unsent(this.session);
    if (this.#deliveries.length > 0) return;
    this.#deliveries = records.filter(({ id }) => id !== this.#recordID).reverse();
    this.#deliverNext();
  }

  #deliverNext(): void {
    const [record] = this.#deliveries;
    if (!record || this.#ended) return;
    try {
      this.#page.call({ do: "deliver", saved: record.saved });
    } catch {
      this.#deliveries.shift(); // A record that this release cannot read is left as it is.
      this.#deliverNext();
    }
  }

  #onDelivered(): void {
    this.#delivered++;
    const record = this.#deliveries.shift();
    if (record) void this.#acknowledge(record);
    this.#deliverNext();
  }

  #keepDropped(): void {
    const { store } = this.#page;
    const copies = this.#page.call({ do: "takeDropped" }).map((bench) => store.keepCopy(bench, "with a dropped edit"));
    const kept = Promise.all(copies).then(
      () => "The bench as you had it is in the title's menu, as a draft.",
      () => undefined,
    );
    this.#copiesKept = Promise.all([this.#copiesKept, kept]).then(([before, where]) => {
      this.#page.warn(`An edit of yours did not fit what others did. ${where ?? "This browser will not store a copy."}`);
      return before && where !== undefined;
    });
  }

  /** Unsent edits may never reach the server now, so each record also becomes a draft. A new link still sends them. */
  #onGone(): void {
    this.#gone = true;
    const { store } = this.#page;
    const copy = async (record: Unsent): Promise<void> => {
      if (!this.#ended) await store.keepCopy(this.#page.call({ do: "unsentBench", saved: record.saved }), "with unsent edits");
    };
    const copies = store.unsent(this.session).then((records) => Promise.allSettled(records.map(copy)));
    void Promise.allSettled([copies, store.markEnded(this.#linkID)]); // Whatever fails, the records stay.
  }
}
