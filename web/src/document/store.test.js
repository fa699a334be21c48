import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryDatabase } from "./memory-database";
import { migrate } from "./migrate";
import { versionID } from "./rows";
import { Store } from "./store";

/** Stands in for localStorage, whose items are its enumerable properties. */
function useStorage(items) {
  const methods = {
    getItem(key) {
      return this[key] ?? null;
    },
    removeItem(key) {
      delete this[key];
    },
  };
  Object.defineProperty(globalThis, "localStorage", { value: Object.assign(Object.create(methods), items), configurable: true });
}

const draftOfVersion1 = (title, updated, version = 1) => JSON.stringify({ version, title, source: `title: ${title}\n`, updated });

const write = (store, draft, time) =>
  store.writeDraft(draft, { id: versionID(draft, time, "x"), title: "", source: String(time), updated: time });

test("migration moves what it can read, and leaves the rest", async () => {
  useStorage({
    "strobe.draft.old": draftOfVersion1("Old", 1),
    "strobe.draft.new": draftOfVersion1("New", 2),
    "strobe.draft.damaged": "{",
    "strobe.draft.future": draftOfVersion1("Future", 3, 99),
    "strobe.pending.session.tab": "edits",
    "another.program": draftOfVersion1("Foreign", 4),
  });
  const database = new MemoryDatabase();
  await migrate(database, true);
  const store = new Store(database);
  assert.deepEqual(
    (await store.drafts()).map(({ id }) => id),
    ["new", "old"],
  );
  assert.equal((await store.readDraft("old")).source, "title: Old\n");
  assert.equal((await store.unsent("session"))[0].saved, "edits");
  assert.deepEqual(Object.keys(localStorage), ["strobe.draft.damaged", "strobe.draft.future", "another.program"]);
});

test("an item stays in localStorage if the database has no room for it", async () => {
  useStorage({ "strobe.draft.a": draftOfVersion1("A", 1) });
  const full = Object.assign(new MemoryDatabase(), { write: () => Promise.reject(new Error("no room")) });
  await assert.rejects(migrate(full, true), /no room/);
  assert.deepEqual(Object.keys(localStorage), ["strobe.draft.a"]);
});

test("what an older tab wrote becomes a version, and does not replace later work", async () => {
  useStorage({ "strobe.draft.a": draftOfVersion1("A", 1) });
  const database = new MemoryDatabase();
  const store = new Store(database);
  await write(store, "a", 2);
  await migrate(database, true);
  assert.equal((await store.readDraft("a")).source, "2");
  assert.equal((await store.versions("a")).length, 2);
});

test("a draft keeps its first version and its latest 99", async () => {
  const store = new Store(new MemoryDatabase());
  for (let time = 1; time <= 120; time++) await write(store, "a", time);
  await store.pruneVersions("a");
  const kept = (await store.versions("a")).map(({ updated }) => updated);
  assert.deepEqual([kept.length, kept[0], kept.at(-2), kept.at(-1)], [100, 120, 22, 1]);
});

test("a deleted draft is erased after 30 days", async () => {
  const database = new MemoryDatabase();
  const store = new Store(database);
  for (const days of [29, 31]) {
    await write(store, `d${days}`, 1);
    const draft = await database.get("drafts", `d${days}`);
    await database.write({ table: "drafts", put: { ...draft, deleted: Date.now() - days * 86_400_000 } });
  }
  await store.eraseExpiredDrafts();
  assert.deepEqual(await database.ids("drafts"), ["d29"]);
  assert.deepEqual(await store.versions("d31"), []);
});

test("a record that has grown since it was sent is not deleted", async () => {
  const store = new Store(new MemoryDatabase());
  await store.writeUnsent({ id: "s/tab", saved: "one two", updated: 2 });
  await store.acknowledge({ id: "s/tab", saved: "one", updated: 1 });
  assert.equal((await store.unsent("s")).length, 1);
  await store.acknowledge({ id: "s/tab", saved: "one two", updated: 2 });
  assert.equal((await store.unsent("s")).length, 0);
});

test("a file's content is erased only when nothing has needed it for 30 days", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1 });
  const database = new MemoryDatabase();
  const store = new Store(database);
  const needed = ["in-deleted", "in-earlier", "in-latest", "in-unapplied", "in-unsent", "not-uploaded", "opened-lately"];
  for (const hash of [...needed, "shared", "unused"]) await store.keepBlob(hash, () => new Uint8Array(1));
  const version = (draft, time, content) =>
    store.writeDraft(draft, { id: versionID(draft, time, "x"), title: "", source: "", updated: time, ...content });
  await version("a", 1, { source: "sha256: in-earlier" });
  await version("a", 2, { source: "sha256: in-latest", unapplied: { base: "", text: "sha256: IN-UNAPPLIED" } });
  await version("b", 1, { source: "sha256: in-deleted" });
  await store.setDeleted("b", true);
  await store.writeUnsent({ id: "s/tab", saved: '{"queue":"sha256: in-unsent"}', updated: 1 });
  for (const hash of ["not-uploaded", "shared"]) await store.setBlobUnsent(hash, "s", true);
  await store.setBlobUnsent("shared", "s", false);
  const keptAfter = async (days) => {
    t.mock.timers.tick(days * 86_400_000);
    await store.eraseUnusedBlobs();
    return database.ids("blobs");
  };

  assert.equal((await keptAfter(29)).length, 9);
  await store.keepBlob("opened-lately", () => assert.fail("it is kept already"));
  assert.deepEqual(await keptAfter(2), needed);
  await store.eraseDraft("b");
  assert.deepEqual(await keptAfter(31), needed.slice(1, -1));
});

test("a content that another tab takes up during the clean-up stays", async (t) => {
  t.mock.timers.enable({ apis: ["Date"], now: 1 });
  const store = new Store(new MemoryDatabase());
  await store.keepBlob("hash", () => new Uint8Array(1));
  t.mock.timers.tick(31 * 86_400_000);
  await Promise.all([store.eraseUnusedBlobs(), store.keepBlob("hash", () => undefined)]);
  assert.ok(await store.getBlob("hash"));
});
