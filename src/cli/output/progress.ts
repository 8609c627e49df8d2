import type { Progress, RunOptions } from "../../shared.js";
import { showStatus } from "./screen.js";

/** A quick run shows no bar, and a slow one redraws it this often. */
const FIRST_MS = 250;
const REDRAW_MS = 100;
const BAR = 24;

export type Control = Pick<RunOptions, "signal" | "onProgress">;

/**
 * Runs work under a progress bar, if stderr is a terminal. While data is being read, Ctrl-C cancels the run, so that
 * it tidies up. At other times Ctrl-C keeps its default and ends the process, as no handler can interrupt a loop.
 */
export async function withProgress(
  work: (control: Control) => Promise<void>,
  controller = new AbortController(),
): Promise<void> {
  const cancel = (): void => controller.abort();
  let isListening = false;
  let due = performance.now() + FIRST_MS;
  const onProgress = (progress: Progress): void => {
    const isUnderWay = progress.done !== progress.total;
    if (isUnderWay !== isListening) process[isUnderWay ? "once" : "off"]("SIGINT", cancel);
    isListening = isUnderWay;
    if (!isUnderWay) showStatus("");
    if (!isUnderWay || !process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    showStatus(progressLine(progress).slice(0, (process.stderr.columns || 80) - 1));
  };
  try {
    await work({ signal: controller.signal, onProgress });
  } finally {
    process.off("SIGINT", cancel);
    showStatus("");
  }
}

export function progressLine({ done, total, unit }: Progress): string {
  const amount = (count: number): string => withCommas(unit === "bytes" ? Math.round(count / 1e6) : count);
  const name = unit === "bytes" ? "MB" : unit;
  if (!total) return `${amount(done)} ${name}`;
  const share = Math.min(done / total, 1);
  const bar = "█".repeat(Math.round(share * BAR)).padEnd(BAR, "░");
  return `${bar} ${String(Math.floor(share * 100)).padStart(3)}%  ${amount(done)} of ${amount(total)} ${name}`;
}

/** `toLocaleString` would load the locale data, which takes longer than most queries. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
