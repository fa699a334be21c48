// Reads half-typed YAML, well enough to tell what each word is a part of.

/** A key or a value. An item of a list has its offset in the path. */
export interface Word {
  path: string[];
  text: string;
  from: number;
  /** A word that starts an item of a list may turn out to be either. */
  role: "key" | "value" | "either" | "block";
}

const quoted = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?/y;
const plainInBlock = /(?:[^\s:]|:(?=\S)| +(?=[^\s#:]))+/y;
const plainInFlow = /(?:[^\s:,[\]{}]|:(?=[^\s,[\]{}])| +(?=[^\s#:,[\]{}]))+/y;

export function outline(text: string): Word[] {
  const words: Word[] = [];
  const blocks: { column: number; name: string; item: boolean }[] = [];
  const flows: { list: boolean; name?: string }[] = [];
  const path = (): string[] => [...blocks, ...flows].flatMap(({ name }) => name ?? []);
  let at = 0;
  let role: Word["role"] = "key";

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  /** Closes the blocks that a key, or a list's item, at a column is not inside. */
  function close(column: number, item: boolean): void {
    const ends = (top: (typeof blocks)[0]): boolean => top.column > column || (top.column === column && (top.item || !item));
    for (let top = blocks.at(-1); top && ends(top); top = blocks.at(-1)) blocks.pop();
  }

  while (at < text.length) {
    const from = at;
    const flow = flows.at(-1);
    const gap = take(/\s+|#.*|[&!]\S*/y);
    if (gap) {
      if (gap.includes("\n") && !flow) role = "key";
      continue;
    }
    const column = from - text.lastIndexOf("\n", from - 1) - 1;
    // A bracket left open does not spoil the next section.
    if (column === 0 && flows.length > 0) {
      flows.length = 0;
      role = "key";
    }
    const mark = take(flows.length ? /[[\]{},]/y : /[[{]|-(?=\s)|[|>][-+\d]* *(?:#.*)?$/my);
    if (mark === "-") {
      close(column, true);
      blocks.push({ column, name: String(from), item: true });
      role = "either";
    } else if (mark === "]" || mark === "}") {
      flows.pop();
    } else if (mark === "[" || mark === "{" || mark === ",") {
      const list = mark === "," ? (flows.pop()?.list ?? false) : mark === "[";
      flows.push({ list, name: list ? String(from) : undefined });
      role = list ? "value" : "key";
    } else if (mark) {
      const start = at + 1;
      const body = take(new RegExp(`(?:\\n(?: {${(blocks.at(-1)?.column ?? 0) + 1}}.*| *$))*`, "my")) ?? "";
      words.push({ path: path(), text: body.slice(1), from: start, role: "block" });
    } else {
      const scalar = take(quoted) ?? take(flows.length ? plainInFlow : plainInBlock) ?? take(/./sy) ?? "";
      const word = scalar.replace(/^["']|["']$/g, "");
      if (role === "key" && !flows.length) close(column, false);
      const keyed = role !== "value" && take(/ *:/y) !== undefined;
      words.push({ path: path(), text: word, from, role: keyed ? "key" : role });
      if (!keyed) continue;
      if (flow && flows.length) flow.name = word;
      else blocks.push({ column, name: word, item: false });
      role = "value";
    }
  }
  return words;
}
