import assert from "node:assert/strict";
import { test } from "node:test";
import { EditorState } from "@codemirror/state";
import { scriptWords } from "./script-words";

const items = (...names) => names.map((name) => ({ name, doc: "" }));
const vocabulary = {
  modules: [
    { name: "", doc: "", on: [], symbols: items("delay(time)") },
    { name: "port.star", doc: "", on: ["pc"], symbols: items("open_port()", "send(port, data)") },
    { name: "chip.star", doc: "", on: ["mcu"], symbols: items("reset_chip()") },
  ],
  part: () => ({ functions: items("outb(address, value)") }),
};

const atEnd = (text) => scriptWords(vocabulary, { text, from: 0, partType: "pc" }, text.length);
const labels = (text) => atEnd(text).map(({ label }) => label);

/** The script after a completion has been chosen at its end. */
function choose(text, label) {
  const view = { state: EditorState.create({ doc: text, selection: { anchor: text.length } }) };
  view.dispatch = (...changes) => {
    view.state = view.state.update(...changes).state;
  };
  const completion = atEnd(text).find((offer) => offer.label === label);
  completion.apply(view, completion, text.length, text.length);
  return view.state.doc.toString();
}

test("a script is offered its own names, its part's functions and its part's libraries", () => {
  const offered = labels("def ask(q):\n  a, b = 1, 2\n  for row in q:\n    ");
  for (const name of ["ask", "a", "b", "row", "outb", "delay", "send", "while"]) assert.ok(offered.includes(name), name);
  assert.ok(!offered.includes("reset_chip"));
});

test("nothing is offered in a comment, in a string, after a dot or for a new name", () => {
  for (const text of ["# so ", 'print("a ', "port.", "def "]) assert.deepEqual(labels(text), [], text);
});

test("load is offered the libraries, and then the names in one", () => {
  assert.deepEqual(labels('load("'), ["port.star", "chip.star"]);
  assert.deepEqual(labels('load("port.star", "'), ["open_port", "send"]);
});

test("choosing a name loads it", () => {
  assert.equal(choose("# Top.\nx = ", "send"), '# Top.\nload("port.star", "send")\nx = send');
  assert.equal(choose('load("port.star", "open_port",)\n', "send"), 'load("port.star", "open_port", "send",)\nsend');
});
