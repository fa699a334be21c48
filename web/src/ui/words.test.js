import assert from "node:assert/strict";
import { test } from "node:test";
import { joinRemarks, plural } from "./words";

test("only a count of one has no s", () => {
  assert.deepEqual(
    [0, 1, 2048].map((n) => plural(n, "byte")),
    ["0 bytes", "1 byte", "2,048 bytes"],
  );
});

test("remarks that do not apply leave no dot behind", () => assert.equal(joinRemarks(false, "a", "", undefined, "b"), "a · b"));
