// CodeMirror. The build makes this a chunk of its own, code.js, which is empty if npm was not there.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { diff } from "@codemirror/merge";
import { search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { StyleModule } from "style-mod";
import { assistance } from "./assist";
import { languages } from "./languages";
import { gutters, marking, setMarks } from "./marks";
import { type EditorOptions, leavingHint, type Marks, type PartWords, type Place, type Surface, scrollTo } from "./surface";
import { fetchVocabulary, type Vocabulary } from "./vocabulary";

// CodeMirror would add a <style>, which the content security policy forbids. In a layer, its rules yield to the page's.
const sheet = new CSSStyleSheet();
const mounted = new Set<StyleModule>();
document.adoptedStyleSheets.push(sheet);
StyleModule.mount = (_root, modules): void => {
  const before = mounted.size;
  for (const module of [modules].flat()) mounted.add(module);
  if (mounted.size > before) sheet.replaceSync(`@layer { ${[...mounted].map((module) => module.getRules()).join("\n")} }`);
};

const ownHistory = new Compartment();

function keys(options: EditorOptions): Extension {
  return [
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      indentWithTab,
      ...searchKeymap,
      ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), // The page uses Ctrl+Enter to apply the YAML.
    ]),
    // A script's edits are the bench's, and the page undoes them. YAML may not have been applied yet.
    options.language === "yaml"
      ? [ownHistory.of(history()), keymap.of(historyKeymap.map((key) => ({ ...key, stopPropagation: true })))]
      : [],
  ];
}

class CodeMirrorSurface implements Surface {
  readonly root: HTMLElement;
  readonly #view: EditorView;
  readonly #lock = new Compartment();

  constructor(options: EditorOptions, vocabulary: Vocabulary, doc: string, { anchor, head, top }: Place) {
    const { complete, hover } = assistance(options, vocabulary);
    this.#view = new EditorView({
      doc,
      selection: { anchor, head },
      extensions: [
        this.#lock.of([]),
        languages[options.language],
        marking,
        gutters(options),
        highlightSpecialChars(),
        bracketMatching(),
        search({ top: true }),
        autocompletion({ override: [complete], icons: false }),
        hover,
        keys(options),
        EditorView.contentAttributes.of({ "aria-label": options.label, "aria-description": leavingHint, tabindex: "0" }),
        EditorView.updateListener.of(({ transactions, state }) => {
          if (transactions.some((t) => t.docChanged && !t.annotation(Transaction.remote))) options.onInput(state.doc.toString());
        }),
      ],
    });
    this.root = this.#view.dom;
    this.#withLine(top, (y) => (this.#view.scrollDOM.scrollTop = y));
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(text: string) {
    const changes = diff(this.text, text, { scanLimit: 500, timeout: 20 });
    this.#view.dispatch({
      changes: changes.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: text.slice(fromB, toB) })),
      annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
    });
  }

  get place(): Place {
    const { state, scrollDOM } = this.#view;
    const { anchor, head } = state.selection.main;
    return { anchor, head, top: state.doc.lineAt(this.#view.lineBlockAtHeight(scrollDOM.scrollTop).from).number };
  }

  lock(readOnly: boolean): void {
    this.#view.dispatch({ effects: this.#lock.reconfigure(EditorState.readOnly.of(readOnly)) });
  }

  focus(): void {
    this.#view.focus();
  }

  forgetHistory(): void {
    this.#view.dispatch({ effects: ownHistory.reconfigure([]) });
    this.#view.dispatch({ effects: ownHistory.reconfigure(history()) });
  }

  mark(marks: Marks): void {
    this.#view.dispatch({ effects: setMarks.of(marks) });
  }

  reveal(line: number): void {
    this.#withLine(line, (y, height) => scrollTo(this.#view.scrollDOM, y, height));
  }

  /** Acts on a line's place, once the view has been laid out. */
  #withLine(line: number, act: (y: number, height: number) => void): void {
    this.#view.requestMeasure({
      key: this,
      read: ({ defaultLineHeight }) => defaultLineHeight,
      write: (height) => queueMicrotask(() => act((line - 1) * height, height)),
    });
  }
}

type Open = (options: EditorOptions, text: string, place: Place) => Surface;

export const load: ((parts: () => PartWords[]) => Promise<Open>) | undefined = async (parts) => {
  const vocabulary = await fetchVocabulary(parts);
  return (options, text, place) => new CodeMirrorSurface(options, vocabulary, text, place);
};
