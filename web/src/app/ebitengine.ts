// Spares Ebitengine work in the browser: two slow questions in every frame, and painting for a resize that is none.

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
  window.addEventListener("resize", () => known.clear());
}

/** Whether there is a canvas, and it lacks a pixel for each of the frame's. */
function canvasNeedsResizing(): boolean {
  const canvas = document.querySelector("canvas");
  if (!canvas) return false;
  const pixels = (length: number): number => Math.trunc(length * devicePixelRatio);
  return canvas.width !== pixels(document.body.clientWidth) || canvas.height !== pixels(document.body.clientHeight);
}

/** Ebitengine makes the canvas anew and paints it for each resize event, and again for a ResizeObserver of its own. */
function passOnlyRealResizes(): void {
  // A frame that is first shown gets no resize event.
  new ResizeObserver(() => window.dispatchEvent(new Event("resize"))).observe(document.body);
  Object.assign(window, { ResizeObserver: undefined });
  window.addEventListener("resize", (event) => {
    if (!canvasNeedsResizing()) event.stopImmediatePropagation();
  });
}

/** Call this before the module starts, so that its own listeners come later. */
export function prepareForEbitengine(): void {
  rememberBodySize();
  passOnlyRealResizes();
  Object.assign(navigator, { getGamepads: () => null });
}
