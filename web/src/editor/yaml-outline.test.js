import assert from "node:assert/strict";
import { test } from "node:test";
import { outline } from "./yaml-outline";

/** The values of a text, each as "path=text". A list item's offset is shown as #. */
const values = (text) =>
  outline(text)
    .filter(({ role }) => role !== "key")
    .map((word) => `${word.path.join("/").replace(/\b\d+\b/g, "#")}=${word.text}`);

test("block and flow mappings give the same paths", () => {
  const want = ["parts/pc/type=pc", "until=2 ms"];
  assert.deepEqual(values("parts:\n  pc:\n    type: pc # A comment.\nuntil: 2 ms\n"), want);
  assert.deepEqual(values('parts: {pc: {type: "pc"}}\nuntil: 2 ms\n'), want);
});

test("a list may be indented or not", () => {
  const want = ["actions/#/at=1ms", "actions/#/do=break"];
  assert.deepEqual(values("actions:\n  - at: 1ms\n    do: break\n"), want);
  assert.deepEqual(values("actions:\n- at: 1ms\n  do: break\n"), want);
});

test("a script is one word, whatever is in it", () => {
  const text = "pc:\n  script: |\n    if a: [\n\n    b # c\n  type: pc\n";
  assert.deepEqual(values(text), ["pc/script=    if a: [\n\n    b # c", "pc/type=pc"]);
});

test("a bracket left open does not spoil the next section", () => {
  assert.equal(values("links:\n  isa: {ends: [pc.bus,\nuntil: 1s\n").at(-1), "until=1s");
});

test("a text cut off anywhere gives words that are in it", () => {
  const text = "title: 'A: b'\nparts:\n  pc: &a {type: pc, pos: [1, 2]}\nnotes:\n  - text: >-\n      Hi\n  - {at: \"1s\"}\n";
  for (let end = 0; end <= text.length; end++) {
    for (const word of outline(text.slice(0, end))) {
      assert.ok(text.slice(word.from, end).includes(word.text), `${word.text}, cut at ${end}`);
    }
  }
});
