import assert from "node:assert/strict";
import { test } from "node:test";
import { benchWords } from "./bench-words";
import { outline } from "./yaml-outline";

const printerSettings = JSON.parse(
  '{"if": {"properties": {"type": {"const": "printer"}}}, "then": {"properties": {"online": {"type": "boolean"}}}}',
);
const partSchema = { properties: { type: { enum: ["pc", "printer"] }, pos: {} }, allOf: [printerSettings] };
const types = {
  pc: { ports: [{ name: "bus", doc: "" }], actions: [] },
  printer: { ports: [{ name: "port", doc: "" }], actions: [{ name: "paper-out", doc: "" }] },
};
const vocabulary = {
  schema: { properties: { title: {}, parts: { additionalProperties: partSchema } } },
  part: (type) => types[type],
};
const parts = "parts:\n  host: {type: pc}\n  lp: {type: printer}\n";

/** What is offered in place of the word HERE. */
function offered(text) {
  const words = outline(text);
  return benchWords(
    vocabulary,
    words,
    words.find((word) => word.text === "HERE"),
    false,
  ).map(({ label }) => label);
}

for (const [what, text, want] of [
  ["the keys that are missing", "title: A\nHERE", ["parts"]],
  ["the types", "parts:\n  a:\n    type: HERE", ["pc", "printer"]],
  ["a printer's settings", "parts:\n  a: {type: printer, HERE}", ["pos", "online"]],
  ["no printer's settings on a PC", "parts:\n  a: {type: pc, HERE}", ["pos"]],
  ["a boolean's values", "parts:\n  a: {type: printer, online: HERE}", ["true", "false"]],
  ["the bench's ports", `${parts}links:\n  cable: {ends: [HERE]}`, ["host.bus", "lp.port"]],
  ["the actions of the item's own part", `${parts}actions:\n  - {part: host}\n  - {part: lp, do: HERE}`, ["paper-out"]],
]) {
  test(`completion offers ${what}`, () => assert.deepEqual(offered(text), want));
}
