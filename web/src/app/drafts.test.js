import assert from "node:assert/strict";
import { test } from "node:test";
import { deleteDraft, listDrafts, readDraft, writeDraft } from "./drafts";

/** Stands in for localStorage, whose items are its enumerable properties. */
function useStorage(items) {
  const methods = {
    getItem(key) {
      return this[key] ?? null;
    },
    setItem(key, value) {
      this[key] = value;
    },
    removeItem(key) {
      delete this[key];
    },
  };
  Object.defineProperty(globalThis, "localStorage", { value: Object.assign(Object.create(methods), items), configurable: true });
}

const stored = (title, updated, version = 1) => JSON.stringify({ version, title, source: "version: 1\n", updated });

test("a draft is written, read and deleted", () => {
  useStorage({});
  writeDraft("a", "Mine", "title: Mine\n");
  assert.equal(readDraft("a").source, "title: Mine\n");
  deleteDraft("a");
  assert.equal(readDraft("a"), undefined);
});

test("drafts are listed newest first, and unreadable ones are left in storage", () => {
  useStorage({
    "strobe.draft.old": stored("Old", 1),
    "strobe.draft.new": stored("New", 2),
    "strobe.draft.damaged": "{",
    "strobe.draft.future": stored("Future", 3, 99),
    "another.program": stored("Foreign", 4),
  });
  assert.deepEqual(
    listDrafts().map(({ id }) => id),
    ["new", "old"],
  );
  assert.equal(Object.keys(localStorage).length, 5);
});

test("where storage is forbidden there are no drafts, and writing one throws", () => {
  Object.defineProperty(globalThis, "localStorage", {
    get() {
      throw new Error("forbidden");
    },
    configurable: true,
  });
  assert.deepEqual(listDrafts(), []);
  assert.throws(() => writeDraft("a", "", ""), /forbidden/);
});
