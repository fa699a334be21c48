// Answers two questions that Ebitengine puts to the browser in every frame, and that the browser is slow to answer.

/** Ebitengine reads the body's size, which would make the browser lay out the whole page around this frame. */
function rememberBodySize(): void {
  const known = new Map<string, number>();
  for (const name of ["clientWidth", "clientHeight"]) {
    const get = (): number | undefined => {
      if (!known.has(name)) known.set(name, Reflect.get(Element.prototype, name, document.body));
      return known.get(name);
    };
    Object.defineProperty(document.body, name, { get });
  }
  const forget = (): void => known.clear();
  window.addEventListener("resize", forget);
  new ResizeObserver(forget).observe(document.body); // A frame that is first shown gets no resize event.
}

/** Call this before the module starts, so that its own listeners come later. */
export function prepareForEbitengine(): void {
  rememberBodySize();
  Object.assign(navigator, { getGamepads: () => null });
}
