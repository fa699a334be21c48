// Keeps the panels still during a gesture on the canvas. A panel that opened at the first press would move the bench
// under a drag, or between the two clicks of a double click.

const doubleClickTime = 320; // Milliseconds.
const clickSlop = 4; // Pixels.

let gestureUnderWay = false;
let timer = 0;
let pending: (() => void) | undefined;

/** Changes the layout now, or once the gesture is over. */
export function whenSettled(change: () => void): void {
  pending = change;
  if (!gestureUnderWay) settleLayout();
}

/** Makes any change that is waiting. */
export function settleLayout(): void {
  const change = pending;
  pending = undefined;
  change?.();
}

function endGesture(): void {
  gestureUnderWay = false;
  settleLayout();
}

export function watchGestures(stage: HTMLElement): void {
  let press: PointerEvent | undefined;
  const onPress = (event: PointerEvent): void => {
    clearTimeout(timer);
    press = event.target instanceof Element && event.target.classList.contains("surface") ? event : undefined;
    gestureUnderWay = press !== undefined;
  };
  const onRelease = (event: PointerEvent): void => {
    const isClick = press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) <= clickSlop;
    press = undefined;
    clearTimeout(timer);
    if (isClick) timer = window.setTimeout(endGesture, doubleClickTime);
    else endGesture();
  };
  const onKey = (): void => {
    if (!press) endGesture();
  };
  window.addEventListener("pointerdown", onPress, { capture: true });
  window.addEventListener("pointerup", onRelease);
  stage.addEventListener("pointercancel", onRelease);
  window.addEventListener("keydown", onKey, { capture: true });
}
