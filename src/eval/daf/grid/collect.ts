import type { Budget } from "../../../core/budget.js";
import { ARRAY_CLASSES, type Elements, type NumericArray } from "../elements.js";
import { allocate, type Engine } from "../kernels/engine.js";
import { gatherInto } from "../kernels/gather.js";
import type { Block } from "../source.js";
import type { Task } from "../task.js";
import { densely, dictionaryOf, type Grid, heldGrid } from "./grid.js";
import { eachTile, scanPieces } from "./scan.js";
import { type Piece, Tile } from "./tile.js";

/** Computes a grid whole. It is sparse if the grid has a fill, and shares what is stored if nothing was changed. */
export function* collect(grid: Grid, engine: Engine): Task<Block> {
  const { stored, lanes, places, dtype } = grid;
  const isSparse = grid.fill !== undefined;
  const isIntact = !grid.lanePicks && !grid.placePicks && isSparse === (stored.format === "sparse");
  if (isIntact && stored.whole && grid.stages.length === 0) return stored.whole;

  const what = `a ${isSparse ? "sparse " : ""}${dtype} result of ${places} by ${lanes}`;
  const kept = isIntact ? stored.whole?.pattern : undefined;
  const starts = isSparse ? (kept?.starts ?? (yield* startsOf(grid, isIntact, what, engine))) : undefined;
  const count = isIntact ? stored.stored : (starts?.[lanes] ?? lanes * places);
  engine.run.fitBytes(count * (ARRAY_CLASSES[dtype].BYTES_PER_ELEMENT + (isSparse && !kept ? 4 : 0)), what);
  const values = new ARRAY_CLASSES[dtype](count);
  const indices = isSparse && !kept ? new Uint32Array(count) : undefined;

  const tile = new Tile(engine.kernels, lanes);
  const startOf = (lane: number): number => (starts ? starts[lane]! : lane * places);
  yield* scanPieces(grid, engine, (piece) => {
    const { elements, pattern } = piece.block;
    if (isIntact && pattern && indices) continueStarts(starts!, piece.lanes[0]!, pattern.starts);
    const direct = isConsecutive(piece.lanes) ? values.subarray(startOf(piece.lanes[0]!)) : undefined;
    const target = direct ?? new ARRAY_CLASSES[dtype](elements.values.length);
    if (grid.stages.length === 0) target.set(elements.values as never);
    else eachTile(grid, piece, tile, engine, () => tile.store(target, tile.offset));
    if (!direct) placeLanes(values, target, piece, places, startOf);
    if (indices) placeLanes(indices, pattern!.indices, piece, places, startOf);
  });
  const elements = (
    dtype === "String" ? { dtype, values, dictionary: dictionaryOf(grid) } : { dtype, values }
  ) as Elements;
  return { elements, pattern: kept ?? (starts && indices && { starts, indices }) };
}

/** Every element of a grid, lane by lane. */
export function* collectDense(grid: Grid, engine: Engine): Task<Elements> {
  return (yield* collect(densely(grid), engine)).elements;
}

/** The same values in memory, with no stage left to run. */
export function* computed(grid: Grid, engine: Engine): Task<Grid> {
  return heldGrid(yield* collect(grid.fill === 0 ? grid : densely(grid), engine), grid.lanes, grid.places);
}

/** Dense elements of so many lanes, laid out with a lane for each of their places. */
export function transposed(elements: Elements, lanes: number, places: number, run: Budget): Elements {
  const values = allocate(elements.dtype, lanes * places, `a transposed matrix of ${lanes} by ${places}`, run);
  const positions = new Int32Array(lanes);
  for (let place = 0; place < places; place++) {
    run.tick(1 + (lanes >> 4));
    for (let lane = 0; lane < lanes; lane++) positions[lane] = lane * places + place;
    gatherInto(values.subarray(place * lanes), elements.values, positions);
  }
  return { ...elements, values } as Elements;
}

/** Where each lane of a sparse result starts. With picks, that takes a pass; without, they are filled in as read. */
function* startsOf(grid: Grid, isIntact: boolean, what: string, engine: Engine): Task<Uint32Array> {
  const starts = new Uint32Array(grid.lanes + 1);
  if (isIntact) return starts;
  let total = 0;
  yield* scanPieces(grid, engine, ({ block: { elements, pattern }, lanes }) => {
    for (let i = 0; i < lanes.length; i++) starts[lanes[i]! + 1] = pattern!.starts[i + 1]! - pattern!.starts[i]!;
    total += elements.values.length;
  });
  engine.run.fitBytes(total * (ARRAY_CLASSES[grid.dtype].BYTES_PER_ELEMENT + 4), what);
  for (let lane = 0; lane < grid.lanes; lane++) starts[lane + 1]! += starts[lane]!;
  return starts;
}

function continueStarts(starts: Uint32Array, lane: number, more: Uint32Array): void {
  for (let i = 1; i < more.length; i++) starts[lane + i] = starts[lane]! + more[i]!;
}

function isConsecutive(lanes: Int32Array): boolean {
  for (let i = 1; i < lanes.length; i++) if (lanes[i] !== lanes[0]! + i) return false;
  return true;
}

/** Copies each lane of a piece to where it belongs. */
function placeLanes(
  target: NumericArray,
  source: NumericArray,
  { block: { pattern }, lanes }: Piece,
  places: number,
  startOf: (lane: number) => number,
): void {
  if (isConsecutive(lanes)) target.set(source as never, startOf(lanes[0]!));
  else {
    const edge = (i: number): number => (pattern ? pattern.starts[i]! : i * places);
    for (let i = 0; i < lanes.length; i++)
      target.set(source.subarray(edge(i), edge(i + 1)) as never, startOf(lanes[i]!));
  }
}
