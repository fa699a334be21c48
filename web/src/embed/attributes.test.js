import assert from "node:assert/strict";
import { test } from "node:test";
import { benchSourceOf, dockHeight, flag, settingsOf } from "./attributes";

const element = (attributes, textContent = "") => ({ getAttribute: (name) => attributes[name] ?? null, textContent });

test("YAML inside the element loses the HTML's indentation", async () => {
  const source = await benchSourceOf(element({}, '\n    title: "A # b" # c\n    parts:\n      pc: {}\n  '));
  assert.equal(source.bench.text, 'title: "A # b" # c\nparts:\n  pc: {}\n');
  assert.equal(source.title, "A # b");
});

test("a session plays on its own server, and its link needs a key", async () => {
  assert.equal((await benchSourceOf(element({ session: "https://host/strobe/?s=ID#k=KEY" }))).home, "https://host/strobe/");
  await assert.rejects(benchSourceOf(element({ session: "https://host/?s=ID" })), /view link looks like/);
});

for (const [encoding, bytes] of Object.entries({
  "UTF-16": Buffer.from("\ufefftitle: 2µs\n", "utf16le"),
  "Windows-1252": Buffer.from("title: 2µs\n", "latin1"),
})) {
  test(`a file may be ${encoding}`, async (t) => {
    t.mock.method(globalThis, "fetch", async () => new Response(bytes));
    assert.equal((await benchSourceOf(element({ src: "a.yaml" }))).bench.text, "title: 2µs\n");
  });
}

for (const [respond, message] of [
  [() => Promise.reject(new TypeError()), /a\.yaml could not be fetched\. .* CORS/],
  [async () => new Response("", { status: 404 }), /a\.yaml could not be fetched: the server answered 404/],
  [async () => new Response("<!DOCTYPE html>"), /a\.yaml is a web page/],
  [async () => new Response("#".repeat((1 << 20) + 1)), /a\.yaml is over the 1 MiB/],
]) {
  test(`a bad src is reported as ${message}`, async (t) => {
    t.mock.method(globalThis, "fetch", respond);
    await assert.rejects(benchSourceOf(element({ src: "a.yaml" })), message);
  });
}

test("a flag is on when present, unless its value says no", () => {
  const flags = ["", "loop", "False", "no", "0", undefined].map((loop) => flag(element({ loop }), "loop"));
  assert.deepEqual(flags, [true, true, false, false, false, false]);
});

test("panels are read in any case, and an unknown one is named", () => {
  assert.deepEqual(settingsOf(element({ panels: "Bench, waves log" })).panels, ["bench", "waves", "log"]);
  assert.throws(() => settingsOf(element({ panels: "bench wave" })), /no panel "wave"/);
  assert.equal(dockHeight(element({ panels: "bench" })), 0);
});
