// Shows a bench's locks. Go is what refuses the edits.

import { guest, on, send, state } from "../app/core";
import { button, fill, h } from "../ui/dom";

/** Whether a lock covers a setting of a part or link. */
export function isLocked({ part, link }: { part?: string; link?: string }, setting: string): boolean {
  const { inForce = false, editable = [] } = state.locks ?? {};
  const owner = part ?? link;
  if (!inForce || !owner) return false;
  const namesThatUnlock = [part ? "parts" : "links", owner, `${owner}.${setting.split(".")[0]}`];
  return !namesThatUnlock.some((name) => editable.includes(name));
}

/** A line that says what may change, with the author's way past the locks. */
export function lockNotice(): HTMLElement {
  const notice = h("p", { id: "locks", className: "doc" });
  on("locks", ({ present, inForce, editable }) => {
    notice.hidden = !present;
    document.body.classList.toggle("parts-locked", inForce && !editable.includes("parts"));
    const open = state.guide?.controls.length ? [...editable, "the parameters"] : editable;
    const rule = open.length > 0 ? `Only ${new Intl.ListFormat("en-GB").format(open)} can be changed.` : "This bench is locked.";
    const text = inForce ? rule : "The locks are off.";
    const toggle = button(inForce ? "Unlock" : "Lock", () => send({ do: "unlock", unlocked: inForce }), {
      className: "quiet",
      title: "For the bench's author",
    });
    fill(notice, text, !guest && toggle);
  });
  return notice;
}
