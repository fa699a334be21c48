// Shows the canvas's picture as SVG, where there is no WebGL.

let waiting: string | undefined;
let decoding = false;

/**
 * Replaces the picture, once the images in the new one can be painted. Firefox decodes them only after a frame or two,
 * so pictures that replaced one another at once would never show an image. Those that come meanwhile are skipped, but
 * for the last.
 */
export function showPicture(svg: string): void {
  waiting = svg;
  if (!decoding) void showWaiting();
}

async function showWaiting(): Promise<void> {
  decoding = true;
  while (waiting !== undefined) {
    const picture = new DOMParser().parseFromString(waiting, "image/svg+xml").documentElement;
    waiting = undefined;
    picture.style.cssText = "position: absolute; top: 0; left: 0; visibility: hidden";
    document.body.append(picture);
    const images = [...picture.querySelectorAll("image")];
    if (images.length > 0) await Promise.all(images.map(loaded));
    picture.style.visibility = "";
    while (picture.previousSibling) picture.previousSibling.remove();
  }
  decoding = false;
}

/** The longest wait for an image, in milliseconds. */
const patience = 250;

function loaded(image: SVGImageElement): Promise<unknown> {
  return new Promise((resolve) => {
    image.onload = image.onerror = resolve;
    setTimeout(resolve, patience);
  });
}
