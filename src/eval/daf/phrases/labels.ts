import { errorAt } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import { type Entries, entryStrings, indexOf, positionsIn } from "../entries.js";
import { gatherPositions, NOWHERE } from "../kernels/gather.js";

/** The distinct names along one dimension, as positions, so that no string is touched before the result is made. */
export interface Labels {
  /** The axis whose entries these are. Without one, they are the names of groups. */
  readonly axis: string | undefined;
  readonly entries: Entries;
  /** Which of the entries, if not all. */
  readonly picks?: Int32Array | undefined;
}

export function lengthOf({ entries, picks }: Labels): number {
  return (picks ?? entries).length;
}

export function keepLabels(labels: Labels, kept: Int32Array): Labels {
  return { ...labels, picks: labels.picks ? gatherPositions(labels.picks, kept) : kept };
}

/** Where a name is, or {@link NOWHERE}. */
export function findLabel({ entries, picks }: Labels, name: string): number {
  const position = indexOf(entries).get(name) ?? NOWHERE;
  return picks ? picks.indexOf(position) : position;
}

/**
 * For each name that a sub-query started from, where its result has that name, or {@link NOWHERE} if it was dropped.
 * Nothing if the names are the same. Values are matched by name and never by position.
 */
export function alignment(start: Labels, result: Labels, at: object): Int32Array | undefined {
  if (start === result) return undefined;
  const inEntries = positionsIn(entryStrings(result.entries, result.picks), start.entries);
  const stranger = inEntries.indexOf(NOWHERE);
  if (stranger >= 0) {
    const name = result.entries[result.picks?.[stranger] ?? stranger]!;
    throw errorAt(at, "value", `this gives a value for ${quoted(name)}, which is not a name that it started from`);
  }
  const inResult = new Int32Array(start.entries.length).fill(NOWHERE);
  for (let i = 0; i < inEntries.length; i++) inResult[inEntries[i]!] = i;
  return start.picks ? gatherPositions(inResult, start.picks) : inResult;
}
