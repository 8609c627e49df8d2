/** Follows a query's phrases through a store's names, reading no vector or matrix. */
import { match } from "ts-pattern";
import { phrasesOf } from "../../ast/daf/constructors.js";
import type { Ast, Operator } from "../../ast/daf/nodes.js";
import type * as phrases from "../../ast/daf/phrases.js";
import { printOperators } from "../../canonical/daf/print.js";
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import type { PlanStep } from "../plan.js";
import type { Run } from "../run.js";
import { Catalog, keyAxis, type Origin, pickedSide, rowsAxis, VIRTUAL_VECTORS, type Wanted } from "./catalog.js";
import { needsColumn } from "./operations/transform.js";
import type { Description, Store } from "./source.js";
import { done, settled, type Task } from "./task.js";

/** What is known of a value without computing it. */
interface Shape extends Origin {
  /** The axis that labels each dimension, if one does. */
  readonly axes: readonly (string | undefined)[];
}

export interface Survey {
  readonly steps: readonly PlanStep[];
  /** Whether a whole matrix is stored only with its axes the other way round. */
  readonly requiresRelayout: boolean;
}

/** Throws where a name is unknown, as evaluation would. */
export function* survey(ast: Ast, store: Store, run: Run): Task<Survey> {
  const { start, steps } = phrasesOf(ast);
  const surveyor = new Surveyor(new Catalog(store, run));
  yield* surveyor.follow(yield* surveyor.start(start), steps);
  return surveyor;
}

/** Whether the error is a fault of the query, and not of the store or the run. */
export function isFaultOfQuery(thrown: unknown): boolean {
  return thrown instanceof QueryError && ["syntax", "name", "type"].includes(thrown.code);
}

const ofAxis = (axis: string): Shape => ({ axes: [axis], property: "name", valueAxis: axis });
const textOf = (...nodes: (Operator | undefined)[]): string =>
  printOperators(nodes.filter((node) => node !== undefined));
const summary = ({ dtype, format, stored }: Description): string =>
  format === "sparse" ? `${dtype}, sparse with ${stored} stored` : dtype;

class Surveyor implements Survey {
  steps: PlanStep[] = [];
  requiresRelayout = false;
  private readonly catalog: Catalog;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  *start(start: phrases.Start): Task<Shape> {
    const { catalog } = this;
    if (start.phrase === "axis") return yield* this.axis(start.axis);
    if (start.phrase === "names") this.add("read", `the names of ${catalog.names(start).length} ${start.of}`);
    else if (start.phrase === "scalar") {
      if (catalog.hasScalar(start)) this.add("read", `scalar ${quoted(start.property.name)}`);
      else this.missing(start);
    } else {
      const [first, second] = start.picks;
      const axis = yield* this.entry(first);
      if (second) yield* this.matrix(axis, yield* this.entry(second), start, "one element of ");
      else yield* this.vector(axis, start);
    }
    return { axes: [] };
  }

  *follow(start: Shape, steps: readonly phrases.Step[]): Task<Shape> {
    let shape = start;
    for (const step of steps) {
      this.catalog.run.tick(16);
      shape = yield* this.step(shape, step);
    }
    return shape;
  }

  private step(shape: Shape, step: phrases.Step): Task<Shape> {
    const { axes } = shape;
    const fused = axes.length === 2 ? "fused into the pass that follows" : undefined;
    const local = (text: string, after: Shape, reason?: string): Task<Shape> => {
      this.add("local", text, reason);
      return done(after);
    };
    return match<phrases.Step, Task<Shape>>(step)
      .with({ phrase: "lookup" }, (it) => this.lookup(shape, it))
      .with({ phrase: "asAxis" }, ({ asAxis }) =>
        done({ ...shape, valueAxis: this.catalog.valueAxis(shape, asAxis, asAxis) }),
      )
      .with({ phrase: "compare" }, ({ compare }) => local(textOf(compare), { axes }, fused))
      .with({ phrase: "eltwise" }, ({ operation }) => {
        const reason = fused && needsColumn(operation) ? "takes a pass of its own, to learn of each column" : fused;
        return local(textOf(operation), { axes, property: shape.property }, reason);
      })
      .with({ phrase: "reduce" }, ({ reduction, ifMissing }) => {
        const left = reduction.type === "reduce" ? [] : [axes[reduction.type === "reduceToRow" ? 1 : 0]];
        return local(textOf(reduction, ifMissing), { axes: left }, fused && "a block of columns at a time");
      })
      .with({ phrase: "mask" }, (it) => this.mask(shape, it))
      .with({ phrase: "matrix" }, (it) => this.wholeMatrix(shape, it))
      .with({ phrase: "group" }, (it) => this.group(shape, it))
      .with({ phrase: "count" }, (it) => this.count(shape, it))
      .with({ phrase: "pick" }, (it) => this.pick(shape, it))
      .exhaustive();
  }

  private *axis(node: { readonly name: string }): Task<Shape> {
    const axis = this.catalog.axis(node.name, node);
    this.add("read", `axis ${quoted(axis)}: ${(yield* this.catalog.entries(axis)).length} entries`);
    return ofAxis(axis);
  }

  private *entry({ axis, entry }: phrases.PickPhrase): Task<string> {
    yield* this.catalog.position(this.catalog.axis(axis.name, axis), entry);
    return axis.name;
  }

  private *lookup(shape: Shape, phrase: phrases.LookupPhrase): Task<Shape> {
    const { asAxis, ifNot, property, slice } = phrase;
    const axis = this.catalog.valueAxis(shape, asAxis, property);
    if (ifNot) this.add("local", textOf(ifNot), `${ifNot.value === undefined ? "drops" : "sets aside"} empty values`);
    if (slice?.phrase === "square") yield* this.catalog.position(axis, slice.entry);
    if (!slice) yield* this.vector(axis, phrase);
    else {
      const other = slice.phrase === "pick" ? yield* this.entry(slice) : axis;
      yield* this.matrix(axis, other, phrase, `the slice ${quoted(slice.entry.value)} of `);
    }
    return { axes: shape.axes, property: property.name };
  }

  private *vector(axis: string, wanted: Wanted): Task<void> {
    const { catalog } = this;
    const { name } = wanted.property;
    const what = `vector ${quoted(name)} of ${quoted(axis)}`;
    if (!catalog.hasVector(axis, wanted)) this.missing(wanted);
    else if (VIRTUAL_VECTORS.includes(name)) this.add("local", what);
    else this.add("read", `${what}: ${summary(yield* settled(catalog.store.describeVector(axis, name, catalog.run)))}`);
  }

  /** Tells whether only the other layout is stored. */
  private *matrix(rows: string, columns: string, wanted: Wanted, part = ""): Task<boolean> {
    const { store, run } = this.catalog;
    const { name } = wanted.property;
    const layouts = this.catalog.layoutsOf(rows, columns, wanted);
    if (!layouts) {
      this.missing(wanted);
      return false;
    }
    const [first, second] = layouts.direct ? [rows, columns] : [columns, rows];
    const stored = yield* settled(store.matrix(first, second, name, run));
    const text = `${part}matrix ${quoted(name)} of ${quoted(first)} by ${quoted(second)}: ${summary(stored)}`;
    this.add("read", text, layouts.direct ? undefined : "stored in the other layout, and walked in that order");
    return !layouts.direct;
  }

  private *wholeMatrix(rows: Shape, phrase: phrases.MatrixPhrase): Task<Shape> {
    const first = rowsAxis(rows, phrase.axis);
    const columns = yield* this.follow(yield* this.axis(phrase.axis), phrase.steps);
    const second = this.catalog.valueAxis(columns, undefined, phrase.property);
    if (yield* this.matrix(first, second, phrase)) this.requiresRelayout = true;
    return { axes: [rows.axes[0], columns.axes[0]], property: phrase.property.name };
  }

  private *mask(shape: Shape, { terms }: phrases.MaskPhrase): Task<Shape> {
    const masked = { ...shape, valueAxis: this.catalog.valueAxis(shape, undefined, terms[0]!.node) };
    yield* this.within(
      `mask ${quoted(masked.valueAxis)}`,
      masked,
      terms.map(({ sub }) => sub),
    );
    return masked;
  }

  private *group({ axes }: Shape, { key, reduction, ifMissing }: phrases.GroupPhrase): Task<Shape> {
    const side = reduction.type === "reduceToColumn" ? 1 : 0;
    const axis = keyAxis(axes[side], key[0].property);
    const { valueAxis } = yield* this.within(`group ${quoted(axis)}`, ofAxis(axis), [key]);
    this.add("local", textOf(reduction, ifMissing), axes.length === 2 ? "a block of columns at a time" : undefined);
    return { axes: axes.with(side, valueAxis) };
  }

  private *count(shape: Shape, { key }: phrases.CountPhrase): Task<Shape> {
    const { valueAxis } = yield* this.within("count pairs", ofAxis(keyAxis(shape.axes[0], key[0].property)), [key]);
    return { axes: [shape.valueAxis, valueAxis] };
  }

  private *pick({ axes }: Shape, phrase: phrases.PickPhrase): Task<Shape> {
    const side = pickedSide(axes, phrase.axis);
    yield* this.entry(phrase);
    this.add("local", textOf(phrase.axis, phrase.entry));
    return { axes: axes.toSpliced(side, 1) };
  }

  /** A step with those of some sub-queries in it. Gives the shape of the last. */
  private *within(text: string, start: Shape, subs: readonly phrases.Sub[]): Task<Shape> {
    const outer = this.steps;
    this.steps = [];
    outer.push({ kind: "local", text, steps: this.steps });
    let shape = start;
    for (const sub of subs) shape = yield* this.follow(start, sub);
    this.steps = outer;
    return shape;
  }

  private missing({ property, ifMissing }: Wanted): void {
    this.add("local", textOf(ifMissing), `there is no ${quoted(property.name)}`);
  }

  private add(kind: PlanStep["kind"], text: string, reason?: string): void {
    this.steps.push(reason === undefined ? { kind, text } : { kind, text, reason });
  }
}
