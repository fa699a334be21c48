// One bench that fills its window, for a plain iframe. The address holds what would be the element's attributes.

import { unpack } from "../app/packed";
import { openChannel } from "../ui/channel";
import { messageOf } from "../ui/dom";
import { StrobeBench } from "./element";
import { maxInstances } from "./protocol";

customElements.define("strobe-bench", StrobeBench);

const given = new Map([...new URLSearchParams(location.search), ...new URLSearchParams(location.hash.slice(1))]);
const bench = new StrobeBench();

// Frames cannot see each other, so each counts those that have started since it did.
const others = openChannel("strobe frames");
let younger = 0;
others?.addEventListener("message", () => {
  if (++younger >= maxInstances) bench.stop();
});
bench.addEventListener("strobe-ready", () => {
  younger = 0;
  others?.postMessage("started");
});

async function show(): Promise<void> {
  for (const [name, value] of given) {
    if (name === "autoplay" || StrobeBench.observedAttributes.includes(name)) bench.setAttribute(name, value);
  }
  bench.setAttribute("height", "100vh");
  const packed = given.get("b");
  if (packed) bench.textContent = await unpack(packed);
  document.body.append(bench);
}

show().catch((error: unknown) => document.body.append(`Strobe cannot show this bench. ${messageOf(error)}`));
window.onhashchange = (): void => location.reload();
