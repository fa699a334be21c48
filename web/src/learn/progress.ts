// How far this browser has got with each lesson. An item of localStorage holds each, so that tabs do not overwrite each other.

import { tryStorage } from "../document/local-storage";

export interface LessonProgress {
  passed?: boolean;
  /** The draft that holds the reader's work. */
  draft?: string;
}

const prefix = "strobe.lesson.1.";

export function progressOf(id: string): LessonProgress {
  return tryStorage(() => JSON.parse(localStorage.getItem(prefix + id) ?? "{}")) ?? {};
}

export function noteProgress(id: string, change: LessonProgress): void {
  tryStorage(() => localStorage.setItem(prefix + id, JSON.stringify({ ...progressOf(id), ...change })));
}
