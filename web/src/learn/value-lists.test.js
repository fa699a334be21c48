import assert from "node:assert/strict";
import { test } from "node:test";
import { spread, spreadAsRange } from "./value-lists";

const series = (first, last, step, unit = "") =>
  Array.from({ length: (last - first) / step + 1 }, (_, i) => `${first + i * step}${unit}`);

test("a spread has the first value, the last, and those evenly between", () => {
  assert.equal(spread(series(0, 100, 1), 3), "0, 50, 100");
  assert.equal(spread(["a", "b"], 3), "a, b");
});

for (const [all, want] of [
  [series(1, 16, 1), "1..16"],
  [series(2, 16, 2), "2..16:2"],
  [series(0, 1000, 250, "us"), "0us..1000us:250us"],
  [series(1, 100, 1), "1..99:7, 100"],
  [series(1, 3, 1), "1, 2, 3"],
  [["1", "2", "4", "8"], "1, 2, 4, 8"],
  [["1m", "1.5m", "2m", "2.5m"], "1m, 1.5m, 2m, 2.5m"],
  [["spp", "ps2", "epp", "ecp"], "spp, ps2, epp, ecp"],
]) {
  test(`the plot's values are written ${want}`, () => assert.equal(spreadAsRange(all, 16), want));
}

test("a range never has more values than were asked for, and ends at the last", () => {
  for (let last = 4; last <= 1000; last++) {
    const [, to, step = 1, extra] = /^1\.\.(\d+)(?::(\d+))?(?:, (\d+))?$/.exec(spreadAsRange(series(1, last, 1), 16));
    assert.ok((to - 1) / step + 1 + (extra ? 1 : 0) <= 16, `1 to ${last}`);
    assert.equal(Number(extra ?? to), last);
  }
});
