/** Generated single-cell data, and a FilesDaf that holds it. */
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { randomBelow } from "./random.js";

export const GENES = 1500;
const GROUPS = 40;
/** The cells that are generated and written at once. */
const BATCH = 5000;

function put(store: string, path: string, content: string | object): void {
  mkdirSync(dirname(join(store, path)), { recursive: true });
  writeFileSync(join(store, path), typeof content === "string" ? content : JSON.stringify(content));
}

const lines = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");

/**
 * Writes genes by cells: sparse `UMIs` with about one element in 16 stored, and dense `level` for `denseCells` of a
 * second axis. Each cell has a `group`. It holds one batch at a time, so the store may be larger than memory.
 */
export function writeStore(store: string, cells: number, denseCells: number): void {
  const below = randomBelow(1);
  put(store, "daf.json", { version: [1, 0] });
  for (const [axis, count] of Object.entries({ gene: GENES, cell: cells, spot: denseCells })) {
    put(
      store,
      `axes/${axis}.txt`,
      lines(count, (i) => `${axis}${i}`),
    );
    put(store, `vectors/${axis}/group.json`, { format: "dense", eltype: "String" });
    put(
      store,
      `vectors/${axis}/group.txt`,
      lines(count, () => `g${10 + below(GROUPS)}`),
    );
  }

  put(store, "matrices/gene/cell/UMIs.json", { format: "sparse", eltype: "UInt32", indtype: "UInt32" });
  const append = (path: string, values: Uint32Array | Float32Array): void =>
    appendFileSync(join(store, "matrices/gene", path), new Uint8Array(values.buffer, 0, values.byteLength));
  const starts = new Uint32Array(cells + 1).fill(1);
  for (let first = 0; first < cells; first += BATCH) {
    const rows: number[] = [];
    for (let cell = first; cell < Math.min(first + BATCH, cells); cell++) {
      for (let gene = 1 + below(31); gene <= GENES; gene += 1 + below(31)) rows.push(gene);
      starts[cell + 1] = starts[first]! + rows.length;
    }
    append("cell/UMIs.rowval", Uint32Array.from(rows));
    append(
      "cell/UMIs.nzval",
      new Uint32Array(rows.length).map(() => 1 + below(9)),
    );
  }
  append("cell/UMIs.colptr", starts);

  put(store, "matrices/gene/spot/level.json", { format: "dense", eltype: "Float32" });
  const levels = new Float32Array(BATCH * GENES).map(() => below(1024) / 64);
  for (let first = 0; first < denseCells; first += BATCH) {
    append("spot/level.data", levels.subarray(0, Math.min(BATCH, denseCells - first) * GENES));
  }
}
