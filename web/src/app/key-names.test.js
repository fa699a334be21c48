import assert from "node:assert/strict";
import { test } from "node:test";
import { keyName } from "./key-names";

for (const [what, event, name] of [
  ["a letter", { key: "w" }, "W"],
  ["an arrow with Shift", { key: "ArrowLeft", shiftKey: true }, "Shift+←"],
  ["the space bar", { key: " " }, "Space"],
  ["Command on a Mac", { key: "z", metaKey: true }, "Ctrl+Z"],
  ["redo on Windows", { key: "y", ctrlKey: true }, "Ctrl+Shift+Z"],
  ["a symbol typed with Shift", { key: "?", shiftKey: true }, "?"],
  ["a symbol typed with AltGr", { key: "[", ctrlKey: true, altKey: true }, "["],
  ["the plus key without Shift", { key: "=" }, "+"],
  ["the browser's own zoom", { key: "-", ctrlKey: true }, "Ctrl+-"],
]) {
  test(`${what} is ${name}`, () => assert.equal(keyName(event), name));
}
