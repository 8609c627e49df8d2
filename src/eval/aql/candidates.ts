/** Finding a class's nodes in a store's index. */
import { familyOf, isContainer } from "../../ast/aql/classes.js";
import { CONTAINERS, MODEL } from "../../ast/aql/model.js";
import type { ClassNode } from "../../ast/aql/nodes.js";
import { NODE_ID } from "../../ast/aql/shortcuts.js";
import { errorAt } from "../../ast/spans.js";
import type { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { fixedValues } from "./predicate.js";
import type { Scope } from "./scope.js";
import type { Store } from "./source.js";

/** The lists of the index that hold a class's nodes: only those with its node id, if its predicate fixes one. */
export function indexLists(expression: ClassNode, store: Store, scope: Scope): Int32Array[] {
  const { name, predicate } = expression;
  if (!isContainer(name)) throw notContainer(expression);
  const [id] = fixedValues(predicate, NODE_ID, scope);
  return familyOf(name).flatMap((member) => {
    const index = store.classes.get(member);
    const list = typeof id === "string" ? index?.byId.get(id) : index?.all;
    return list ? [list] : [];
  });
}

function notContainer(expression: ClassNode): QueryError {
  const { name } = expression;
  return Object.hasOwn(MODEL, name)
    ? errorAt(expression, "name", `${name} cannot stand in FROM`, "reach it by a path, as in x/value from ELEMENT x")
    : errorAt(expression, "name", `unknown class ${quoted(name)}`, didYouMean(name, Object.keys(CONTAINERS)));
}

/** The positions of several lists, ascending. */
export function merged(lists: readonly Int32Array[], { run }: Scope): Int32Array {
  if (lists.length === 1) return lists[0]!;
  const length = lists.reduce((sum, list) => sum + list.length, 0);
  // Four positions take the room of one value.
  run.hold(length >>> 2);
  const all = new Int32Array(length);
  let offset = 0;
  for (const list of lists) {
    all.set(list, offset);
    offset += list.length;
  }
  return all.sort();
}

/** The index of the first position at or after `start`. Searches mostly go on where the last ended, at `guess`. */
export function seek(positions: Int32Array, start: number, guess: number): number {
  let low = guess > 0 && positions[guess - 1]! >= start ? 0 : guess;
  let high = positions.length;
  if (low === high || positions[low]! >= start) return low;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positions[middle]! < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The versions of the compositions that a folder or its subfolders list, each once. */
export function listedUnder(folder: number, { classes, ends, listed }: Store, { run }: Scope): number[] {
  const folders = classes.get("FOLDER")!.all;
  const versions = new Set<number>();
  for (let i = seek(folders, folder, 0); i < folders.length && folders[i]! < ends[folder]!; i++) {
    const own = listed.get(folders[i]!)!;
    run.tick(1 + own.length);
    for (const version of own) versions.add(version);
  }
  return [...versions].sort((a, b) => a - b);
}
