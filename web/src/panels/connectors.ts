// The inspector's tab that shows a cable's connectors, with their levels at the playhead.

import { call, on } from "../app/core";
import { onTheme } from "../app/theme";
import { fill, h } from "../ui/dom";
import { parseSVG } from "../ui/svg";
import { addInspectorTab } from "./inspector";

const panel = h("div", { className: "panel connectors", tabIndex: 0 });
let shown = "";

function redraw(): void {
  if (panel.hidden || !panel.isConnected) return;
  const picture = call({ do: "connectors" });
  if (picture === shown) return;
  shown = picture;
  fill(panel, picture !== "" && parseSVG(picture));
}

export function setUpConnectors(): void {
  addInspectorTab({ name: "connectors", panel, label: ({ connectors }) => Boolean(connectors) && "Connectors" });
  // The two ends of a cable change at different times, and the readings follow only the first.
  on("transport", redraw);
  on("readings", redraw);
  on("subject", redraw);
  onTheme(redraw);
  new MutationObserver(redraw).observe(panel, { attributeFilter: ["hidden"] });
}
