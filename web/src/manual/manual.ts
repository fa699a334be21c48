// What the manual's pages do besides being read. This script runs before they are painted, so that the theme does not flash.

import { tryStorage } from "../document/local-storage";
import { button, element } from "../ui/dom";
import { setUpSearch } from "./search";

const root = document.documentElement;
const top = new URL(".", (document.currentScript as HTMLScriptElement).src);
/** The page's own key, so that one choice holds for both. */
const themeKey = "strobe.theme";

function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = theme === system ? "" : theme; // Back at the system's, it follows the system again.
  tryStorage(() => localStorage.setItem(themeKey, root.dataset.theme ?? ""));
}

function offerCopy(listing: Element): void {
  const commands = listing.querySelectorAll(".command");
  const text = [...(commands.length ? commands : listing.querySelectorAll("code"))].map((part) => part.textContent).join("");
  const copy = button("Copy", async () => {
    copy.textContent = await navigator.clipboard.writeText(text).then(
      () => "Copied",
      () => "Could not copy",
    );
    setTimeout(() => copy.replaceChildren("Copy"), 1500);
  });
  listing.append(copy);
}

/** Marks the section that is being read. */
function followSections(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>(".sections a")];
  const mark = (): void => {
    const current = links.findLast(({ hash }) => element(decodeURIComponent(hash.slice(1))).getBoundingClientRect().top < 120);
    for (const link of links) link.ariaCurrent = link === current ? "location" : null;
  };
  addEventListener("scroll", mark, { passive: true });
  mark();
}

root.dataset.theme = tryStorage(() => localStorage.getItem(themeKey)) ?? "";

addEventListener("DOMContentLoaded", () => {
  element("_theme").onclick = switchTheme;
  setUpSearch(element("_find"), element("_found"), top);
  if (navigator.clipboard) document.querySelectorAll(".listing").forEach(offerCopy);
  followSections();
  const pages = element("_pages");
  pages.scrollTop = (pages.querySelector<HTMLElement>("[aria-current]")?.offsetTop ?? 0) - 0.7 * pages.clientHeight;
});
