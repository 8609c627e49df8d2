import type { Cell } from "./answer.js";

const FORMAT = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

/** A number for a label: whole ones exactly, and others to four digits. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(2);
  return size >= 1000 ? Math.round(value).toLocaleString("en") : FORMAT.format(value);
}

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The least and the greatest of the finite values, or zeros if there is none. */
export function extent(values: ArrayLike<Cell>): [least: number, greatest: number] {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    const value = Number(values[i]);
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return least <= greatest ? [least, greatest] : [0, 0];
}
