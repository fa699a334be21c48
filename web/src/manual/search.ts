// The manual's search box. The text of all sections is fetched once, at the first search.

import { type Child, fill, h } from "../ui/dom";

interface Section {
  url: string;
  page: string;
  heading: string;
  text: string;
}

const maxResults = 12;

/** Matches a word in any letter case, where it starts a word of the text or, with whole, is one. */
function wordPattern(word: string, whole: boolean): RegExp {
  const edge = "[\\p{L}\\p{N}]";
  const before = new RegExp(`^${edge}`, "u").test(word) ? `(?<!${edge})` : "";
  return new RegExp(before + word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&") + (whole ? `(?!${edge})` : ""), "giu");
}

/** A word in the heading counts most, then one that the text repeats. */
function mentions({ page, heading, text }: Section, pattern: RegExp): number {
  const count = (within: string): number => within.match(pattern)?.length ?? 0;
  return 8 * Math.sign(count(heading || page)) + 2 * Math.sign(count(page)) + Math.min(count(text), 5);
}

/** Scores a section, or gives 0 if a word is missing. A whole word outranks any number of words that only start so. */
export function score(section: Section, words: string[]): number {
  const scores = words.map(
    (word) => 16 * mentions(section, wordPattern(word, true)) + mentions(section, wordPattern(word, false)),
  );
  return scores.includes(0) ? 0 : scores.reduce((sum, one) => sum + one, 0);
}

function excerpt(text: string, words: string[]): Child[] {
  const found = [true, false].flatMap((whole) => words.map((word) => wordPattern(word, whole).exec(text))).find(Boolean);
  if (!found) return [text.slice(0, 160)];
  const at = found.index;
  const [from, end] = [at > 50 ? text.indexOf(" ", at - 50) + 1 : 0, at + found[0].length];
  return [from > 0 && "… ", text.slice(Math.min(from, at), at), h("mark", {}, text.slice(at, end)), text.slice(end, end + 120)];
}

export function setUpSearch(input: HTMLInputElement, list: HTMLElement, top: URL): void {
  let sections: Promise<Section[]> | undefined;

  async function show(): Promise<void> {
    sections ??= fetch(new URL("search.json", top)).then((response) => response.json());
    const all = await sections.catch(() => (sections = undefined));
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const links = (all ?? [])
      .map((section) => ({ ...section, score: score(section, words) }))
      .filter((section) => section.score > 0)
      .sort((a, b) => b.score - a.score)
      .slice(0, maxResults)
      .map(({ url, page, heading, text }) => {
        const name = h("b", {}, page, heading && ` › ${heading}`);
        return h("a", { href: new URL(url, top).href }, name, h("small", {}, ...excerpt(text, words)));
      });
    const none = all ? "No section has all of those words." : "Searching needs the manual to come from a web server.";
    fill(list, ...links, links.length === 0 && h("p", { role: "status" }, none));
    list.hidden = words.length === 0;
  }

  input.oninput = input.onfocus = show;
  addEventListener("click", ({ target }) => {
    if (target !== input) list.hidden = true;
  });
  addEventListener("keydown", (event) => {
    if (handleKey(event, input, list)) event.preventDefault();
  });
}

/** Has "/" go to the search box, and the arrows move among its results. Reports whether the key was used. */
function handleKey({ key, target }: KeyboardEvent, input: HTMLInputElement, list: HTMLElement): boolean {
  if (key === "/" && target !== input) {
    input.focus();
    return true;
  }
  const stops = [input, ...(list.hidden ? [] : list.querySelectorAll("a"))];
  const here = stops.indexOf(target as HTMLInputElement);
  if (here < 0) return false;
  switch (key) {
    case "ArrowDown":
      stops[here + 1]?.focus();
      return true;
    case "ArrowUp":
      stops[here - 1]?.focus();
      return true;
    case "Enter":
      if (target === input) stops[1]?.click();
      return target === input;
    case "Escape":
      input.value = "";
      input.focus();
      list.hidden = true;
      return true;
    default:
      return false;
  }
}
