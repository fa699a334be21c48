// Light or dark, and much motion or little. Each follows the system until the user, or a host page, chooses.

import { tryStorage } from "../document/local-storage";
import type { Theme } from "../embed/protocol";
import { guest, send } from "./core";

const key = "strobe.theme";
const dark = matchMedia("(prefers-color-scheme: dark)");
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export function theme(): Theme {
  const chosen = document.documentElement.dataset.theme;
  if (chosen === "light" || chosen === "dark") return chosen;
  return dark.matches ? "dark" : "light";
}

/** Where the still picture of an example is, in the present theme. */
export function posterOf(example: string): string {
  return `posters/${example}${theme() === "light" ? "-light" : ""}.svg`;
}

const themeListeners: (() => void)[] = [];

/** Calls back whenever Go has been told the theme, so that a picture that Go draws can be asked for again. */
export function onTheme(listener: () => void): void {
  themeListeners.push(listener);
}

export function sendTheme(): void {
  send({ do: "theme", name: theme() });
  send({ do: "reducedMotion", on: reducedMotion.matches });
  for (const listener of themeListeners) listener();
}

export function setTheme(chosen: string): void {
  document.documentElement.dataset.theme = chosen;
  sendTheme();
}

/** Switching back to the system's own theme follows the system again. */
export function switchTheme(): void {
  const next = theme() === "dark" ? "light" : "dark";
  const chosen = (next === "dark") === dark.matches ? "" : next;
  tryStorage(() => localStorage.setItem(key, chosen));
  setTheme(chosen);
}

export function setUpTheme(): void {
  if (!guest) setTheme(tryStorage(() => localStorage.getItem(key)) ?? "");
  dark.onchange = reducedMotion.onchange = sendTheme;
}
