import type { Engine } from "../kernels/engine.js";
import { isAscending, sharedIota } from "../kernels/gather.js";
import { settled, type Task } from "../task.js";
import type { Grid } from "./grid.js";
import { Picker } from "./picker.js";
import { runStage } from "./stage.js";
import { type Piece, Tile } from "./tile.js";

/** A block is read in parts if they are at most this many, and together at most {@link NARROW_SHARE} of it. */
const MOST_PARTS = 32;
const NARROW_SHARE = 1 / 4;
/** The pieces between two chances to pause. */
const PIECES_A_TURN = 64;

/** Stored columns to read, and the lanes that are among them. */
interface Read {
  readonly start: number;
  readonly end: number;
  readonly lanes: Int32Array;
}

/** Visits every tile of a grid, after its stages. One block of the store is held at a time. */
export function scan(grid: Grid, engine: Engine, visit: (tile: Tile) => void): Task<void> {
  const tile = new Tile(engine.kernels, grid.lanes);
  const widened = (): void => {
    engine.kernels.widen();
    visit(tile);
  };
  return scanPieces(grid, engine, (piece) => eachTile(grid, piece, tile, engine, widened));
}

/** The tile that `visit` gets may not be widened yet. */
export function eachTile(grid: Grid, piece: Piece, tile: Tile, { run }: Engine, visit: (tile: Tile) => void): void {
  tile.cover(piece, grid.places, () => {
    for (const stage of grid.stages) {
      run.tick(tile.count >> 4);
      runStage(stage, tile);
    }
    run.tick(1 + (tile.count >> 4));
    visit(tile);
  });
}

/** Visits every lane of a grid once, in stored order and before its stages. */
export function* scanPieces(grid: Grid, engine: Engine, visit: (piece: Piece) => void): Task<void> {
  const { stored, lanePicks, placePicks, fill } = grid;
  const isIntact = !grid.only && !lanePicks && !placePicks && (stored.format === "dense" || fill !== undefined);
  const picker = isIntact ? undefined : new Picker(grid);
  const total = engine.columnsDone + (grid.only?.length ?? grid.lanes);
  for (const { start, end, lanes } of readsOf(grid)) {
    const block = yield* settled(stored.read(start, end, engine.run));
    let pieces = 0;
    for (const piece of picker?.pieces(block, start, end - start, lanes) ?? [{ block, lanes }]) {
      engine.run.tick(piece.lanes.length + (piece.block.elements.values.length >> 4));
      visit(piece);
      if (++pieces % PIECES_A_TURN === 0) yield;
    }
    if (grid.isRead) {
      engine.columnsDone += lanes.length;
      engine.run.progress({ done: engine.columnsDone, total, unit: "columns" });
    }
    yield;
  }
}

function* readsOf({ stored: { cuts }, lanePicks, lanes, only }: Grid): Generator<Read> {
  let order = only ?? sharedIota(lanes);
  const columnOf = (lane: number): number => (lanePicks ? lanePicks[lane]! : lane);
  if (lanePicks && !isAscending(lanePicks)) order = order.toSorted((a, b) => lanePicks[a]! - lanePicks[b]! || a - b);
  for (let cut = 1, next = 0; cut < cuts.length; cut++) {
    const [start, end, first] = [cuts[cut - 1]!, cuts[cut]!, next];
    if (lanePicks || only) while (next < order.length && columnOf(order[next]!) < end) next++;
    else next = end;
    const read = { start, end, lanes: order.subarray(first, next) };
    yield* lanePicks && !only ? narrowed(read, lanePicks) : [read];
  }
}

/** Just the runs of columns that are picked, if they are few, so that one gene costs one column. */
function narrowed(read: Read, picks: Int32Array): Read[] {
  const { lanes } = read;
  const parts: Read[] = [];
  let width = 0;
  for (let first = 0, next = 1; first < lanes.length; first = next++) {
    while (next < lanes.length && picks[lanes[next]!]! - picks[lanes[next - 1]!]! <= 1) next++;
    const [start, end] = [picks[lanes[first]!]!, picks[lanes[next - 1]!]! + 1];
    width += end - start;
    if (parts.push({ start, end, lanes: lanes.subarray(first, next) }) > MOST_PARTS) return [read];
  }
  return parts.length <= 1 || width <= (read.end - read.start) * NARROW_SHARE ? parts : [read];
}
