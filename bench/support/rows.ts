/**
 * The benchmark of the row languages: five tasks on generated orders and customers, beside hand-written JavaScript
 * and three peers. A language gives its source and its five queries to {@link benchRows}.
 */
import { figure, printTable, race, timeOnce } from "./measure.js";
import { type Answer, type Contender, generateRows, type RowData, TASKS, type Task } from "./row-data.js";
import { handWritten, PEERS } from "./row-peers.js";

export type { Answer, Customer, Order, RowData, Task } from "./row-data.js";

export interface RowLanguage<Source> {
  readonly name: string;
  /** Makes the source. This is timed apart from the queries. */
  open(data: RowData): Source;
  /** Each gives the rows that {@link TASKS} describes. At ten times the size, `limits.maxValues` may need raising. */
  readonly queries: Readonly<Record<Task, (source: Source) => Answer | PromiseLike<Answer>>>;
}

const ORDERS = 200_000;
const HAND = "hand-written";

/** Throws unless two answers hold the same rows. Only top-k fixes their order, and sums may differ by rounding. */
export function checkAgreement(what: string, actual: Answer, expected: Answer, isOrdered: boolean): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(10)) : value;
  const lines = (rows: Answer): string[] => {
    const texts = Array.from(rows, (row) => JSON.stringify(Object.entries(row as object).sort(), rounded));
    return isOrdered ? texts : texts.sort();
  };
  const [got, wanted] = [lines(actual), lines(expected)];
  if (got.length !== wanted.length) throw new Error(`${what} gives ${got.length} rows, not ${wanted.length}`);
  const at = wanted.findIndex((line, i) => line !== got[i]);
  if (at >= 0) throw new Error(`${what} gives ${got[at]}, not ${wanted[at]}`);
}

function heapMegabytes(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

interface Measured {
  readonly source: { readonly orders: number; readonly "time (ms)": number; readonly "memory (MB)": number };
  /** For each task, the first run on a new source, and the median of each contender. */
  readonly tasks: ReadonlyMap<Task, { readonly first: number; readonly times: Readonly<Record<string, number>> }>;
}

async function measure<Source>(language: RowLanguage<Source>, orders: number, peers: string[]): Promise<Measured> {
  const data = generateRows(orders);
  const before = heapMegabytes();
  const start = performance.now();
  const source = language.open(data);
  const made = { orders, "time (ms)": performance.now() - start, "memory (MB)": heapMegabytes() - before };
  const reference = handWritten(data);
  const others = peers.map((name): [string, Contender] => [name, PEERS[name]!(data)]);
  const tasks = new Map();
  for (const task of Object.keys(TASKS) as Task[]) {
    const ours = (): Answer | PromiseLike<Answer> => language.queries[task](source);
    const first = await timeOnce(ours);
    const rivals = Object.fromEntries(others.flatMap(([name, peer]) => (peer[task] ? [[name, peer[task]]] : [])));
    for (const [name, work] of Object.entries({ [language.name]: ours, ...rivals })) {
      checkAgreement(`${name}'s ${task}`, await work(), reference[task](), task === "top-k");
    }
    // The peers race apart, so that their garbage is not collected in the time of the other two.
    globalThis.gc?.();
    const pair = await race({ [HAND]: reference[task], [language.name]: ours }, { runs: orders > ORDERS ? 5 : 15 });
    tasks.set(task, { first, times: { ...pair, ...(await race(rivals)) } });
  }
  return { source: made, tasks };
}

/** Runs the benchmark and prints its tables. With `QUICK=1` it leaves out the peers and the larger size. */
export async function benchRows<Source>(language: RowLanguage<Source>): Promise<void> {
  const { name } = language;
  const isQuick = Boolean(process.env.QUICK);
  const small = await measure(language, ORDERS, isQuick ? [] : Object.keys(PEERS));
  printTable(
    `${name} on ${figure(ORDERS)} orders: time as a multiple of hand-written JavaScript's`,
    Array.from(small.tasks, ([task, { first, times }]) => {
      const { [HAND]: hand = 0, ...rest } = times;
      const ratios = Object.fromEntries(Object.entries(rest).map(([who, time]) => [who, time / hand]));
      return { task, [`${HAND} (ms)`]: hand, [`${name}, first run (ms)`]: first, ...ratios };
    }),
  );
  if (isQuick) return printTable(`Making a ${name} source`, [small.source]);
  const large = await measure(language, ORDERS * 10, []);
  printTable(
    `${name} on ten times the orders`,
    Array.from(large.tasks, ([task, { times }]) => ({
      task,
      [`${name} / ${HAND}`]: times[name]! / times[HAND]!,
      [`growth of ${name}`]: times[name]! / small.tasks.get(task)!.times[name]!,
      [`growth of ${HAND}`]: times[HAND]! / small.tasks.get(task)!.times[HAND]!,
    })),
  );
  printTable(`Making a ${name} source`, [small.source, large.source]);
}
