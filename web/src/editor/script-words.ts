// What may be written at a place in a script. Choosing a name that is not loaded yet loads it.

import { type Completion, insertCompletionText, pickedCompletion } from "@codemirror/autocomplete";
import type { ChangeSpec } from "@codemirror/state";
import type { Item } from "../app/types";
import { withoutCode } from "../ui/dom";
import type { Module, Vocabulary } from "./vocabulary";

/** A script, and where it starts in the document. */
export interface Script {
  text: string;
  from: number;
  partType: string | undefined;
}

const keywords = "and break continue def elif else for if in lambda load not or pass return while".split(" ");
const loadCall = /^ *load\(\s*["']([^"']*)["']([^)]*?)[\s,]*\)/gm;
const commentOrString = /#.*|"""[\s\S]*?(?:"""|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/g;

function completion({ name, doc }: Item, more: Partial<Completion> = {}): Completion {
  const label = name.replace(/\(.*/, "");
  const info = withoutCode(label === name ? doc : `${name}\n${doc}`);
  return { label, detail: name.slice(label.length), info: info.trim() || undefined, ...more };
}

/** The change that loads a name: in the module's own load if there is one, or else in a new first line. */
function loadEdit({ text, from }: Script, module: string, name: string): ChangeSpec {
  const call = [...text.matchAll(loadCall)].find((found) => found[1] === module);
  if (call) return { from: from + call.index + call[0].replace(/[\s,]*\)$/, "").length, insert: `, "${name}"` };
  const first = /^( *)[^\s#]/m.exec(text);
  return { from: from + (first?.index ?? 0), insert: `${first?.[1] ?? ""}load("${module}", "${name}")\n` };
}

function loadable(script: Script, module: Module, symbol: Item): Completion {
  return completion(symbol, {
    detail: module.name,
    boost: script.text.includes(`"${module.name}"`) ? -10 : -20,
    apply(view, picked, from, to): void {
      const load = view.state.changes(loadEdit(script, module.name, picked.label));
      const typed = insertCompletionText(view.state, picked.label, from, to);
      view.dispatch(
        { ...typed, annotations: pickedCompletion.of(picked) },
        { changes: load.map(view.state.changes(typed.changes)), sequential: true },
      );
    },
  });
}

/** Inside load(…): the modules, or the names of the one given. */
function loadWords(modules: Module[], before: string): Completion[] | undefined {
  const call = /\bload\(\s*(?:["']([^"']*)["'][^)]*?)?(["']?)[\w.-]*$/.exec(before);
  if (!call) return undefined;
  const items =
    call[1] === undefined ? modules.filter(({ name }) => name) : modules.find(({ name }) => name === call[1])?.symbols;
  return (items ?? []).map((item) => completion(item)).map((c) => (call[2] ? c : { ...c, apply: `"${c.label}"` }));
}

/** The words for the place `at` in a script, at which a word starts. */
export function scriptWords(vocabulary: Vocabulary, script: Script, at: number): Completion[] {
  const { text, partType } = script;
  const before = text.slice(0, at);
  const inLoad = loadWords(vocabulary.modules, before.slice(before.lastIndexOf("load(")));
  if (inLoad) return inLoad;
  const inText = [...`${before}_`.matchAll(commentOrString)].some((found) => found.index + found[0].length > at);
  if (inText || /(\.|\b(def|for) +)$/.test(before.slice(-20))) return [];

  const known = new Map<string, Completion>();
  const add = (made: Completion): void => {
    if (!known.has(made.label)) known.set(made.label, made);
  };
  const symbols = (module: string | undefined): Item[] => vocabulary.modules.find(({ name }) => name === module)?.symbols ?? [];
  for (const [, module, names] of text.matchAll(loadCall)) {
    for (const [, alias, name] of names?.matchAll(/(?:(\w+)\s*=\s*)?["'](\w+)["']/g) ?? []) {
      const symbol = symbols(module).find((item) => completion(item).label === name);
      if (symbol) add(completion(symbol, { label: alias ?? name }));
    }
  }
  const code = text.replace(commentOrString, "");
  for (const [, name] of code.matchAll(/\bdef +(\w+\([^)]*\))/g)) add(completion({ name: name ?? "", doc: "" }));
  for (const [, assigned, looped] of code.matchAll(/^ *(\w[\w, ]*?) *=(?!=)|\bfor +([\w, ]+?) +in\b/gm)) {
    for (const label of (assigned ?? looped ?? "").split(/[, ]+/)) add({ label });
  }
  for (const item of vocabulary.part(partType)?.functions ?? []) add(completion(item, { boost: 10 }));
  for (const item of symbols("")) add(completion(item));
  for (const label of keywords) add({ label });
  const unloaded = vocabulary.modules
    .filter(({ name, on }) => name && on.includes(partType ?? ""))
    .flatMap((module) => module.symbols.map((symbol) => loadable(script, module, symbol)));
  return [...known.values(), ...unloaded.filter(({ label }) => !known.has(label))];
}
