// What a bench offers its reader. A lesson is a column beside the bench. Parameters and checks alone are a bar under it.

import { guest, on, send, state } from "../app/core";
import type { Guide } from "../app/types";
import { choosePanel } from "../panels/dock";
import { button, element, fill, h, setText, withCode } from "../ui/dom";
import { checkList, runFigures } from "./checks";
import { compareButton, setUpComparison, showComparison } from "./comparison";
import { paramControls } from "./controls";
import { courseButtons, coursePlace, setUpCourse } from "./course";
import { lockNotice } from "./locks";

function paragraphs(prose: string): HTMLElement[] {
  const pieces = prose.split(/\n\s*\n/).filter((piece) => piece.trim());
  return pieces.map((piece) => h("p", {}, ...withCode(piece)));
}

function openScript(): void {
  showComparison(false);
  choosePanel("scripts");
  const part = state.locks?.editable.find((name) => name.endsWith(".script"))?.split(".")[0];
  for (const tab of element("scripts").querySelectorAll<HTMLElement>("[data-tab]")) {
    if (tab.dataset.tab === part) tab.click();
  }
}

export function setUpGuide(): void {
  const title = h("h2");
  const introduction = h("div");
  const tryIt = h("div");
  const task = h("div");
  const hint = h("div", { id: "lesson-hint", hidden: true });
  const passed = h("p", { id: "passed", role: "status" });
  const scriptButton = button("Open the script", openScript);
  const solveButton = button("Apply a solution", () => send({ do: "solve" }), { title: "Undo brings your own work back" });
  const hintButton = button("Hint", () => {
    hint.hidden = !hint.hidden;
    hint.scrollIntoView({ block: "nearest" });
  });
  const exerciseButtons = h("div", { className: "buttons" }, scriptButton, hintButton, compareButton);
  const root = h("section", { id: "guide", hidden: true });
  const column = h("div", { className: "column" }, coursePlace, title, introduction, tryIt, paramControls(), runFigures());
  column.append(task, checkList(), passed, exerciseButtons, hint, lockNotice());
  root.append(column, courseButtons);
  coursePlace.hidden = courseButtons.hidden = true;

  let shownProse = "";
  function showLesson({ lesson, hasSolution }: Guide): void {
    const prose = JSON.stringify([lesson, hasSolution]);
    if (prose === shownProse) return;
    shownProse = prose;
    const headed = (heading: string, text = ""): HTMLElement[] => (text ? [h("h3", {}, heading), ...paragraphs(text)] : []);
    fill(introduction, ...paragraphs(lesson?.text ?? ""));
    fill(tryIt, ...headed("Try", lesson?.try));
    fill(task, ...headed("Your turn", lesson?.task));
    fill(hint, ...paragraphs(lesson?.hint ?? ""), hasSolution && solveButton);
    hint.hidden = true;
    hintButton.hidden = hint.childElementCount === 0;
    root.className = lesson ? "lesson" : "bar";
    root.ariaLabel = lesson ? "Lesson" : "Parameters and checks";
    document.body.classList.toggle("in-lesson", Boolean(lesson));
    if (lesson) element("stage").before(root);
    else element("narration-bar").before(root);
    column.scrollTop = 0;
  }
  function show(): void {
    const { guide, locks, scripts = [] } = state;
    if (!guide) return;
    showLesson(guide);
    const hasBar = guide.controls.length > 0 || guide.hasChecks || locks?.present;
    root.hidden = !guide.lesson && !hasBar;
    const scriptIsOpen = !locks?.inForce || locks.editable.some((name) => !name.includes(".") || name.endsWith(".script"));
    const canEditScript = scripts.length > 0 && scriptIsOpen && !state.readOnly;
    scriptButton.hidden = !guide.lesson || !canEditScript;
    solveButton.hidden = Boolean(state.readOnly);
    compareButton.hidden = guide.controls.length === 0;
  }
  for (const section of ["guide", "locks", "readOnly"] as const) on(section, show);
  on("document", (bench) => setText(title, bench.title));
  on("outcome", (outcome) => setText(passed, outcome.passed ? "Every check passes." : ""));
  setUpComparison();
  if (!guest) setUpCourse();
}
