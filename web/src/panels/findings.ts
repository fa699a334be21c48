// The findings and the log.

import { on, send } from "../app/core";
import type { Row } from "../app/types";
import { type Child, element, h, refill, scrollWithin, withTone } from "../ui/dom";
import { stepList, visit } from "./answers";

const emptyHints = { findings: "Nothing to report.", log: "No script has printed anything." } as const;

function rowOf(row: Row): Child[] {
  const made = h(
    "button",
    { type: "button", className: row.future ? "row future" : "row" },
    h("span", { className: "when" }, row.when),
    h("span", { className: "who" }, row.who),
    h("span", { className: "text" }, row.text, row.note && h("span", { className: "note" }, row.note)),
  );
  // The list may be rebuilt between press and release, so a row acts on the press. A click with detail 0 is a key's.
  const go = (): unknown => (row.step ? visit(row.step) : send({ do: "seek", time: row.at }));
  made.onmousedown = go;
  made.onclick = (event: MouseEvent): void => {
    if (event.detail === 0) go();
  };
  return [
    withTone(made, row.tone),
    row.causes && stepList(row.causes),
    row.advice && h("p", { className: "advice" }, row.advice),
  ];
}

export function setUpFindingsAndLog(): void {
  for (const name of ["findings", "log"] as const) {
    const list = element(name);
    on(name, (rows) => {
      refill(list, ...rows.flatMap(rowOf), rows.length === 0 && h("p", { className: "hint" }, emptyHints[name]));
      if (name === "log" && !list.matches(":hover, :focus-within")) {
        scrollWithin(list, list.querySelector(".future") ?? list.lastElementChild);
      }
    });
  }
}
