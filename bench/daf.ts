/** Daf on loaded data, beside numpy and scipy where Python has them, and at ten times the size. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { evaluate, type MatrixValue } from "querent/daf";
import { openDaf } from "querent/node";
import { orThrow as must } from "../src/core/attempt.js";
import { GENES, writeStore } from "./support/daf-data.js";
import { geometricMean, printTable, race } from "./support/measure.js";
import { scratchFolder } from "./support/process.js";

const [CELLS, SPOTS] = [50_000, 3000];

/** Each query, with the same in Python. */
const TASKS: readonly (readonly [query: string, python: string])[] = [
  ["@ gene @ cell :: UMIs >- Mean", "umis.mean(axis=0)"],
  ["@ gene @ cell :: UMIs >| Sum", "umis.sum(axis=1)"],
  ["@ gene @ cell :: UMIs >| Max", "umis.max(axis=1).toarray()"],
  ["@ gene @ cell :: UMIs % Log eps 1 >| Mean", "umis.astype(np.float32).log1p().mean(axis=1)"],
  ["@ gene @ cell :: UMIs |/ group >| Sum", "(umis @ members()).toarray()"],
  ["@ gene @ cell [ group = g12 ] :: UMIs >| Sum", "umis[:, group == 'g12'].sum(axis=1)"],
  ["@ gene @ spot :: level >- Std", "level.std(axis=0)"],
  ["@ gene @ spot :: level >- Quantile p 0.9", "np.quantile(level, 0.9, axis=0)"],
  ["@ gene @ spot :: level % Fraction", "level / level.sum(axis=0)"],
  ["@ cell : index / group >> Count", "np.unique(group, return_counts=True)[1]"],
];

const PEER = `
import json, sys, timeit, statistics
import numpy as np
from scipy import sparse
part = lambda name, dtype: np.fromfile(f"{sys.argv[1]}/matrices/gene/{name}", dtype)
umis = sparse.csc_array((part("cell/UMIs.nzval", "<u4"), part("cell/UMIs.rowval", "<i4") - 1, part("cell/UMIs.colptr", "<i4") - 1))
level = part("spot/level.data", "<f4").reshape((${GENES}, -1), order="F")
group = np.array(open(f"{sys.argv[1]}/vectors/cell/group.txt").read().split())
def members():
    codes = np.unique(group, return_inverse=True)[1]
    return sparse.csc_array((np.ones(len(codes), np.uint32), (np.arange(len(codes)), codes)))
def measure(code):
    work = eval("lambda: " + code)
    return {"sum": float(np.sum(work(), dtype=np.float64)), "ms": 1000 * statistics.median(timeit.repeat(work, number=1, repeat=9))}
print(json.dumps([measure(code) for code in sys.argv[2:]]))`;

interface Measured {
  readonly sum: number;
  readonly ms: number;
}

async function measure(store: string): Promise<Measured[]> {
  const source = must(await openDaf(store, { cacheBytes: 2 ** 31 }));
  const results: Measured[] = [];
  for (const [query] of TASKS) {
    const work = async () => must(await evaluate(query, source)) as MatrixValue<"Float64">;
    results.push({
      sum: Float64Array.from((await work()).values).reduce((a, b) => a + b),
      ms: (await race({ work })).work,
    });
  }
  return results;
}

/** A loop that has seen many classes of array can be slower ever after, so the process sees them all first. */
async function useEveryDtype(store: string): Promise<void> {
  const source = must(await openDaf(store));
  for (const dtype of [
    "Bool",
    "Int8",
    "Int16",
    "Int32",
    "Int64",
    "UInt8",
    "UInt16",
    "UInt32",
    "UInt64",
    "Float32",
    "Float64",
  ]) {
    must(await evaluate(`@ gene @ cell :: UMIs > 4 >| Max % Convert type ${dtype} / group >> Var`, source));
    must(await evaluate(`@ gene @ spot [ group = g12 ] :: level > 4 % Convert type ${dtype}`, source));
  }
}

const folder = scratchFolder();
const [small, large] = [join(folder, "small"), join(folder, "large")];
writeStore(small, CELLS, SPOTS);
writeStore(large, CELLS * 10, SPOTS * 10);
await useEveryDtype(small);

const python = spawnSync("python3", ["-c", PEER, small, ...TASKS.map(([, code]) => code)], { encoding: "utf8" });
const peer: Measured[] | undefined = python.status === 0 ? JSON.parse(python.stdout) : undefined;
const [ours, tenfold] = [await measure(small), await measure(large)];

printTable(
  `Daf on ${GENES} genes by ${CELLS} cells (sparse) and ${SPOTS} spots (dense)`,
  TASKS.map(([query], i) => {
    const { sum, ms } = ours[i]!;
    if (peer && !(Math.abs(sum / peer[i]!.sum - 1) < 1e-4)) throw new Error(`${query} disagrees with numpy`);
    return {
      query: query.replaceAll("|", "\\|"),
      ms,
      "of numpy's": peer ? ms / peer[i]!.ms : "",
      "growth at 10x": tenfold[i]!.ms / ms,
    };
  }),
);
console.log(
  peer
    ? `\ngeometric mean: ${geometricMean(ours.map(({ ms }, i) => ms / peer[i]!.ms)).toFixed(2)}`
    : "\nPython lacks numpy or scipy",
);
