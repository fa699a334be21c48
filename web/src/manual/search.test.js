import assert from "node:assert/strict";
import { test } from "node:test";
import { score } from "./search";

const section = (heading, text) => ({ url: "", page: "Parts", heading, text });

test("a section must have every word", () => {
  assert.ok(score(section("FIFO", "DMA fills it."), ["fifo", "dma"]) > 0);
  assert.equal(score(section("FIFO", "DMA fills it."), ["fifo", "srq"]), 0);
});

test("a heading outranks any number of mentions, and many mentions outrank one", () => {
  const many = score(section("Other", "FIFO ".repeat(100)), ["fifo"]);
  assert.ok(score(section("FIFO", ""), ["fifo"]) > many);
  assert.ok(many > score(section("Other", "FIFO"), ["fifo"]));
});

test("a register's name is not found inside other words, and outranks those that it starts", () => {
  assert.equal(score(section("The scanner", "Its inner corner."), ["ner"]), 0);
  const register = score(section("Registers", "SCR is at 0x2A."), ["scr"]);
  assert.ok(register > score(section("Scripts", "script ".repeat(100)), ["scr"]));
  assert.ok(score(section("Other", "Send *IDN? with --csv."), ["*idn?", "--csv"]) > 0);
});
