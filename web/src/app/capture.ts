// A logic analyser's file, which is read in this tab and goes nowhere. A dialog asks for what its names do not say.

import { button, dialog, h, messageOf, refill, setText } from "../ui/dom";
import { call, passFile, send } from "./core";
import type { CaptureOptions, Unmapped } from "./types";

const maxBytes = 1.5 * 2 ** 30;
const buses: Record<string, string> = { gpib: "GPIB", ieee1284: "IEEE 1284" };

/** Tells a capture from a bench by the file's name, or else by its first bytes. */
export async function isCapture(file: File): Promise<boolean> {
  if (/\.(ya?ml|json)$/i.test(file.name)) return false;
  if (/\.(sr|dsl|zip|(vcd|[ct]sv)(\.gz)?)$/i.test(file.name)) return true;
  return /^(PK|\s*\$|;|Time|<SALEAE>)/.test(await file.slice(0, 64).text());
}

/** Shows the dialog for the capture that was opened last. */
let showLastDialog = (): void => {};

/** Lets the user change a mapping that succeeded. */
export function changeChannels(): void {
  showLastDialog();
}

/** Opens a capture, asking first if need be. opened is called once the capture is on the workbench. */
export async function openCapture(file: File, opened: () => void): Promise<void> {
  if (file.size > maxBytes) throw new Error("it is over the 1.5 GiB that a page reads; `strobe decode` takes any size");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const attempt = (options: CaptureOptions): Unmapped | null => {
    passFile(bytes);
    const unmapped = call({ do: "capture", name: file.name, options });
    if (!unmapped) {
      showLastDialog = (): void => {
        passFile(bytes);
        const wiring = call({ do: "captureWiring", name: file.name, options });
        if (wiring) showChannelDialog(file.name, wiring, attempt, options.rate);
      };
      opened();
      send({ do: "toEnd" });
    }
    return unmapped;
  };
  const unmapped = attempt({});
  if (unmapped) showChannelDialog(file.name, unmapped, attempt);
}

function showChannelDialog(
  name: string,
  { channels, drafts }: Unmapped,
  attempt: (options: CaptureOptions) => Unmapped | null,
  givenRate = "",
): void {
  const bus = h("select", { name: "bus" }, ...drafts.map((draft) => h("option", { value: draft.bus }, buses[draft.bus])));
  const rate = h("input", { name: "rate", value: givenRate, placeholder: "From the file, or e.g. 24MHz" });
  const wires = h("div", { className: "wiring" });
  const error = h("p", { className: "error", role: "alert" });

  function showWires(): void {
    const draft = drafts.find((one) => one.bus === bus.value);
    const rows = draft?.wires.map((wire) => {
      const guess = draft.guesses[wire] ?? "";
      const options = channels.map((channel) => h("option", { selected: channel === guess.replace(/^!/, "") }, channel));
      const channel = h("select", { name: wire }, h("option", { value: "none" }, "not captured"), ...options);
      const inverted = h("input", {
        type: "checkbox",
        checked: guess.startsWith("!"),
        ariaLabel: `${wire} is inverted`,
        title: "Inverted",
      });
      return h(
        "div",
        {},
        h("label", {}, h("span", { className: "name" }, wire, draft.needed.includes(wire) && " *"), channel),
        inverted,
      );
    });
    refill(wires, ...(rows ?? []));
    if (draft) setText(error, draft.doubts?.join(" ") ?? "");
  }

  function decode(): void {
    const pairs = [...wires.children].map((row) => {
      const { name: wire, value } = row.querySelector("select") as HTMLSelectElement;
      return [wire, row.querySelector("input")?.checked && value !== "none" ? `!${value}` : value];
    });
    try {
      const unmapped = attempt({ bus: bus.value, map: Object.fromEntries(pairs), rate: rate.value.trim() });
      if (!unmapped) box.close();
      else setText(error, "Each wire with a * needs a channel.");
    } catch (refusal) {
      setText(error, messageOf(refusal));
    }
  }

  bus.onchange = showWires;
  showWires();
  const box = dialog(
    `Decode ${name}`,
    h(
      "p",
      { className: "hint" },
      "Give each wire its channel, and tick one that was captured inverted. A * marks those that are needed.",
    ),
    h("label", { className: "link" }, h("span", {}, "Bus"), bus),
    wires,
    h("label", { className: "link" }, h("span", {}, "Sample rate"), rate),
    error,
    h("div", { className: "buttons" }, button("Decode", decode, { className: "primary" })),
  );
}
