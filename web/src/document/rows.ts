// What the browser stores: version 2 of the format. docs/drafts.md describes it. Times are milliseconds since 1970.

import type { Unapplied } from "../app/types";

/** All that a person has made of a bench. */
export interface Content {
  title: string;
  source: string;
  unapplied?: Unapplied;
  /** The session that the unapplied YAML is meant for, if any. */
  session?: string;
}

export interface Draft {
  id: string;
  title: string;
  updated: number;
  /** The id of its latest version. */
  version: string;
  /** How it differs from a plain draft, for the menu. */
  note?: string;
  deleted?: number;
}

/** One state of a draft. Its id is DRAFT/TIME-RANDOM, and only the document that made it writes to it. */
export interface Version extends Content {
  id: string;
  updated: number;
}

/** A link that this browser has joined a session by. Its id is SESSION/KEY. */
export interface Joined {
  id: string;
  link: string;
  title: string;
  canEdit: boolean;
  updated: number;
  ended?: boolean;
}

/** One document's edits that the server has not acknowledged. Its id is SESSION/DOCUMENT. */
export interface Unsent {
  id: string;
  saved: string;
  updated: number;
}

/** A file's content. Its id is the content's hash. */
interface StoredBlob {
  id: string;
  bytes: Uint8Array;
}

/** When a file's content was last known to be needed. Its id is the hash. */
export interface BlobUse {
  id: string;
  updated: number;
}

/** A file's content that a session may not have yet. Its id is HASH/SESSION. */
interface UnsentBlob {
  id: string;
  updated: number;
}

export interface Rows {
  drafts: Draft;
  versions: Version;
  sessions: Joined;
  unsent: Unsent;
  blobs: StoredBlob;
  blobUses: BlobUse;
  unsentBlobs: UnsentBlob;
}

export type Table = keyof Rows;

export const tables: Table[] = ["drafts", "versions", "sessions", "unsent", "blobs", "blobUses", "unsentBlobs"];

export type Change = { [T in Table]: { table: T; put: Rows[T] } }[Table] | { table: Table; remove: string };

/** Tables of rows, in order of id. Requests take effect in the order in which they are made. */
export interface Database {
  get<T extends Table>(table: T, id: string): Promise<Rows[T] | undefined>;
  /** The rows whose ids start with a prefix. */
  list<T extends Table>(table: T, prefix?: string): Promise<Rows[T][]>;
  ids(table: Table, prefix?: string): Promise<string[]>;
  /** Makes all of the changes or none. */
  write(...changes: Change[]): Promise<void>;
  /** Reads a row and makes the changes that follow from it, with no other tab's write between. */
  update<T extends Table>(table: T, id: string, decide: (row: Rows[T] | undefined) => Change[]): Promise<void>;
}

export function newID(): string {
  return [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The id of a version, which sorts by the time that the version began. */
export function versionID(draft: string, time: number, suffix: string): string {
  return `${draft}/${String(time).padStart(15, "0")}-${suffix}`;
}
