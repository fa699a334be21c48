// The bars that are dragged, or moved with the arrow keys, to resize the panels. A double click restores a size.

import { element } from "../ui/dom";
import { defaultLayout, type Layout, type ranges, withinRange } from "./layout";

interface Divider {
  id: string;
  size: keyof typeof ranges;
  /** What each arrow key adds to the size. */
  steps: Record<string, number>;
  sizeAt(event: PointerEvent): number;
}

const dividers: Divider[] = [
  {
    id: "divider",
    size: "benchShare",
    steps: { ArrowUp: -5, ArrowDown: 5 },
    sizeAt({ clientY }: PointerEvent): number {
      const bench = element("bench-area").offsetHeight;
      const dock = element("dock").offsetHeight;
      const { y, height } = element("divider").getBoundingClientRect();
      const reserved = Number.parseFloat(getComputedStyle(element("bench-area")).flexBasis) || 0;
      return (100 * (bench - reserved + clientY - y - height / 2)) / (bench - reserved + dock);
    },
  },
  {
    id: "side-divider",
    size: "inspectorWidth",
    steps: { ArrowLeft: 40, ArrowRight: -40 },
    sizeAt: ({ clientX }: PointerEvent): number => element("side").getBoundingClientRect().right - clientX,
  },
];

export function setUpDividers(change: (sizes: Partial<Layout>) => void): void {
  for (const { id, size, steps, sizeAt } of dividers) {
    const bar = element(id);
    const resize = (to: number): void => change({ [size]: withinRange(size, to) });
    bar.onpointerdown = (event: PointerEvent): void => {
      event.preventDefault();
      bar.setPointerCapture(event.pointerId);
    };
    bar.onpointermove = (event: PointerEvent): void => {
      if (bar.hasPointerCapture(event.pointerId)) resize(sizeAt(event));
    };
    bar.ondblclick = (): void => resize(defaultLayout[size]);
    bar.onkeydown = (event: KeyboardEvent): void => {
      const step = steps[event.key];
      if (!step) return;
      event.stopPropagation();
      resize(Number(bar.ariaValueNow) + step);
    };
  }
}
