// Says so if the browser is too old. This script is loaded by itself, since such a browser may not even parse the page's.
// The build writes it in older JavaScript.

const needed = "Chrome or Edge 123, Firefox 125 or Safari 17.5";

/** The newest of the features that the page uses, each with its test. */
const features: [string, () => boolean][] = [
  ["WebAssembly", () => typeof WebAssembly === "object"],
  ["popovers", () => "showPopover" in HTMLElement.prototype],
  ["checkVisibility", () => "checkVisibility" in Element.prototype],
  ["ARIA properties", () => "ariaLabel" in Element.prototype],
  ["light-dark() colours", () => CSS.supports("color", "light-dark(#000, #fff)")],
  ["compression streams", () => Boolean(new CompressionStream("deflate-raw"))],
];

function lacks([, test]: (typeof features)[number]): boolean {
  try {
    return !test();
  } catch {
    return true;
  }
}

const missing = features.filter(lacks).map(([name]) => name);
if (missing.length > 0) {
  const why = `This browser is too old for Strobe, which needs ${needed}, or later. It lacks ${missing.join(", ")}.`;
  const message = document.createElement("p");
  message.id = "too-old";
  message.setAttribute("role", "alert");
  message.textContent = `${why} Your drafts are not touched.`;
  message.style.cssText = "position: fixed; inset: 0; z-index: 99; margin: 0; padding: 20vh 10vw; font-size: 18px";
  message.style.color = "#18202b";
  message.style.background = "#fff";
  document.body.appendChild(message);
  window.parent.postMessage({ strobe: "failed", why }, "*"); // As an embed's greeting.
}

export {};
