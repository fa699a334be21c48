import { element, h } from "../ui/dom";
import { withErrorToast } from "../ui/toast";

export const untitled = "Untitled bench";

/** A line of the title's menu, which closes when it is pressed. */
export function menuItem(label: string, note: string, action: () => unknown): HTMLElement {
  const onclick = withErrorToast(() => {
    element("menu").hidePopover();
    return action();
  });
  return h(
    "button",
    { type: "button", className: "item", onclick },
    h("span", {}, label),
    h("span", { className: "meaning" }, note),
  );
}
