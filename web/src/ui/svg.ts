// SVG elements, which h cannot make.

export function svgElement<K extends keyof SVGElementTagNameMap>(tag: K): SVGElementTagNameMap[K] {
  return document.createElementNS("http://www.w3.org/2000/svg", tag);
}

/** The root element of a picture that Go has drawn. */
export function parseSVG(text: string): HTMLElement {
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}
