import assert from "node:assert/strict";
import { test } from "node:test";
import { defaultLayout, parseLayout } from "./layout";

test("a layout of version 1 opens whole", () => {
  const stored =
    '{"version":1,"benchShare":40,"inspectorWidth":500,"paletteFolded":false,"dockFolded":true,"inspectorFolded":true}';
  assert.deepEqual({ version: 1, ...parseLayout(stored) }, JSON.parse(stored));
});

test("a damaged layout gives way to the defaults", () => {
  for (const text of [null, "", "{", "null", "7", '{"benchShare":"tall","dockFolded":1}']) {
    assert.deepEqual(parseLayout(text), defaultLayout);
  }
  assert.equal(parseLayout('{"benchShare":400}').benchShare, 85);
});
