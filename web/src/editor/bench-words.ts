// What may be written at a place in a bench, by its schema and by the parts and links that it has.

import type { Completion } from "@codemirror/autocomplete";
import type { Item } from "../app/types";
import { withoutCode } from "../ui/dom";
import type { Schema, Vocabulary } from "./vocabulary";
import type { Word } from "./yaml-outline";

const same = (a: string[], b: string[]): boolean => a.length === b.length && a.every((name, i) => name === b[i]);

export function valueAt(words: Word[], ...path: string[]): string | undefined {
  return words.find((word) => word.role === "value" && same(word.path, path))?.text;
}

function keysAt(words: Word[], ...path: string[]): string[] {
  return words.filter((word) => word.role === "key" && same(word.path, path)).map(({ text }) => text);
}

/** The schemas that apply at a path. A condition in the bench's schema is always on one key's value. */
function schemasAt(root: Schema, words: Word[], path: string[]): Schema[] {
  const expand = (schema: Schema | boolean | undefined, here: string[]): Schema[] => {
    if (typeof schema !== "object") return [];
    const holds = Object.entries(schema.if?.properties ?? {}).every(([key, is]) => valueAt(words, ...here, key) === is.const);
    const inner = [holds && schema.then, ...(schema.anyOf ?? []), ...(schema.allOf ?? [])];
    return [schema, ...inner.flatMap((each) => expand(each, here))];
  };
  return path.reduce(
    (schemas, name, i) =>
      schemas.flatMap((s) => expand(s.items ?? s.properties?.[name] ?? s.additionalProperties, path.slice(0, i + 1))),
    expand(root, []),
  );
}

/** The names of ports, parts, links or actions, which come from the bench and not from the schema. */
function ownNames({ part }: Vocabulary, words: Word[], path: string[]): Item[] | undefined {
  const typeOf = (name: string | undefined): string | undefined => valueAt(words, "parts", name ?? "", "type");
  const parts = keysAt(words, "parts");
  const [section, , key] = path;
  if (section === "parts") return undefined;
  if (section === "links" && key === "ends") {
    return parts.flatMap((name) => (part(typeOf(name))?.ports ?? []).map((port) => ({ ...port, name: `${name}.${port.name}` })));
  }
  if (key === "part") return parts.map((name) => ({ name, doc: typeOf(name) ?? "" }));
  if (key === "link") return keysAt(words, "links").map((name) => ({ name, doc: "" }));
  return key === "do" ? part(typeOf(valueAt(words, ...path.slice(0, 2), "part")))?.actions : undefined;
}

function valuesOf(schema: Schema): Item[] {
  const values = schema.enum ?? schema.examples ?? (schema.type === "boolean" ? [true, false] : [schema.const]);
  return values.filter((v) => v !== undefined).map((v) => ({ name: String(v), doc: schema.description ?? "" }));
}

/** The keys and values that may be written at a word. With `all`, keys that are there already are listed too. */
export function benchWords(vocabulary: Vocabulary, words: Word[], { path, role }: Word, all: boolean): Completion[] {
  const schemas = schemasAt(vocabulary.schema, words, path);
  const given = all ? [] : keysAt(words, ...path);
  const keys = schemas
    .flatMap((schema) => Object.entries(role === "value" ? {} : (schema.properties ?? {})))
    .filter(([name]) => !given.includes(name))
    .map(([label, { description }]): Completion => ({ label, info: description, apply: `${label}: ` }));
  const items = role === "key" ? [] : (ownNames(vocabulary, words, path) ?? schemas.flatMap(valuesOf));
  const offered = [...keys, ...items.map(({ name, doc }): Completion => ({ label: name, info: withoutCode(doc) || undefined }))];
  return offered.filter(({ label }, i) => offered.findIndex((other) => other.label === label) === i);
}
