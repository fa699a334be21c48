import assert from "node:assert/strict";
import { test } from "node:test";
import { readView, writeView } from "./view-fragment";

const fragmentOf = (address) => new URLSearchParams(new URL(address).hash.slice(1));

test("cursor b does not overwrite the packed bench", () => {
  assert.equal(writeView("http://host/#b=1.AA", { a: "1us", b: "2us" }), "http://host/#b=1.AA&cursor-a=1us&cursor-b=2us");
});

test("a new view replaces the old one, and keeps the session's key", () => {
  assert.equal(writeView("http://host/?s=ID#k=KEY&at=1us&select=pc", { at: "3us" }), "http://host/?s=ID#k=KEY&at=3us");
});

test("a view is read back as it was written", () => {
  const view = {
    at: "2µs",
    from: "0s",
    to: "1.5 ms",
    a: "1us",
    b: "2us",
    speed: "1us",
    select: "a&b",
    signals: "x.D,y.#1",
    inside: "pc",
  };
  assert.deepEqual(readView(fragmentOf(writeView("http://host/", view))), view);
});
