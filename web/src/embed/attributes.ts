// Which bench an element names, and how it is to be shown: its attributes, read and checked.

import { isTooLongWithoutFiles, readBenchBytes } from "../app/bench-size";
import { decodeText } from "../app/text-file";
import { allPanels, defaultPanels, dockPanels, type Settings } from "./protocol";

/** Where embed.js was loaded from, and so where the page is. */
export const home = new URL(".", import.meta.url).href;

export interface BenchSource {
  bench: Pick<Settings, "example" | "text" | "session">;
  title: string;
  /** Where the page that plays the bench is served. */
  home: string;
  /** The file name that an error in the bench is reported with. */
  file?: string;
}

let titles: Promise<Record<string, string>> | undefined;

async function example(typed: string): Promise<BenchSource> {
  titles ??= fetch(`${home}posters/titles.json`).then((response) => response.json());
  const known = await titles.catch(() => undefined);
  const name = typed.trim().toLowerCase();
  if (known && !Object.hasOwn(known, name)) throw new Error(`There is no example "${typed}". \`strobe examples\` lists them.`);
  return { bench: { example: name }, title: known?.[name] ?? name, home };
}

function fromText(text: string, file?: string): BenchSource {
  const title = /^title: *(?:"(.*)"|'(.*)'|([^|>\s].*?))(?: +#.*)? *$/m.exec(text);
  return { bench: { text }, title: title?.slice(1).find(Boolean) ?? "A bench", home, file };
}

async function fromURL(src: string): Promise<BenchSource> {
  const response = await fetch(src).catch(() => {
    throw new Error(`${src} could not be fetched. A file on another site must be served with CORS.`);
  });
  if (!response.ok) throw new Error(`${src} could not be fetched: the server answered ${response.status}.`);
  const bytes = await readBenchBytes(response.body ?? new Blob().stream());
  if (!bytes) throw new Error(`${src} is over the 1 MiB that a bench may be, besides 32 MiB of files.`);
  const text = decodeText(bytes);
  if (isTooLongWithoutFiles(text)) throw new Error(`${src} is over the 1 MiB that a bench may be.`);
  if (/^\s*<(!doctype|html)/i.test(text)) throw new Error(`${src} is a web page, not a bench. Is its path right?`);
  return fromText(text, src);
}

function session(link: string): BenchSource {
  if (!/^https?:\/\/[^#]+[?&]s=[^#]+#.*k=/i.test(link.trim())) {
    throw new Error("A session's view link looks like https://host/?s=ID#k=KEY.");
  }
  return { bench: { session: link.trim() }, title: "A live session", home: new URL(".", link).href };
}

/** Takes off the indentation that a text has from the HTML around it. */
function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const depth = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return `${lines.map((line) => line.slice(depth)).join("\n")}\n`;
}

export async function benchSourceOf(element: HTMLElement): Promise<BenchSource> {
  for (const [name, read] of Object.entries({ session, src: fromURL, example })) {
    const value = element.getAttribute(name);
    if (value) return read(value);
  }
  const text = element.textContent ?? "";
  if (!text.trim()) throw new Error("No bench is named. Give an example, src or session attribute, or write YAML inside.");
  return fromText(dedent(text));
}

/** Reads an attribute that is on when present, unless its value says no. */
export function flag(element: HTMLElement, name: string): boolean {
  return !/^(false|no|0)$/i.test(element.getAttribute(name) ?? "false");
}

export function panelsOf(element: HTMLElement): string[] {
  const usual = flag(element, "editable") ? [...defaultPanels, "scripts", "source"] : defaultPanels;
  return (
    element
      .getAttribute("panels")
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? usual
  );
}

/** Heights of the dock, in pixels. */
const dock = { usual: 260, most: 500, rulerAndTools: 64, row: 24 };

/** The room for the waveforms and lists. It fits the chosen signals if they are named one by one. */
export function dockHeight(element: HTMLElement): number {
  const panels = panelsOf(element);
  const rows = element.getAttribute("signals")?.split(",").length ?? 0;
  if (!panels.some((panel) => dockPanels.includes(panel))) return 0;
  return rows > 1 ? Math.min(dock.rulerAndTools + dock.row * rows, dock.most) : dock.usual;
}

export function settingsOf(element: HTMLElement): Omit<Settings, "theme"> {
  const panels = panelsOf(element);
  const unknown = panels.find((panel) => !allPanels.includes(panel));
  if (unknown) throw new Error(`There is no panel "${unknown}". There are: ${allPanels.join(", ")}.`);
  const words = ["at", "from", "to", "signals", "select", "inside", "speed"].map((name) => [
    name,
    element.getAttribute(name) ?? undefined,
  ]);
  return {
    ...Object.fromEntries(words),
    panels,
    dock: dockHeight(element),
    loop: flag(element, "loop"),
    editable: flag(element, "editable"),
  };
}
