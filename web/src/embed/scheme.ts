// Whether the host page is light or dark. Sites switch in many ways, so this reads the colours that come of it.

import type { Theme } from "./protocol";

let pixel: OffscreenCanvasRenderingContext2D | null | undefined;

/** The brightness of any CSS colour, from 0 to 255, unless it is mostly transparent. */
function brightness(colour: string): number | undefined {
  pixel ??= new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!pixel) return undefined;
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return alpha > 127 ? 0.3 * red + 0.6 * green + 0.1 * blue : undefined;
}

/** Judges the scheme by the nearest background behind an element, or else by the colour of its text. */
export function schemeAround(element: Element): Theme {
  for (let behind = element.parentElement; behind; behind = behind.parentElement) {
    const level = brightness(getComputedStyle(behind).backgroundColor);
    if (level !== undefined) return level > 127 ? "light" : "dark";
  }
  return (brightness(getComputedStyle(element).color) ?? 0) > 127 ? "dark" : "light";
}

/** Calls back whenever the scheme may have changed. */
export function watchScheme(changed: () => void): void {
  const check = (): void => {
    changed();
    setTimeout(changed, 500); // Some sites fade from one to the other.
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", check);
  const observer = new MutationObserver(check);
  for (const root of [document.documentElement, document.body]) if (root) observer.observe(root, { attributes: true });
}
