// Keeps the contents of the open bench's detached files where they belong: in Go, in this browser's store, and in the
// session if there is one.

import { call, on, passFile, state } from "../app/core";
import { store } from "../app/opened";
import type { BenchFile } from "../app/types";
import { partsOfLink } from "../document/session-keeper";
import { messageOf } from "../ui/dom";
import { banner } from "../ui/toast";
import { fromBase64 } from "./base64";

/** The first and the longest pause before a session is asked again, in milliseconds. */
const firstPause = 250;
const longestPause = 8000;

/** How often an edit renews the note that the bench's files are in use, in milliseconds. */
const renewalPeriod = 60 * 60 * 1000;

let lastSync = 0;
let sessionLink: () => string | undefined = () => undefined;
/** The jobs that are under way, each as "what hash". */
const underWay = new Set<string>();
const awaited = new Set<Promise<void>>();
/** The files of the bench that the session is known to hold, each as "hash link". */
let uploaded = new Set<string>();

/** The open bench as a text that runs by itself, with its files inlined. */
export function standaloneSource(): string {
  const detached = state.files?.some((file) => file.detached);
  return detached ? call({ do: "standalone" }) : (state.document?.source ?? "");
}

/** Resolves once every missing file has been looked for, and in a session has come. */
export async function filesSettled(): Promise<void> {
  while (awaited.size > 0) await Promise.all(awaited);
}

function fileWithHash(hash: string): BenchFile | undefined {
  return state.files?.find((file) => file.hash === hash);
}

function contentOf({ name }: BenchFile): Uint8Array<ArrayBuffer> {
  return fromBase64(call({ do: "fileContent", name }));
}

function request(link: string, method: string, hash: string, body?: BodyInit): Promise<Response> {
  const { session, key } = partsOfLink(link);
  const url = new URL(`api/sessions/${encodeURIComponent(session)}/files/${hash}`, link);
  return fetch(url, { method, body, headers: { Authorization: `Bearer ${key}` } });
}

/** Repeats an attempt that fails or gives false, for as long as the session is open and its bench has the file. */
async function retryWhileNeeded(link: string, hash: string, attempt: () => Promise<boolean>): Promise<void> {
  const wanted = (): boolean => sessionLink() === link && state.session?.status !== "gone" && fileWithHash(hash) !== undefined;
  for (let pause = firstPause; wanted(); pause = Math.min(2 * pause, longestPause)) {
    if (await attempt().catch(() => false)) return;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

function giveToGo(bytes: Uint8Array): void {
  passFile(bytes);
  call({ do: "giveFile" });
}

/** Finds a content that Go lacks: in this browser's store, or else in the session. */
async function findContent({ hash, name }: BenchFile): Promise<void> {
  const stored = await store.getBlob(hash).catch(() => undefined);
  const link = sessionLink();
  if (stored) return giveToGo(stored);
  if (!link) return banner(`The content of ${name} is not in this browser. Drop the file on the page again.`);
  // Whoever added the file may still be sending it.
  await retryWhileNeeded(link, hash, async () => {
    if (fileWithHash(hash)?.present) return true;
    const response = await request(link, "GET", hash);
    if (!response.ok) return false;
    giveToGo(new Uint8Array(await response.arrayBuffer()));
    return true;
  });
}

function storeContent({ hash }: BenchFile): Promise<void> {
  return store.keepBlob(hash, () => {
    const current = fileWithHash(hash); // The bench may have changed meanwhile.
    return current?.present ? contentOf(current) : undefined;
  });
}

function upload(link: string, file: BenchFile): Promise<void> {
  const noteUnsent = (unsent: boolean): Promise<void> =>
    store.setBlobUnsent(file.hash, partsOfLink(link).session, unsent).catch(() => {});
  void noteUnsent(true);
  return retryWhileNeeded(link, file.hash, async () => {
    let response = await request(link, "HEAD", file.hash);
    if (!response.ok) response = await request(link, "PUT", file.hash, contentOf(file));
    if (response.ok) {
      uploaded.add(`${file.hash} ${link}`);
      void noteUnsent(false);
    } else {
      const { error = `it answered ${response.status}` }: { error?: string } = await response.json().catch(() => ({}));
      banner(`The others do not have ${file.name} yet, since the server refuses it: ${error}. Strobe keeps trying.`);
    }
    return response.ok;
  });
}

/** Sends the bench's files to a session that has just been made. What fails here is tried again once it is open. */
export async function uploadFiles(link: string): Promise<void> {
  for (const file of detachedFiles().filter(({ present }) => present)) {
    await request(link, "PUT", file.hash, contentOf(file)).catch(() => {});
  }
}

/** Starts a job unless one of its name is under way. filesSettled waits for it if isAwaited. */
function startOnce(name: string, job: () => Promise<void>, failure: string, isAwaited = false): void {
  if (underWay.has(name)) return;
  underWay.add(name);
  const done: Promise<void> = job()
    .catch((error: unknown) => banner(`${failure}: ${messageOf(error)}`))
    .finally(() => {
      underWay.delete(name);
      awaited.delete(done);
    });
  if (isAwaited) awaited.add(done);
}

function detachedFiles(): BenchFile[] {
  return (state.files ?? []).filter((file) => file.detached);
}

function syncWithStore(): void {
  lastSync = Date.now();
  for (const file of detachedFiles()) {
    const { hash, name } = file;
    if (file.present)
      startOnce(`store ${hash}`, () => storeContent(file), `This browser will not store ${name}, so download the bench`);
    else startOnce(`find ${hash}`, () => findContent(file), `${name} cannot be read`, true);
  }
}

function syncWithSession(): void {
  const link = sessionLink();
  if (!link || !state.session?.can_edit) return;
  const present = detachedFiles().filter((file) => file.present);
  // A session may let go of a file that leaves its bench, so such a file is sent again if it comes back.
  uploaded = new Set(present.map(({ hash }) => `${hash} ${link}`).filter((key) => uploaded.has(key)));
  for (const file of present) {
    const key = `${file.hash} ${link}`;
    if (!uploaded.has(key)) startOnce(`upload ${key}`, () => upload(link, file), `${file.name} was not shared`);
  }
}

/** linkOfSession gives the link of the session that is open, if any. */
export function setUpContents(linkOfSession: () => string | undefined): void {
  sessionLink = (): string | undefined => (state.session ? linkOfSession() : undefined);
  on("files", syncWithStore);
  on("document", () => {
    if (Date.now() - lastSync > renewalPeriod) syncWithStore();
  });
  // After the present command, by which time a session's document has been opened.
  for (const section of ["files", "session"] as const) on(section, () => queueMicrotask(syncWithSession));
}
