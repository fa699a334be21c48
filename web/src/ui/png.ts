// Turns an SVG figure into an image, and into a PNG file.

import { h } from "./dom";

const pngScale = 2;

const fonts = [
  ["Inter", 400, "inter-latin-400-normal"],
  ["Inter", 600, "inter-latin-600-normal"],
  ["JetBrains Mono", 400, "jetbrains-mono-latin-400-normal"],
] as const;

function dataURL(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result));
    reader.readAsDataURL(blob);
  });
}

/** Turns an SVG into an image. An image can fetch nothing, so the page's fonts are embedded. */
export async function imageOf(svg: string): Promise<HTMLImageElement> {
  const faces = fonts.map(async ([family, weight, file]) => {
    const url = await dataURL(await (await fetch(`${file}.woff2`)).blob());
    return `@font-face{font-family:"${family}";font-weight:${weight};src:url(${url})}`;
  });
  const withFonts = svg.replace(">", `><style>${(await Promise.all(faces)).join("")}</style>`);
  const image = h("img", { alt: "The figure", src: await dataURL(new Blob([withFonts], { type: "image/svg+xml" })) });
  await image.decode();
  return image;
}

export async function pngOf(svg: string): Promise<Blob> {
  const image = await imageOf(svg);
  const canvas = new OffscreenCanvas(image.naturalWidth * pngScale, image.naturalHeight * pngScale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
