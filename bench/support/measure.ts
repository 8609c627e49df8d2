/** Timing and reporting for the benchmarks. Each bench/<part>.ts is a program that `npm run bench` starts alone. */

export interface Timing {
  /** Runs that are thrown away, so that the engine has compiled the code. Default: 3. */
  readonly warmups?: number;
  /** Default: 9. */
  readonly runs?: number;
  /** A contender slower than this runs just three times in all. Default: 500. */
  readonly slowMs?: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The milliseconds that one call takes. */
export async function timeOnce(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median milliseconds of each contender. They take turns, so that a busy spell of the machine falls on all. */
export async function race<Name extends string>(
  contenders: Readonly<Record<Name, () => unknown>>,
  { warmups = 3, runs = 9, slowMs = 500 }: Timing = {},
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(contenders).map(([name, work]) => ({
    name,
    work,
    times: [] as number[],
  }));
  for (let round = 0; round < warmups + runs; round++) {
    for (const { work, times } of entries) {
      if (times.length < 3 || Math.min(...times) < slowMs) times.push(await timeOnce(work));
    }
  }
  const medians = entries.map(({ name, times }) => [name, median(times.slice(times.length > 3 ? warmups : 0))]);
  return Object.fromEntries(medians);
}

/** Three significant digits. */
export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

/** Prints rows as a Markdown table, ready for the docs. */
export function printTable(title: string, rows: readonly Readonly<Record<string, string | number>>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cell = (value: string | number = ""): string => (typeof value === "number" ? figure(value) : value);
  const lines = [columns, columns.map(() => "---"), ...rows.map((row) => columns.map((name) => cell(row[name])))];
  const widths = columns.map((_, i) => Math.max(...lines.map((line) => line[i]!.length)));
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map((text, i) => text.padEnd(widths[i]!)).join(" | ")} |`);
}
