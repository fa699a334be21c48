// The YAML tab. It shows the open document's text, or what has been typed there and is not yet applied.

import { on, Refusal, state } from "../app/core";
import { onOpen, opener } from "../app/opened";
import { button, element, fill, h, messageOf } from "../ui/dom";
import { Editor } from "./editor";

const editor = new Editor({
  label: "The bench as YAML",
  language: "yaml",
  onInput: (text: string): void => opener.current.typeYAML(text),
});
const apply = button("Apply", () => opener.current.applyYAML(), { className: "primary", title: "Ctrl+Enter" });
const revert = button("Revert", () => opener.current.revertYAML());

function showText(): void {
  editor.text = state.unapplied?.text ?? state.document?.source ?? "";
  apply.disabled = revert.disabled = !state.unapplied;
  showProblem();
}

/** Shows why the typed text was refused, or with none the error in a script. */
function showProblem(): void {
  const { yamlError } = opener.current;
  if (state.unapplied) {
    const { line = 0, column = 0 } = yamlError instanceof Refusal ? yamlError.problem : {};
    editor.showProblem(line, yamlError ? messageOf(yamlError) : "", column);
  } else {
    const problem = Object.values(state.progress ?? {}).find((script) => script.problem?.line)?.problem;
    editor.showProblem(problem?.line ?? 0, problem?.message ?? "", problem?.column);
  }
}

export function setUpSource(): void {
  fill(element("source"), editor.root, h("div", { className: "buttons" }, apply, revert));
  editor.root.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) opener.current.applyYAML();
  });
  onOpen((opened) => {
    opened.onYAMLError = showProblem;
    editor.forgetHistory();
    showProblem();
  });
  on("document", showText);
  on("unapplied", showText);
  on("progress", showProblem);
  on("readOnly", (why) => {
    editor.readOnly = Boolean(why);
  });
}
