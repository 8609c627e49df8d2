import { element, styled } from "../dom.js";
import type { Matrix } from "./answer.js";
import { extent, figure } from "./scale.js";
import { cellText, ofType } from "./sheet.js";

/** Past this many rows or columns, a pixel is the mean of several. */
const MOST_PIXELS = 512;
const MOST_LABELS = 40;
const TALLEST_CELL = 56;
/** From dark to light, so that the order reads without telling hues apart. */
const RAMP = [
  [30, 24, 74],
  [84, 58, 183],
  [186, 72, 166],
  [247, 129, 104],
  [253, 226, 140],
] as const;

export function heatMap(matrix: Matrix): HTMLElement {
  const { rows, columns, values, dtype } = matrix;
  const [width, height] = [Math.min(columns.length, MOST_PIXELS), Math.min(rows.length, MOST_PIXELS)];
  const pixels = pooled(matrix, width, height);
  const [least, greatest] = extent(pixels);
  const image = new ImageData(width, height);
  for (const [i, value] of pixels.entries()) {
    if (Number.isFinite(value)) image.data.set(colour((value - least) / (greatest - least || 1)), 4 * i);
  }
  const canvas = element("canvas", { width, height, role: "img", "aria-label": "Heat map. The table has its values." });
  canvas.getContext("2d")?.putImageData(image, 0, 0);

  const readout = element("output", {}, [pixels.length < values.length ? "each pixel is a mean" : ""]);
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    const [row, column] = [
      indexAt(offsetY / canvas.clientHeight, rows),
      indexAt(offsetX / canvas.clientWidth, columns),
    ];
    readout.value = `${rows[row]} × ${columns[column]} = ${cellText(ofType(values[row + column * rows.length], dtype))}`;
  });
  const rules = styled(element("div", { class: "rules" }), { backgroundSize: `${100 / width}% ${100 / height}%` });
  const map = element("div", { class: "map" }, Math.max(width, height) > MOST_LABELS ? [canvas] : [canvas, rules]);
  const ramp = styled(element("i", { class: "ramp" }), {
    background: `linear-gradient(to right, ${RAMP.map((stop) => `rgb(${stop})`)})`,
  });
  return element("figure", {}, [
    element("div", { class: "heat" }, [
      labels(rows, "rows"),
      styled(map, { height: `${height * TALLEST_CELL}px` }),
      labels(columns, "columns"),
    ]),
    element("div", { class: "legend" }, [figure(least), ramp, figure(greatest), readout]),
  ]);
}

function indexAt(share: number, names: readonly string[]): number {
  return Math.max(Math.min(Math.floor(share * names.length), names.length - 1), 0);
}

/** Every name if they fit, and otherwise the name at each of some evenly spaced places. */
function labels(names: readonly string[], side: string): HTMLElement {
  const length = names.length > MOST_LABELS ? MOST_LABELS / 2 : names.length;
  const shown = Array.from({ length }, (_, i) => names[indexAt((i + 0.5) / length, names)]!);
  return element(
    "div",
    { class: `labels ${side}` },
    shown.map((name) => element("span", { title: name }, [name || "(empty)"])),
  );
}

/** The mean of the finite values under each pixel, row by row. */
function pooled({ rows, columns, values }: Matrix, width: number, height: number): Float64Array {
  const [sums, counts] = [new Float64Array(width * height), new Uint32Array(width * height)];
  for (let column = 0, at = 0; column < columns.length; column++) {
    const x = Math.floor((column * width) / columns.length);
    for (let row = 0; row < rows.length; row++) {
      const value = Number(values[at++]);
      if (!Number.isFinite(value)) continue;
      const pixel = Math.floor((row * height) / rows.length) * width + x;
      sums[pixel]! += value;
      counts[pixel]!++;
    }
  }
  return sums.map((sum, i) => sum / counts[i]!);
}

function colour(share: number): number[] {
  const position = share * (RAMP.length - 1);
  const stop = Math.min(Math.floor(position) || 0, RAMP.length - 2);
  return [...RAMP[stop]!.map((from, i) => from + (RAMP[stop + 1]![i]! - from) * (position - stop)), 255];
}
