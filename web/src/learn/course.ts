// Learn: the list of lessons, the way from one to the next, and the reader's progress.

import { on, state } from "../app/core";
import { go } from "../app/documents";
import { onOpen, opener, store } from "../app/opened";
import { button, dialog, element, fill, h } from "../ui/dom";
import { withErrorToast } from "../ui/toast";
import { type ListedLesson, listLessons } from "./lessons";
import { noteProgress, progressOf } from "./progress";

/** Where the open lesson stands in the course, and the buttons that leave it. Both are empty for any other bench. */
export const coursePlace = h("div", { className: "course-place" });
export const courseButtons = h("div", { className: "course-buttons" });

/** Opens the reader's own work on a lesson, or else the lesson as it is given. */
async function resume({ id }: ListedLesson): Promise<void> {
  const drafts = await store.drafts().catch(() => []);
  const kept = drafts.find((draft) => draft.id === progressOf(id).draft && !draft.deleted);
  await go(kept ? `?draft=${kept.id}` : `?lesson=${id}`);
}

export const showCourse = withErrorToast(async (): Promise<void> => {
  const rows = (await listLessons()).map((lesson, i) => {
    const { passed, draft } = progressOf(lesson.id);
    const open = (): Promise<void> => {
      box.close();
      return resume(lesson);
    };
    const row = button(h("span", { className: "mark" }, passed ? "✓" : String(i + 1)), open, {
      className: passed ? "passing" : "",
    });
    const begun = draft ? "begun" : "";
    row.append(h("b", {}, lesson.title), h("span", { className: "doc" }, passed ? "passed" : begun));
    return row;
  });
  const about = h("p", { className: "doc" }, "Each lesson ends in an exercise. Your progress stays in this browser.");
  const box = dialog("Learn", about, h("div", { id: "course" }, ...rows));
});

async function showPlace(): Promise<void> {
  const lessons = state.guide?.lesson?.id ? await listLessons().catch(() => []) : [];
  const index = lessons.findIndex(({ id }) => id === state.guide?.lesson?.id);
  const previous = lessons[index - 1];
  const present = lessons[index];
  const next = lessons[index + 1];
  coursePlace.hidden = courseButtons.hidden = !present;
  if (!present) return;
  const steps = lessons.map((lesson) =>
    button("", () => resume(lesson), {
      className: progressOf(lesson.id).passed ? "passing" : "",
      ariaCurrent: lesson === present ? "step" : null,
      ariaLabel: lesson.title,
      title: lesson.title,
    }),
  );
  fill(coursePlace, h("h3", {}, `Lesson ${index + 1} of ${lessons.length}`), h("nav", { ariaLabel: "Lessons" }, ...steps));
  fill(
    courseButtons,
    button("‹ Back", () => previous && resume(previous), { disabled: !previous }),
    button("Start again", () => go(`?lesson=${present.id}`), { className: "quiet", title: "Your work stays among your drafts" }),
    button(next ? "Next ›" : "All lessons", () => (next ? resume(next) : showCourse()), { className: "primary" }),
  );
}

function keepProgress(): void {
  const id = state.guide?.lesson?.id;
  if (!id) return;
  const { draft } = opener.current;
  if (draft && draft !== progressOf(id).draft) noteProgress(id, { draft });
  const lockedAsGiven = state.locks?.inForce === state.locks?.present;
  if (!state.outcome?.passed || !lockedAsGiven || progressOf(id).passed) return;
  noteProgress(id, { passed: true });
  void showPlace();
}

export function setUpCourse(): void {
  element("header-links").prepend(button("Learn", showCourse, { id: "learn" }));
  let shown: string | undefined = "";
  on("guide", ({ lesson }) => {
    if (lesson?.id !== shown) void showPlace();
    shown = lesson?.id;
  });
  // While a bench is being opened, Go's state is the new one's and the draft is still the old one's.
  const keepSoon = (): void => queueMicrotask(keepProgress);
  on("outcome", keepSoon);
  on("document", keepSoon);
  onOpen(keepSoon);
}
