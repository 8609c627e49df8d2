import { QueryError } from "../../core/error.js";
import { limitError } from "../../core/limits.js";
import { quoted } from "../../core/text.js";
import { type Place, placeOf } from "../spans.js";
import type { Operator } from "./nodes.js";
import { symbolOf } from "./symbols.js";

type Type = Operator["type"];

/** The operator nodes that can have this type. */
export type OperatorOf<T extends Type, Each = Operator> = Each extends { readonly type: infer Types }
  ? T extends Types
    ? Each
    : never
  : never;

/** What the parser knows of operators that came from text. */
export interface Written {
  readonly maxDepth: number;
  /** The whole text of the operator at an index, or the end of the query. */
  placeAt(index: number): Place;
}

const STRAY_DEFAULT = `"||" goes directly after the name of a property, or after a reduction`;

/** A position in the operators of a query. */
export class OperatorReader {
  index = 0;
  private depth = 0;
  private readonly operators: readonly Operator[];
  private readonly written: Written | undefined;

  constructor(operators: readonly Operator[], written?: Written) {
    this.operators = operators;
    this.written = written;
  }

  peek(ahead = 0): Operator | undefined {
    return this.operators[this.index + ahead];
  }

  at(type: Type, ahead = 0): boolean {
    return this.peek(ahead)?.type === type;
  }

  /** Takes the next operator if it has one of these types. */
  take<T extends Type>(...types: readonly T[]): OperatorOf<T> | undefined {
    const next = this.peek();
    if (!next || !types.includes(next.type as T)) return undefined;
    this.index++;
    return next as OperatorOf<T>;
  }

  /** Reads one level of nesting, whose first operator has just been taken. */
  nested<Value>(read: () => Value): Value {
    const maxDepth = this.written?.maxDepth ?? Infinity;
    if (++this.depth > maxDepth) throw limitError("maxDepth", maxDepth, "the query nests too deeply", this.place(-1));
    const value = read();
    this.depth--;
    return value;
  }

  /** The error for a next operator that is not what the grammar wants. `strayHint` is the hint if it is `||`. */
  expected(what: string, hint?: string, strayHint = STRAY_DEFAULT): QueryError {
    const next = this.peek();
    const found = next ? quoted(symbolOf(next)) : "the end of the query";
    const details = { ...this.place(0), hint: next?.type === "ifMissing" ? strayHint : hint };
    return new QueryError("syntax", `expected ${what}, but found ${found}`, details);
  }

  private place(ahead: number): Place | undefined {
    return this.written?.placeAt(this.index + ahead) ?? placeOf(this.peek(ahead));
  }
}
