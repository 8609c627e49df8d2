/** The dtype that each operation gives, as a table from the dtype that it takes. */
import type { Dtype, NumericDtype } from "../../ast/daf/dtypes.js";
import type { Parameter } from "../../ast/daf/nodes.js";
import type { Literal } from "../../ast/daf/values.js";
import type { Mistake } from "../loose.js";

/** The dtype that an operation gives for each one that it takes. */
export type DtypeRule = { readonly [D in Dtype]?: Dtype };

/** An element-wise operation, for `eltwise`. */
export interface Eltwise<Rule extends DtypeRule = Always<NumericDtype>> {
  /** Which family of operations it is in. */
  readonly family: "eltwise";
  /** Its name. */
  readonly name: string;
  /** Its parameters, as in the AST. */
  readonly parameters: readonly Parameter[];
  /** Never present. It tells the compiler the dtype of the result. */
  readonly "~rule"?: Rule;
}

/** A reduction, for `reduce`, `reduceToRow` and `reduceToColumn`. */
export interface Reduction<Rule extends DtypeRule = Always<NumericDtype>> {
  /** Which family of operations it is in. */
  readonly family: "reduction";
  /** Its name. */
  readonly name: string;
  /** Its parameters, as in the AST. */
  readonly parameters: readonly Parameter[];
  /** Never present. It tells the compiler the dtype of the result. */
  readonly "~rule"?: Rule;
}

/** The rule of an operation that keeps the dtype. */
export type Keeps<Takes extends Dtype = NumericDtype> = { readonly [D in Takes]: D };

/** The rule of an operation that always gives one dtype. */
export type Always<T extends Dtype, Takes extends Dtype = NumericDtype> = { readonly [D in Takes]: T };

/** The rule of an operation that gives a float: `Float64` for 64-bit data, else `Float32`. */
export type ToFloat = { readonly [D in NumericDtype]: D extends `${string}64` ? "Float64" : "Float32" };

/** The rule of `Abs`. */
export type ToUnsigned = { readonly [D in NumericDtype]: D extends "Int8" | "Int16" | "Int32" | "Int64" ? `U${D}` : D };

/** The rule of `Round`. */
export type ToInteger = {
  readonly [D in NumericDtype]: D extends "Float32" ? "Int32" : D extends "Float64" ? "Int64" : D;
};

/** The rule of `Sum`. */
export type ToTotal = {
  readonly [D in NumericDtype]: D extends "Bool" | "UInt8" | "UInt16"
    ? "UInt32"
    : D extends "Int8" | "Int16"
      ? "Int32"
      : D;
};

/** The rule of an operation whose `type` is `T`, where `undefined` stands for none. */
export type Typed<T, Otherwise, Takes extends Dtype = NumericDtype> = T extends Dtype ? Always<T, Takes> : Otherwise;

/** Whether a number is whole: `boolean` where the compiler cannot tell. */
export type IsWhole<N> = N extends number
  ? `${N}` extends `${bigint}`
    ? true
    : `${N}` extends `${string}e+${string}`
      ? true
      : `${N}` extends `${string}.${string}`
        ? false
        : boolean
  : true;

/** The rule of `Clamp`: integers stay if each bound is whole. */
export type Clamped<MinIsWhole, MaxIsWhole> = MinIsWhole extends true
  ? MaxIsWhole extends true
    ? Keeps
    : ToFloat
  : ToFloat;

/** The dtype that a rule gives. */
export type Applied<Rule, D> = Rule extends unknown ? Rule[D & keyof Rule] & Dtype : never;

/** Refuses an operation that takes none of the dtypes `D`. */
export type Takes<Rule, D> = [D & keyof Rule] extends [never]
  ? Mistake<"this operation needs numbers, but the values are strings">
  : unknown;

/** The dtype of a default: the one stated, or else that of the value. Past 2^63, a whole number is a `Float64`. */
export type DefaultDtype<Value, T> = T extends Dtype
  ? T
  : Value extends string
    ? "String"
    : Value extends boolean
      ? "Bool"
      : Value extends number | bigint
        ? `${Value}` extends `${string}.${string}`
          ? "Float64"
          : `${Value}` extends `${bigint}`
            ? IsLong<`${Value}`> extends true
              ? "Int64" | "Float64"
              : "Int64"
            : "Int64" | "Float64"
        : never;

/** Whether text may have more than 18 characters. */
export type IsLong<Text extends string, Seen extends unknown[] = []> = Text extends ""
  ? false
  : Seen["length"] extends 18
    ? true
    : Text extends `${string}${infer Rest}`
      ? IsLong<Rest, [...Seen, 0]>
      : true;

/** What values of a dtype can be compared with. A number may be given as text, to keep its spelling. */
export type Comparable<D> = Dtype extends D
  ? Literal
  : D extends "String"
    ? string | number
    : number | bigint | `${number}` | (D extends "Bool" ? boolean : never);

/** A pattern, if the values are strings. */
export type Pattern<D> = "String" extends D ? string : Mistake<"a pattern needs strings, but the values are numbers">;

/** The dtype of counts: the smallest of these that holds the length of the vector. */
export type CountDtype = "UInt8" | "UInt16" | "UInt32" | "UInt64";
