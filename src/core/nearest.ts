import { quoted } from "./text.js";

/** The hint for an unknown name: the nearest known one, or all of them if they are few and none is near. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const names = Array.from(known);
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let least = Math.min(3, Math.ceil(wanted.length / 3), wanted.length - 1) + 1;
  for (const candidate of name.length > 200 ? [] : names) {
    if (Math.abs(candidate.length - wanted.length) >= least) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  if (best !== undefined) return `did you mean ${quoted(best)}?`;
  return names.length > 0 && names.length <= 12 ? `known names: ${names.map(quoted).join(", ")}` : undefined;
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1;
      const replaced = swapped ? older[j - 2]! + 1 : previous[j - 1]! + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(replaced, previous[j]! + 1, row[j - 1]! + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}
