// Shows one SVG picture after another: the canvas's where there is no WebGL, and the benches of runs side by side.

import { parseSVG } from "../ui/svg";

/**
 * Gives a function that replaces the picture in an element, once the images in the new one can be painted. Firefox
 * decodes them only after a frame or two, so pictures that replaced one another at once would never show an image. Those
 * that come meanwhile are skipped, but for the last. placement is the style that lays a new picture over the old.
 */
export function pictureDisplay(holder: () => HTMLElement, placement: string): (svg: string) => void {
  let waiting: string | undefined;
  let decoding = false;

  async function showWaiting(): Promise<void> {
    decoding = true;
    while (waiting !== undefined) {
      const picture = parseSVG(waiting);
      waiting = undefined;
      const size = `width: ${picture.getAttribute("width")}px; height: ${picture.getAttribute("height")}px`;
      picture.style.cssText = `${placement}; ${size}; visibility: hidden`;
      holder().append(picture);
      const images = [...picture.querySelectorAll("image")];
      if (images.length > 0) await Promise.all(images.map(loaded));
      picture.style.visibility = "";
      while (picture.previousSibling) picture.previousSibling.remove();
    }
    decoding = false;
  }

  return (svg) => {
    waiting = svg;
    if (!decoding) void showWaiting();
  };
}

export const showPicture = pictureDisplay(() => document.body, "position: absolute; top: 0; left: 0");

/** The longest wait for an image, in milliseconds. */
const maxImageWait = 250;

function loaded(image: SVGImageElement): Promise<unknown> {
  return new Promise((resolve) => {
    image.onload = image.onerror = resolve;
    setTimeout(resolve, maxImageWait);
  });
}
