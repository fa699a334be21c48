// A bench's parameters, as sliders, menus and fields.

import { nextPicture, on, send, state } from "../app/core";
import type { Control } from "../app/types";
import { fill, h, setText } from "../ui/dom";

interface Widget {
  root: HTMLElement;
  show(control: Control): void;
}

function setParam(name: string, value: string, refused: () => void): void {
  if (!send({ do: "param", name, value })) refused();
}

function slider({ name, label }: Control, stops: string[], restore: () => void): Widget {
  const input = h("input", { type: "range", name, min: "0", max: String(stops.length - 1) });
  const reading = h("output");
  let unsent: string | undefined;
  let awaitsPicture = false;
  function sendValue(): void {
    const value = unsent;
    unsent = undefined;
    if (value !== undefined) setParam(name, value, restore);
  }
  // Each value runs the bench again from zero. Sent for every move of a drag, none would get as far as the playhead.
  input.oninput = async (): Promise<void> => {
    unsent = stops[input.valueAsNumber] ?? "";
    while (unsent !== undefined && !awaitsPicture) {
      sendValue();
      awaitsPicture = true;
      await nextPicture();
      awaitsPicture = false;
    }
  };
  input.onchange = sendValue;
  return {
    root: h("label", { className: "param" }, h("span", {}, label), reading, input),
    show({ value, stop }: Control): void {
      if (unsent === undefined) input.value = String(stop);
      input.ariaValueText = value;
      setText(reading, value);
    },
  };
}

function menuOrField({ name, label, choices }: Control, restore: () => void): Widget {
  const options = choices?.map((choice) => h("option", { value: choice }, choice));
  const input = options ? h("select", { name }, ...options) : h("input", { name, spellcheck: false });
  input.onchange = (): void => setParam(name, input.value, restore);
  return {
    root: h("label", { className: "param" }, h("span", {}, label), input),
    show({ value }: Control): void {
      input.value = value;
    },
  };
}

/** The controls of whichever bench is open. They are made again only if their shape changes, so that a drag goes on. */
export function paramControls(): HTMLElement {
  const root = h("fieldset", { className: "params", ariaLabel: "Parameters" });
  let widgets: Widget[] = [];
  let shape = "";
  function showValues(): void {
    for (const [i, control] of state.guide?.controls.entries() ?? []) widgets[i]?.show(control);
  }
  on("guide", ({ controls }) => {
    const nextShape = JSON.stringify(controls.map(({ name, label, choices, stops }) => [name, label, choices, stops]));
    if (nextShape !== shape) {
      shape = nextShape;
      widgets = controls.map((each) => (each.stops ? slider(each, each.stops, showValues) : menuOrField(each, showValues)));
      fill(root, ...widgets.map((widget) => widget.root));
    }
    root.hidden = controls.length === 0;
    showValues();
  });
  on("locks", ({ setParams }) => {
    root.disabled = !setParams;
  });
  return root;
}
