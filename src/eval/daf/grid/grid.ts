import { QueryError } from "../../../core/error.js";
import { type Dtype, type Elements, repeated } from "../elements.js";
import type { Engine } from "../kernels/engine.js";
import { type Block, heldMatrix, type StoredMatrix } from "../source.js";
import { runStage, type Stage } from "./stage.js";
import { Tile } from "./tile.js";

/**
 * A vector or matrix that has yet to be computed, in the layout in which it is stored. A *lane* is a stored column,
 * whether the query sees it as a column or as a row, and a *place* is a position within a lane. A vector is one lane.
 */
export interface Grid {
  readonly stored: StoredMatrix;
  /** Whether it comes from the source, so that reading it counts as progress. */
  readonly isRead: boolean;
  readonly lanes: number;
  readonly places: number;
  /** The stored column of each lane, unless the lanes are all the columns in order. */
  readonly lanePicks: Int32Array | undefined;
  /** Likewise the stored row of each place. */
  readonly placePicks: Int32Array | undefined;
  /** The lanes that a scan visits, ascending, unless it visits all. */
  readonly only?: Int32Array | undefined;
  readonly stages: readonly Stage[];
  /** After the stages. */
  readonly dtype: Dtype;
  /** What the stages make of the elements that are not stored. Without it, every element goes through them. */
  readonly fill: number | undefined;
}

export function storedGrid(stored: StoredMatrix, lanePicks?: Int32Array, placePicks?: Int32Array): Grid {
  return {
    stored,
    isRead: true,
    lanes: lanePicks?.length ?? stored.columns,
    places: placePicks?.length ?? stored.rows,
    lanePicks,
    placePicks,
    stages: [],
    dtype: stored.dtype,
    fill: stored.format === "sparse" ? 0 : undefined,
  };
}

export function heldGrid(block: Block, lanes: number, places: number): Grid {
  return { ...storedGrid(heldMatrix(block, places, lanes)), isRead: false };
}

export function vectorGrid(elements: Elements): Grid {
  return heldGrid({ elements }, 1, elements.values.length);
}

/** The same values, with zeros written out a piece at a time. */
export function densely(grid: Grid): Grid {
  return { ...grid, fill: undefined };
}

/** Adds a stage that treats all elements alike, and so maps the fill value like any other. */
export function withStage(grid: Grid, stage: Stage, engine: Engine): Grid {
  const fill = grid.fill === undefined ? undefined : fillAfter(stage, grid.fill, engine);
  return withUnevenStage(grid, stage, fill);
}

/** Adds a stage whose effect depends on the lane or place. `fill` is given if it still has one value throughout. */
export function withUnevenStage(grid: Grid, stage: Stage, fill: number | undefined): Grid {
  return { ...grid, stages: [...grid.stages, stage], dtype: stage.dtype, fill };
}

/** A fill that the stage refuses is an error only if some element has it, which going through all of them shows. */
function fillAfter(stage: Stage, fill: number, { kernels }: Engine): number | undefined {
  const tile = new Tile(kernels, 1);
  const block = { elements: repeated(fill, stage.takesNarrow ? "Float32" : "Float64") };
  try {
    tile.cover({ block, lanes: Int32Array.of(0) }, 1, () => runStage(stage, tile));
    kernels.widen();
    return tile.exact ? undefined : tile.values[0];
  } catch (thrown) {
    if (thrown instanceof QueryError) return undefined;
    throw thrown;
  }
}

/** The strings that the values of a grid stand for. A grid of strings is always in memory. */
export function dictionaryOf({ stored }: Grid): readonly string[] | undefined {
  const elements = stored.whole?.elements;
  return elements?.dtype === "String" ? elements.dictionary : undefined;
}
