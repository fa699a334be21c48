// embed.js, the one script that a host page loads.

import { StrobeBench } from "./element";

// A page may load this script from two places, as when it holds two exports.
if (!customElements.get("strobe-bench")) customElements.define("strobe-bench", StrobeBench);
