// Names a key press as the table of shortcuts writes it, such as "Ctrl+Shift+Z".

const shownNames: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", " ": "Space" };
const synonyms: Record<string, string> = { "=": "+", Backspace: "Delete", "Ctrl+Y": "Ctrl+Shift+Z" };

export function keyName({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const control = ctrlKey || metaKey;
  const isSymbol = /^[^\p{L} ]$/u.test(key);
  // Typing a symbol may need Shift or AltGr, which Windows reports as Ctrl+Alt. Neither is part of its name.
  if (isSymbol && (altKey || !control)) return synonyms[key] ?? key;
  const base = shownNames[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  const name = `${control ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${shiftKey ? "Shift+" : ""}${base}`;
  return synonyms[name] ?? name;
}
