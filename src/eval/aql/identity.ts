import type { Budget } from "../../core/budget.js";
import { jsonKey } from "../../core/json.js";
import { KeyTable } from "../keys.js";

/** What a key costs beside its cells, in values: the entries of hash tables. */
const KEY_COST = 4;

/** Numbers distinct lists of cells from 0, comparing whole JSON values: for DISTINCT and for groups. */
export class Identities {
  private readonly budget: Budget;
  private readonly table = new KeyTable();
  private readonly texts = new KeyTable();
  /** One object can be in many rows, and is spelt out only once. Its token is a bigint, which no cell is. */
  private readonly tokens = new Map<object, bigint>();
  private readonly key: unknown[] = [];

  constructor(budget: Budget) {
    this.budget = budget;
  }

  get size(): number {
    return this.table.size;
  }

  ofCell(cell: unknown): number {
    return this.counted(this.table.size, this.table.idOf(this.tokenOf(cell)), 1);
  }

  ofCells(cells: readonly unknown[]): number {
    if (cells.length === 1) return this.ofCell(cells[0]);
    for (let i = 0; i < cells.length; i++) this.key[i] = this.tokenOf(cells[i]);
    return this.counted(this.table.size, this.table.idOfTuple(this.key), cells.length * KEY_COST);
  }

  private counted(size: number, id: number, cost: number): number {
    if (id === size) this.budget.hold(cost + KEY_COST);
    return id;
  }

  private tokenOf(cell: unknown): unknown {
    if (typeof cell !== "object" || cell === null) return cell;
    let token = this.tokens.get(cell);
    if (token === undefined) {
      const text = jsonKey(cell);
      const { size } = this.texts;
      const id = this.texts.idOf(text);
      if (id === size) this.budget.hold(text.length >>> 4);
      else this.budget.tick(text.length >>> 4);
      token = BigInt(id);
      this.tokens.set(cell, token);
    }
    return token;
  }
}
