// Which panels surround the bench. The style sheets lay them out from classes of the body.
//
// A wide window folds each panel by itself. A phone shows one at a time, as a sheet beside or under the bench.

import { isStaticExport } from "../app/build-info";
import { guest, on, selectedName, state } from "../app/core";
import { button, element, fill, h, setText } from "../ui/dom";
import { setUpDividers } from "./dividers";
import { defaultLayout, type Layout, loadLayout, saveLayout } from "./layout";
import { watchGestures, whenSettled } from "./settle";

type Sheet = "bench" | "palette" | "inspector" | "dock";

const phone = matchMedia("(width < 820px), (height < 520px)");
const upright = matchMedia("(orientation: portrait)");
const sheetLabels: Record<Sheet, string> = { bench: "Bench", palette: "Parts", inspector: "Inspector", dock: "Panels" };

const layout = guest ? { ...defaultLayout } : loadLayout();
let presenting = false;
let sheet = defaultSheet();
/** Whether the inspector is open in a wide window. */
let inspecting = false;

/** The sheet that a phone shows when nothing is selected. On its side, a phone has no room to spare. */
function defaultSheet(): Sheet {
  return upright.matches ? "dock" : "bench";
}

function openPanels(): Record<"palette" | "inspector" | "dock", boolean> {
  if (presenting) return { palette: false, inspector: false, dock: true };
  if (phone.matches) return { palette: sheet === "palette", inspector: sheet === "inspector", dock: sheet === "dock" };
  return { palette: !layout.paletteFolded, inspector: inspecting, dock: !layout.dockFolded };
}

/** Brings the page into line with the layout. An embed's panels are its host's choice. */
export function showLayout(): void {
  if (guest) return;
  const { classList, style } = document.body;
  for (const [name, open] of Object.entries(openPanels())) {
    classList.toggle(`${name}-open`, open);
    element(`fold-${name}`).ariaExpanded = String(open);
  }
  classList.toggle("phone", phone.matches);
  classList.toggle("presenting", presenting);
  style.setProperty("--bench", String(layout.benchShare));
  style.setProperty("--side", `${layout.inspectorWidth}px`);
  element("divider").ariaValueNow = String(layout.benchShare);
  element("side-divider").ariaValueNow = String(layout.inspectorWidth);
  for (const tab of element("sheet-tabs").querySelectorAll("button")) tab.ariaPressed = String(tab.dataset.sheet === sheet);
}

function changeLayout(change: Partial<Layout>): void {
  Object.assign(layout, change);
  if (!guest) saveLayout(layout);
  showLayout();
}

function showSheet(name: Sheet): void {
  sheet = name;
  showLayout();
}

export function revealDock(): void {
  if (phone.matches) showSheet("dock");
  else if (layout.dockFolded) changeLayout({ dockFolded: false });
}

/** Opens the inspector, even if the user keeps it folded. */
export function revealInspector(): void {
  inspecting = true;
  sheet = "inspector";
  whenSettled(showLayout);
}

/** An inspector that is folded on a selection stays folded for the next ones. */
export function toggleInspector(): void {
  inspecting = !openPanels().inspector;
  sheet = inspecting ? "inspector" : defaultSheet();
  changeLayout({ inspectorFolded: !inspecting && selectedName() !== "" });
}

export function togglePresenting(): void {
  if (guest) return;
  presenting = !presenting;
  if (presenting) element("dock-tabs").querySelector<HTMLElement>('[data-tab="waves"]')?.click();
  showLayout();
}

/** Opens the inspector for a selection or an answer, and closes it when neither is left. */
function followSelection(): void {
  const selected = selectedName() !== "";
  const touring = Boolean(state.transport?.tour.note);
  const wanted = selected || Boolean(state.answer);
  inspecting = (selected && !layout.inspectorFolded) || Boolean(state.answer) || (touring && inspecting);
  if (!wanted && sheet === "inspector") sheet = defaultSheet();
  // A phone's palette stays open while parts are added, and a tour keeps the room that it has.
  if (selected && sheet !== "palette" && !touring) sheet = "inspector";
  whenSettled(showLayout);
}

function setUpSheetTabs(): void {
  const subject = h("span", { className: "name" });
  const made = Object.entries(sheetLabels).map(([name, label]) => {
    const tab = button(label, () => showSheet(name === sheet ? "bench" : (name as Sheet)));
    tab.dataset.sheet = name;
    if (name === "inspector") tab.append(subject);
    return tab;
  });
  fill(element("sheet-tabs"), ...made);
  on("subject", () => setText(subject, selectedName()));
}

export function setUpShell(): void {
  if (guest) return;
  watchGestures(element("stage"));
  setUpDividers(changeLayout);
  setUpSheetTabs();
  element("manual").hidden = isStaticExport;
  element("fold-palette").onclick = () => changeLayout({ paletteFolded: !layout.paletteFolded });
  element("fold-dock").onclick = () => changeLayout({ dockFolded: !layout.dockFolded });
  element("fold-inspector").onclick = toggleInspector;
  element("present").onclick = element("stop-presenting").onclick = togglePresenting;
  window.addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && presenting) togglePresenting();
  });
  phone.onchange = showLayout;
  // This listens to the screen and not the window, since a keyboard that opens makes an upright window wider than it is tall.
  screen.orientation?.addEventListener("change", () => {
    if (sheet === "dock") showSheet("bench");
  });

  let selected = "";
  let answered = "";
  on("subject", () => {
    if (selectedName() === selected) return;
    selected = selectedName();
    followSelection();
  });
  on("answer", (answer) => {
    if ((answer?.title ?? "") === answered) return;
    answered = answer?.title ?? "";
    if (answer) revealInspector();
    else followSelection();
  });
  element("why").addEventListener("click", revealInspector);
  showLayout();
}
