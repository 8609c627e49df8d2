import * as make from "../../ast/d2ql/constructors.js";
import { isBuiltIn } from "../../ast/d2ql/functions.js";
import type { CallNode, Expression, ObjectNode, PathNode, Step } from "../../ast/d2ql/nodes.js";
import { isVariable, literalValue, operandsOf } from "../../ast/d2ql/shapes.js";
import { locate, placeOf } from "../../ast/spans.js";
import { QueryError } from "../../core/error.js";
import type { Json, JsonObject } from "../../core/json.js";
import { type Accumulator, accumulatorFor, collector } from "./accumulators.js";
import { compile, compileObject, costOf, plainKey } from "./compile.js";
import { type Items, isMany, only } from "./items.js";
import { type Compiled, type Frame, type Gathered, type Machine, newFrame, type Scope } from "./scope.js";

/** What one path takes from each row. */
interface Feed {
  /** Absent: the row itself. */
  readonly take: Compiled | undefined;
  /** Present if all that it takes is this member. */
  readonly key: string | undefined;
  readonly cost: number;
  readonly accumulator: Accumulator;
  /** An error waits until the value is read, since its branch may never be taken. */
  readonly errors: Map<number, QueryError>;
}

/**
 * The fields of a `group by` or a `fold`. Each path that starts at the rows is cut in two: the steps that can be taken
 * row by row feed an accumulator, and the rest run on what it holds in the end.
 */
export class Groups {
  size = 0;
  private readonly machine: Machine;
  private readonly isBorrowed: boolean;
  private readonly feeds: Feed[] = [];
  private readonly fields: Compiled;
  private readonly cost: number;
  private readonly frame: Frame;
  private allRows: (() => Items) | undefined;
  private current = 0;

  constructor(fields: ObjectNode, hasRows: boolean, machine: Machine, isBorrowed: boolean) {
    this.machine = machine;
    this.isBorrowed = isBorrowed;
    this.fields = compileObject(fields.entries, {
      machine,
      atRows: true,
      gather: (path, scope) => this.gather(path, scope),
    });
    this.cost = costOf(fields);
    this.frame = newFrame(undefined, undefined, hasRows && machine.functionsReadRows() ? this.rows() : undefined);
  }

  open(): void {
    this.machine.memory.keep(this.feeds.length * 2);
    for (const { accumulator } of this.feeds) accumulator.open();
    this.size++;
  }

  /** Takes in rows, each for the group of the same position. */
  add(rows: readonly Json[], groups: Int32Array): void {
    const { run, memory } = this.machine;
    const frame = newFrame();
    for (const { take, key, cost, accumulator, errors } of this.feeds) {
      if (!take && accumulator.addAll) {
        accumulator.addAll(groups, rows.length);
        continue;
      }
      const mark = memory.mark();
      const added = key === undefined ? 0 : (accumulator.addNumbers?.(groups, rows, key) ?? 0);
      run.tick(added);
      for (let i = added; i < rows.length; i++) {
        const group = groups[i]!;
        if (errors.size > 0 && errors.has(group)) continue;
        try {
          if (!take) accumulator.add(group, rows[i]!);
          else addEach(accumulator, group, take(only(rows[i]!), frame));
        } catch (thrown) {
          if (!(thrown instanceof QueryError) || thrown.code === "limit" || thrown.code === "aborted") throw thrown;
          memory.keep(ERROR_WEIGHT);
          errors.set(group, thrown);
        }
        memory.release(mark);
        run.tick(cost);
      }
    }
  }

  read(group: number): JsonObject {
    this.current = group;
    this.machine.run.tick(this.cost);
    return this.fields(null, this.frame) as JsonObject;
  }

  private gather({ from, steps }: Pick<PathNode, "from" | "steps">, scope: Scope): Gathered {
    const [first] = steps;
    if (!from && first?.type === "call") {
      // `sum(x)` is `x.sum()`.
      if (/^(count|sum|min|max|avg)$/.test(first.name) && first.args[0]) {
        const call = locate(make.call(first.name, []), placeOf(first));
        return { start: compile(make.path(first.args[0], [call]), scope), steps: steps.slice(1) };
      }
      if (!this.readsInput(first)) return { start: () => null, steps };
    }
    const found = steps.findIndex((step) => !worksRowByRow(step));
    const cut = found < 0 ? steps.length : found;
    const next = steps[cut];
    const finishing = next?.type === "call" ? accumulatorFor(next, this.machine) : undefined;
    if (cut === 0 && !finishing) return { start: this.rows(), steps };
    const accumulator = finishing ?? collector(this.machine, false);
    return { start: this.feed(steps.slice(0, cut), accumulator), steps: steps.slice(finishing ? cut + 1 : cut) };
  }

  private readsInput({ name, args }: CallNode): boolean {
    if (!isBuiltIn(name)) return this.machine.readsInput(name);
    return !(name === "iif" || name === "today" || name === "now" || (name === "not" && args.length > 0));
  }

  private rows(): () => Items {
    this.allRows ??= this.feed([], collector(this.machine, this.isBorrowed));
    return this.allRows;
  }

  private feed(steps: readonly Step[], accumulator: Accumulator): () => Items {
    const path = steps.length > 0 ? make.path(undefined, steps) : undefined;
    const errors = new Map<number, QueryError>();
    const take = path && compile(path, { machine: this.machine });
    this.feeds.push({ take, key: path && plainKey(path), cost: path ? costOf(path) : 1, accumulator, errors });
    return () => {
      const error = errors.get(this.current);
      if (error) throw error;
      return accumulator.read(this.current);
    };
  }
}

/** What an error counts for, with its stack. */
const ERROR_WEIGHT = 32;

function addEach(accumulator: Accumulator, group: number, items: Items): void {
  if (isMany(items)) for (const item of items) accumulator.add(group, item);
  else if (items !== null) accumulator.add(group, items);
}

/** Whether the step gives for many items just what it gives for each of them in turn. */
function worksRowByRow(step: Step): boolean {
  if (step.type !== "call") return step.type === "field" || typeof literalValue(step.index) === "string";
  return (step.name === "where" || step.name === "select") && step.args.every(seesOnlyItsItem);
}

function seesOnlyItsItem(expression: Expression): boolean {
  if (isVariable(expression, "index") || isVariable(expression, "rows")) return false;
  const callsOut =
    expression.type === "path" && expression.steps.some((step) => step.type === "call" && !isBuiltIn(step.name));
  return !callsOut && operandsOf(expression).every(seesOnlyItsItem);
}
