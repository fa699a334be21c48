// Joins the open document to this browser: its storage, its address bar and its other tabs.

import { cannotStoreWork } from "../document/draft-writer";
import { openIndexedDB } from "../document/indexed-db";
import { tryStorage } from "../document/local-storage";
import { MemoryDatabase } from "../document/memory-database";
import { migrate } from "../document/migrate";
import type { OpenDocument } from "../document/open-document";
import { Opener } from "../document/opener";
import { type Database, newID } from "../document/rows";
import { Store } from "../document/store";
import { openChannel } from "../ui/channel";
import { banner, clearBanner } from "../ui/toast";
import { buildID } from "./build-info";
import { call, guest, on, state } from "./core";

let database: Database = new MemoryDatabase();
let otherTabs: BroadcastChannel | undefined;
let address = "";
let draftIsNewEntry = false;
const openListeners: ((opened: OpenDocument) => void)[] = [];

/** What this browser keeps. In an embed, and where storage is forbidden, it lasts only as long as the page. */
export let store = new Store(database);

/** Whether the store outlasts the page. */
export let isStoreDurable = false;

/** The user, as the others in a session see them. */
export const user = { name: "" };

export const opener = new Opener({
  get store(): Store {
    return store;
  },
  state,
  call,
  identity: () => ({ name: user.name, build: buildID }),
  recall: (name) => tryStorage(() => sessionStorage.getItem(`strobe.${name}`)) ?? undefined,
  remember: (name, value) => tryStorage(() => sessionStorage.setItem(`strobe.${name}`, value)),
  showDraftAddress: (id) => setAddress(`?draft=${id}`, draftIsNewEntry),
  announceWrite: (draft) => otherTabs?.postMessage(draft),
  after(milliseconds, callback) {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },
  warn: banner,
});

/** The page's own address, with nothing open. */
export function home(): string {
  return location.origin + location.pathname;
}

/** The address that the page last set or followed. */
export function knownAddress(): string {
  return address;
}

export function setAddress(url: string, newHistoryEntry: boolean): void {
  address = new URL(url, home()).href;
  if (address !== location.href) history[newHistoryEntry ? "pushState" : "replaceState"](null, "", address);
}

/** Runs something that opens a new draft, so that the browser's Back returns to what was open before. */
export function asNewHistoryEntry(open: () => void): void {
  draftIsNewEntry = true;
  try {
    open();
  } finally {
    draftIsNewEntry = false;
  }
}

/** Calls back with the open document, and then with each one that is opened. */
export function onOpen(listener: (opened: OpenDocument) => void): void {
  openListeners.push(listener);
  listener(opener.current);
}

/** Takes in whatever the first release has stored. If there is no room, that stays where it is. */
export function importOlderWork(): Promise<void> {
  return migrate(database, isStoreDurable).catch(() => {});
}

export async function openStore(): Promise<void> {
  const opened = await openIndexedDB().catch(() => undefined);
  if (opened) {
    database = opened;
    store = new Store(opened);
    isStoreDurable = true;
  }
  await importOlderWork();
  store
    .eraseExpiredDrafts()
    .then(() => store.eraseUnusedBlobs())
    .catch(() => {}); // The next visit tries again.
}

let askedToPersist = false;

/** Asks the browser not to clear the storage when its disk fills. Firefox asks the user, so call this only once there is work to keep. */
export function askToPersist(): void {
  if (!askedToPersist) navigator.storage?.persist?.().catch(() => {});
  askedToPersist = true;
}

export function setUpOpener(): void {
  for (const section of ["document", "unapplied", "session"] as const) on(section, () => opener.update());
  opener.onOpen = (opened): void => {
    clearBanner();
    if (!isStoreDurable) banner(cannotStoreWork);
    for (const listener of openListeners) listener(opened);
  };
  if (guest) return;
  user.name = tryStorage(() => localStorage.getItem("strobe.name")) ?? defaultUserName();
  otherTabs = openChannel("strobe drafts");
  if (otherTabs) otherTabs.onmessage = ({ data }: MessageEvent<string>): void => opener.onForeignWrite(data);
}

/** A name that outlasts a reload, so that those who follow this person find them again. */
function defaultUserName(): string {
  const name = tryStorage(() => sessionStorage.getItem("strobe.guest")) ?? `Guest ${newID().slice(0, 3).toUpperCase()}`;
  tryStorage(() => sessionStorage.setItem("strobe.guest", name));
  return name;
}
