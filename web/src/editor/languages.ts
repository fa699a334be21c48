// Starlark and the bench's YAML, parsed for colour and indentation. Starlark's grammar is a part of Python's.

import { yamlLanguage } from "@codemirror/lang-yaml";
import { indentService, indentUnit, LRLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { type Input, type NestedParse, parseMixed, type SyntaxNodeRef } from "@lezer/common";
import { tagHighlighter, tags } from "@lezer/highlight";
import { parser } from "@lezer/python";

const starlark = LRLanguage.define({ parser, languageData: { commentTokens: { line: "#" } } });

/** A script inside a bench is parsed as a script, without the block's indentation. */
function script(node: SyntaxNodeRef, input: Input): NestedParse | null {
  const key = node.name === "BlockLiteralContent" && node.node.parent?.parent?.getChild("Key");
  if (!key || input.read(key.from, key.to).toLowerCase() !== "script") return null;
  const text = input.read(node.from, node.to);
  const indent = /^ *(?=\S)/m.exec(text)?.[0].length ?? 0;
  const overlay = [...text.matchAll(/^( *)\S.*\n?/gm)].map((line) => ({
    from: node.from + line.index + Math.min(indent, line[1]?.length ?? 0),
    to: node.from + line.index + line[0].length,
  }));
  return overlay.length ? { parser, overlay } : null;
}

const colours = syntaxHighlighting(
  tagHighlighter([
    { tag: tags.keyword, class: "code-keyword" },
    { tag: [tags.string, tags.escape], class: "code-string" },
    { tag: [tags.number, tags.bool, tags.null, tags.labelName], class: "code-number" },
    { tag: tags.comment, class: "code-comment" },
    {
      tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.definition(tags.propertyName)],
      class: "code-name",
    },
  ]),
);

/** A new line keeps the indentation of the one before, and goes deeper after a line that opens a block. */
function indentation(unit: string): Extension {
  return [
    indentUnit.of(unit),
    indentService.of((context, at) => {
      const before = context.lineAt(at, -1).text;
      const opens = /^[^#]*(:|: *[|>][-+]?|[[({]) *(#.*)?$/.test(before);
      return before.search(/\S|$/) + (opens ? unit.length : 0);
    }),
  ];
}

export const languages: Record<"starlark" | "yaml", Extension> = {
  starlark: [starlark, colours, indentation("    ")],
  yaml: [yamlLanguage.configure({ wrap: parseMixed(script) }), colours, indentation("  ")],
};
