/** One statement of a plan, and the rows that it gave. */
import { QueryError } from "../../../core/error.js";
import { addTo } from "../../../eval/keys.js";
import { sortStable } from "../../../eval/order.js";
import type { PlanStep } from "../../../eval/plan.js";
import type { Property, Row } from "../../../eval/qql/catalog.js";
import { cellKey, keyOrder } from "../../../eval/qql/values/compare.js";
import { type Output, outputOf, propertyOutput } from "./columns.js";
import type { Ask } from "./connection.js";
import type { Sql } from "./fragment.js";
import type { Entity, Scalar, Settings } from "./terms.js";

/** The rows of earlier statements that hold the keys which a statement looks for. */
export interface Parents {
  readonly origins: readonly Fetch[];
  readonly from: Property;
  /** What must equal one of those keys. */
  readonly term: Scalar;
}

export interface Shape {
  readonly title: string;
  /** The object of each row. A row that only holds aggregates has none. */
  readonly entity?: Entity | undefined;
  readonly parents?: Parents | undefined;
  /** Whether the rows come in the order that the query asks for. Otherwise they are put in that of their key. */
  readonly isOrdered: boolean;
  statement(columns: readonly Sql[], keys: readonly unknown[], most: number): Sql;
}

/** The cells that the database works out come after a row's properties. */
export class Fetch {
  readonly shape: Shape;
  /** What is done locally to its rows, and why. */
  readonly notes: PlanStep[] = [];
  rows: Row[] = [];
  readonly byParent = new Map<unknown, Row[]>();
  private readonly settings: Settings;
  private readonly outputs = new Map<number, Output>();
  private width: number;
  private readonly parentCell: number;

  constructor(shape: Shape, settings: Settings) {
    this.shape = shape;
    this.settings = settings;
    this.width = shape.entity?.table.properties.length ?? 0;
    for (const part of shape.entity?.table.key ?? []) this.need(part);
    this.parentCell = shape.parents ? this.add(shape.parents.term) : -1;
  }

  need(property: Property): void {
    const { entity } = this.shape;
    if (entity?.table.properties[property.index] === property)
      this.outputs.set(property.index, propertyOutput(entity, property, this.settings));
  }

  /** Adds a cell, and gives its index. */
  add(term: Scalar): number {
    this.outputs.set(this.width, outputOf(term, `a value of ${this.shape.title}`, this.settings));
    return this.width++;
  }

  statement(most: number): Sql {
    const { origins = [], from } = this.shape.parents ?? {};
    const keys = new Map(
      origins.flatMap(({ rows }) => rows.map((row) => [cellKey(row[from!.index]), row[from!.index]])),
    );
    const columns = Array.from(this.outputs.values(), (output) => output.sql);
    return this.shape.statement(
      columns,
      [...keys.values()].filter((key) => key != null),
      most,
    );
  }

  /** Reads the rows, unless there are more than `most`. */
  async load(ask: Ask, most: number): Promise<boolean> {
    const { run } = this.settings;
    const { entity, isOrdered } = this.shape;
    const records = await ask(this.statement(most + 1));
    if (records.length > most) return false;
    run.hold(records.length * (1 + this.outputs.size));
    const outputs = Array.from(this.outputs, ([index, { read }], i) => ({ index, read, name: `c${i}` }));
    this.rows = records.map((record) => {
      const row = new Array(this.width).fill(null);
      for (const { index, read, name } of outputs) row[index] = read(record[name]);
      return row;
    });
    const keyless = entity?.table.key.find(({ index }) => this.rows.some((row) => row[index] === null));
    if (keyless)
      throw new QueryError(
        "data",
        `the column ${entity!.table.sqlName}.${keyless.column} is in the key, but holds a null`,
      );
    if (entity && !isOrdered) sortStable(this.rows, keyOrder(entity.table), run);
    if (this.parentCell >= 0) for (const row of this.rows) addTo(this.byParent, cellKey(row[this.parentCell]), row);
    return true;
  }
}
