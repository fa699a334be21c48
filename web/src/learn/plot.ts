// Any measure against a parameter.

import { call, state } from "../app/core";
import { button, fill, h, typeInto } from "../ui/dom";
import { download } from "../ui/download";
import { parseSVG } from "../ui/svg";
import { withErrorToast } from "../ui/toast";
import { Job, paramOptions, setOptions, valuesField, valuesOf } from "./jobs";
import { spread, spreadAsRange } from "./value-lists";

const suggestedPoints = 16;
const mostLines = 6;
const leastWidth = 320;
const savedWidth = 720;
/** Heights of the chart, without the legend over it. */
const leastHeight = 150;
const fullHeight = 260;
const legendHeight = 36;

const measure = h("select", { name: "measure", ariaLabel: "Measure to plot" });
const against = h("select", { name: "against", ariaLabel: "Parameter to plot against" });
const values = valuesField("plot-values", "Values to plot");
const lines = h("select", { name: "lines", ariaLabel: "A line for each value of" });
const picture = h("div", { id: "plot" });
const job = new Job();
/** Whether the lesson or the reader has said what to plot. */
let measureIsChosen = false;

function svgAt(width: number, height: number): string {
  return call({ do: "plotSVG", measure: measure.value, width, height });
}

const saveCSV = withErrorToast(() => download("csv", [call({ do: "plotCSV" })]));
const saveSVG = withErrorToast(() => download("svg", [svgAt(savedWidth, fullHeight)]));
const saving = h(
  "span",
  { className: "saving" },
  button("CSV", saveCSV, { className: "quiet" }),
  button("SVG", saveSVG, { className: "quiet" }),
);

export const plotRoot = h(
  "section",
  { className: "lane plot", ariaLabel: "Plot" },
  h("div", { className: "buttons" }, h("b", {}, "Plot"), measure, "against", against, values, lines, job.root, saving),
  picture,
);

/** The chart is lower if the whole comparison then fits the window. */
function heightToFit(): number {
  const margins = 32;
  const holder = plotRoot.parentElement;
  const top = picture.getBoundingClientRect().top + (holder?.scrollTop ?? 0);
  const room = Math.floor((holder?.getBoundingClientRect().bottom ?? 0) - top - legendHeight - margins);
  return room < leastHeight ? fullHeight : Math.min(room, fullHeight);
}

function showPlot(): void {
  if (!measureIsChosen) measure.value = call({ do: "varyingMeasure" }) || measure.value;
  const svg = svgAt(Math.max(picture.clientWidth, leastWidth), heightToFit());
  saving.hidden = svg === "";
  fill(picture, svg !== "" && parseSVG(svg));
}

export async function runPlot(): Promise<void> {
  plotRoot.hidden = measure.value === "";
  if (plotRoot.hidden) return;
  const vary = [`${against.value}=${values.value}`];
  if (lines.value) vary.unshift(`${lines.value}=${spread(valuesOf(lines.value), mostLines)}`);
  const start = (): unknown => call({ do: "startPlot", vary });
  await job.run(start, () => call({ do: "stepPlot" }), showPlot);
}

export function stopPlot(): void {
  job.stop();
}

function suggestValuesAndLines(linesFor = lines.value): void {
  typeInto(values, spreadAsRange(valuesOf(against.value), suggestedPoints));
  const others = paramOptions().filter(([name]) => name !== against.value);
  setOptions(lines, [["", "One line"], ...others.map(([name]): [string, string] => [name, `A line for each ${name}`])], linesFor);
  lines.hidden = others.length === 0;
}

/** Makes the first choices for a bench, whose lanes compare a parameter. */
export function resetPlot(compared: string): void {
  const { lesson, measures = [], controls = [] } = state.guide ?? {};
  const usual = measures.find(({ name }) => name.endsWith(".bytes_per_second"))?.name;
  const options = measures.map(({ name, title }): [string, string] => [name, title]);
  setOptions(measure, options, lesson?.plot || usual);
  measureIsChosen = Boolean(lesson?.plot);
  setOptions(against, paramOptions(), lesson?.against || controls.find(({ stops }) => stops)?.name);
  suggestValuesAndLines(compared);
}

export function setUpPlot(): void {
  measure.onchange = (): void => {
    measureIsChosen = true;
    showPlot();
  };
  values.onchange = lines.onchange = runPlot;
  against.onchange = (): void => {
    suggestValuesAndLines();
    void runPlot();
  };
  const redraw = withErrorToast(() => {
    if (picture.clientWidth > 0 && picture.hasChildNodes()) showPlot();
  });
  new ResizeObserver(redraw).observe(plotRoot);
}
