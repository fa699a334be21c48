// Keeps what has been typed into a field and not yet entered. The open document holds the text, so none of it reaches
// the next bench, and resume-typing.ts carries it over a reload.
//
// A form that is rebuilt whenever the bench is edited is filled with refillForm. Any other field calls keepHalfTyped.

import { selectedName } from "../app/core";
import { opener } from "../app/opened";
import type { OpenDocument } from "../document/open-document";
import { type Child, controlsOf, fill } from "../ui/dom";

interface Form {
  document: OpenDocument;
  /** What the form is about, such as a part. */
  subject: string;
  rebuilding: boolean;
}

const forms = new WeakMap<HTMLElement, Form>();
/** Fields whose text was put back. The browser does not count that as a change, so it would never be entered. */
const refilled = new WeakSet<HTMLInputElement>();

function isTextField(target: unknown): target is HTMLInputElement {
  return target instanceof HTMLInputElement && target.type === "text";
}

function keyOf({ subject }: Form, field: HTMLInputElement): string {
  return `${subject} ${field.form ? "form" : "setting"} ${field.name}`;
}

function watch(panel: HTMLElement): void {
  const listen = (type: string, listener: (form: Form, field: HTMLInputElement, event: Event) => void): void => {
    const onEvent = (event: Event): void => {
      const form = forms.get(panel);
      const field = event.target instanceof HTMLFormElement ? event.target.querySelector("input") : event.target;
      if (form && isTextField(field)) listener(form, field, event);
    };
    panel.addEventListener(type, onEvent, { capture: true });
  };
  const enterRefilled = (form: Form, field: HTMLInputElement): void => {
    if (!form.rebuilding && refilled.delete(field)) field.dispatchEvent(new Event("change"));
  };
  listen("input", (form, field) => form.document.halfTyped.set(keyOf(form, field), field.value));
  listen("submit", (form, field) => form.document.halfTyped.delete(keyOf(form, field)));
  listen("change", (form, field, event) => {
    // A browser reports a change when a field is taken away, which is not the user entering it.
    if (form.rebuilding || !form.document.sharesFieldsWith(opener.current)) event.stopImmediatePropagation();
    else if (!field.form) form.document.halfTyped.delete(keyOf(form, field));
  });
  listen("focusout", (form, field) => {
    enterRefilled(form, field);
    if (!field.form && !form.rebuilding) form.document.halfTyped.delete(keyOf(form, field));
  });
  listen("keydown", (form, field, event) => {
    if ((event as KeyboardEvent).key === "Enter") enterRefilled(form, field);
  });
}

/** Fills a panel anew. Half-typed fields keep their text, and the keyboard stays in its field, at its place. */
export function refillForm(panel: HTMLElement, subject: string, ...children: Child[]): void {
  if (!forms.has(panel)) watch(panel);
  const form: Form = { document: opener.current, subject, rebuilding: true };
  forms.set(panel, form);
  const focused = document.activeElement as HTMLElement;
  const place = controlsOf(panel).indexOf(focused);
  const typedIn = place >= 0 && isTextField(focused) ? focused : undefined;
  const typedKey = typedIn && keyOf(form, typedIn);
  fill(panel, ...children);

  const fields = controlsOf(panel).filter(isTextField);
  for (const field of fields) {
    const text = form.document.halfTyped.get(keyOf(form, field));
    if (text === undefined) continue;
    field.value = text;
    refilled.add(field);
  }
  const sameField = fields.find((field) => keyOf(form, field) === typedKey);
  (sameField ?? controlsOf(panel)[place])?.focus({ preventScroll: true });
  if (typedIn) sameField?.setSelectionRange(typedIn.selectionStart, typedIn.selectionEnd);
  form.rebuilding = false;
}

/** For each field that keepHalfTyped was given, a function that gives its present key in the open document. */
const keptFields = new WeakMap<HTMLInputElement, () => string>();

/** Keeps the text of a form's field: one text for the bench, or one for each part that the field is shown for. */
export function keepHalfTyped(form: HTMLFormElement, scope: "bench" | "part"): void {
  const field = form.querySelector("input") as HTMLInputElement;
  const key = (): string => `${scope === "part" ? selectedName() : ""} field ${field.name}`;
  const note = (): void => {
    if (field.value) opener.current.halfTyped.set(key(), field.value);
    else opener.current.halfTyped.delete(key());
  };
  field.addEventListener("input", note);
  form.addEventListener("submit", note); // The form's own handler has emptied the field by now, unless it was refused.
  keptFields.set(field, key);
}

/** Gives every kept field the text that the open document holds for it, and unfolds whatever hides that text. */
export function restoreHalfTyped(): void {
  for (const field of document.querySelectorAll("input")) {
    const key = keptFields.get(field);
    if (!key) continue;
    const text = opener.current.halfTyped.get(key()) ?? "";
    if (text === field.value) continue;
    field.value = text;
    if (text) field.closest("details")?.toggleAttribute("open", true);
  }
}
