/** The ways to show each shape of result, the best first. */
import type { Json } from "querent";
import { element, note } from "../dom.js";
import type { Answer } from "./answer.js";
import { chart } from "./chart.js";
import { heatMap } from "./heat-map.js";
import { counted, figure } from "./scale.js";
import { cellText, isNested, type Sheet } from "./sheet.js";
import { table } from "./table.js";
import { tree } from "./tree.js";

export type Views = Readonly<Record<string, () => HTMLElement>>;

export function viewsOf(answer: Answer, sheet: Sheet): Views {
  if (sheet.count === 0) return { Result: () => note("The result is empty.") };
  const Table = (): HTMLElement => table(sheet);
  switch (answer.shape) {
    case "vector": {
      const Chart = (): HTMLElement => chart(answer);
      const isMostlyNames = answer.dtype === "String" && 2 * new Set(Array.from(answer.values)).size > sheet.count;
      return isMostlyNames ? { Table, Chart } : { Chart, Table };
    }
    case "matrix":
      return answer.dtype === "String" || answer.columns.length === 0
        ? { Table }
        : { "Heat map": () => heatMap(answer), Table };
    case "grid": {
      const objects = (): Json =>
        answer.rows.map((row) => Object.fromEntries(row.map((cell, i) => [answer.columns[i], cell])));
      const Tree = (): HTMLElement =>
        tree(new Set(answer.columns).size === answer.columns.length ? objects() : answer.rows);
      return holdsObjects(answer.rows) ? { Tree, Table } : { Table, Tree };
    }
    case "json": {
      const { value } = answer;
      if (!isNested(value)) return { Value: () => scalar(cellText(value)) };
      const Tree = (): HTMLElement => tree(value);
      return Array.isArray(value) && !holdsObjects(value) ? { Table, Tree } : { Tree, Table };
    }
  }
}

/** Whether a cell of the first rows holds an object, which a table could show only as JSON. A list of scalars is fine. */
function holdsObjects(rows: readonly Json[]): boolean {
  const isDeep = (cell: Json): boolean => (Array.isArray(cell) ? cell.some(isNested) : isNested(cell));
  return rows.slice(0, 100).some((row) => isNested(row) && Object.values(row).some(isDeep));
}

function scalar(text: string): HTMLElement {
  return element("p", { class: text.length > 60 ? "scalar long" : "scalar", tabindex: 0 }, [text]);
}

export function summaryOf(answer: Answer): string {
  if (answer.shape === "vector") return `${counted(answer.names.length, "value")} · ${answer.dtype}`;
  if (answer.shape === "matrix")
    return `${figure(answer.rows.length)} × ${figure(answer.columns.length)} · ${answer.dtype}`;
  const rows = answer.shape === "grid" ? answer.rows : answer.value;
  return Array.isArray(rows) ? counted(rows.length, "row") : (answer.shape === "json" && answer.dtype) || "1 value";
}
