/** The infix operators but `and`, `or` and `??`: the types that each takes and gives, and what it does. */
import { match, P } from "ts-pattern";
import type { Comparison } from "../../../ast/qql/nodes.js";
import type { Budget } from "../../../core/budget.js";
import type { TextTest } from "../../../core/regex.js";
import { ANY_ONE, ANY_RUN, compileWildcard } from "../../../core/wildcard.js";
import type { Operator } from "../bound.js";
import { BOOLEAN, isNumeric, isScalar, optionsOf, TEXT, type Type } from "../types.js";
import { arithmetic, arithmeticType } from "./arithmetic.js";
import { type Binary, unmixed, unmixedPair } from "./cells.js";
import { comparer, equality, inclusion } from "./compare.js";
import { formatter } from "./convert.js";
import { type Arithmetic, compareNumbers, type Numeric } from "./numbers.js";
import { compilePattern } from "./pattern.js";
import { foldFor, searchWords } from "./text.js";

export const isArithmetic = (operator: Operator): operator is Arithmetic => "+-*/%".includes(operator);

/** An operator without its `cs_`. */
export const plainOperator = (operator: Operator): Comparison | Arithmetic | "formattedas" =>
  operator.replace("cs_", "") as Comparison;

/** The types that a value or its elements may have, at any depth. */
function leavesOf(type: Type): Type[] {
  return optionsOf(type).flatMap((option) => (option.kind === "List" ? leavesOf(option.of) : [option]));
}

/** Objects compare only with objects, and groups with nothing. */
export function areComparable(left: Type, right: Type): boolean {
  const [a = [], b = []] = [left, right].map((type) => leavesOf(type).filter(({ kind }) => kind !== "Null"));
  if ([...a, ...b].some(({ kind }) => kind === "Group")) return false;
  return a.length === 0 || b.length === 0 || a.some((x) => b.some((y) => isScalar(x) === isScalar(y)));
}

/** Whether `<` and `orderby` take the type: scalars, or objects of one class. */
export function isOrdered(type: Type): boolean {
  const tables = new Set(optionsOf(type).map((option) => option.kind === "Object" && option.class.table));
  return isScalar(type) || (tables.size === 1 && !tables.has(false));
}

/** The type of the result, or undefined if the operator does not take these. */
export function operatorType(operator: Operator, left: Type, right: Type): Type | undefined {
  const only = (holds: boolean, type: Type | undefined): Type | undefined => (holds ? type : undefined);
  return match(plainOperator(operator))
    .with("+", "-", "*", "/", "%", (sign) => {
      const type = arithmeticType(sign, left, right);
      return only(type?.kind !== "List" || areComparable(left, right), type);
    })
    .with("=", "<>", "in", () => only(areComparable(left, right), BOOLEAN))
    .with("<", "<=", ">", ">=", () => only(isOrdered(left) && isOrdered(right) && areComparable(left, right), BOOLEAN))
    .with("matches", () => {
      const [values, search] = sidesOfSearch(left, right);
      return only(isScalar(search) && (values.kind === "List" || isScalar(values)), BOOLEAN);
    })
    .otherwise((name) => only(isScalar(left) && isScalar(right), name === "formattedas" ? TEXT : BOOLEAN));
}

/** The search text is on the right, unless only the right side is a list. */
const sidesOfSearch = (left: Type, right: Type): [values: Type, search: Type] =>
  right.kind === "List" && left.kind !== "List" ? [right, left] : [left, right];

/** The operator, on values that may be null. */
export function operatorKernel(operator: Operator, left: Type, right: Type, budget: Budget): Binary {
  const name = plainOperator(operator);
  if (isArithmetic(name)) return arithmetic(name, left, right, budget);
  if (name === "formattedas") return formatting(left, right, budget);
  const test = comparison(name, left, right, name !== operator, budget);
  return (a, b) => a != null && b != null && test(a, b);
}

function comparison(name: Comparison, left: Type, right: Type, isSensitive: boolean, budget: Budget): Binary<boolean> {
  const ordered = (holds: (order: number) => boolean): Binary<boolean> => {
    const compare = comparer(left, right, isSensitive);
    return (a, b) => holds(compare(a, b));
  };
  return match(name)
    .with("=", () => equality(left, right, isSensitive, budget))
    .with("<>", (): Binary<boolean> => {
      const equal = equality(left, right, isSensitive, budget);
      return (a, b) => !equal(a, b);
    })
    .with("in", () => inclusion(left, right, isSensitive, budget))
    .with("<", () => ordered((order) => order < 0))
    .with("<=", () => ordered((order) => order <= 0))
    .with(">", () => ordered((order) => order > 0))
    .with(">=", () => ordered((order) => order >= 0))
    .with("matches", () => unmixedPair(left, right, (a, b) => search(a, b, isSensitive, budget)))
    .with(P.string, (test): Binary<boolean> => {
      const [text, pattern] = [formatter(left), formatter(right)];
      const testOf = remembered((wanted) => textTest(test, wanted, isSensitive, budget));
      return (a, b) => testOf(pattern(b))(text(a));
    })
    .exhaustive();
}

const MOST_REMEMBERED = 256;

/** Patterns and formats are mostly the same for every row, but may come from the data. */
function remembered<Made>(make: (text: string) => Made): (text: string) => Made {
  const known = new Map<string, Made>();
  let last: { readonly text: string; readonly made: Made } | undefined;
  return (text) => {
    if (last?.text === text) return last.made;
    last = { text, made: known.get(text) ?? make(text) };
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (text.length < 1000) known.set(text, last.made);
    return last.made;
  };
}

type TextOperator = Exclude<Comparison, "=" | "<>" | "<" | "<=" | ">" | ">=" | "in">;

export function textTest(operator: TextOperator, pattern: string, isSensitive: boolean, budget: Budget): TextTest {
  if (operator === "matchesregex") return compilePattern(pattern, isSensitive, budget);
  budget.fit(pattern.length >>> 1);
  const fold = isSensitive ? (text: string) => text : foldFor(pattern);
  const wanted = fold(pattern);
  const test = match<typeof operator, TextTest>(operator)
    .with("contains", () => (text) => text.includes(wanted))
    .with("beginswith", () => (text) => text.startsWith(wanted))
    .with("endswith", () => (text) => text.endsWith(wanted))
    .with("like", () => {
      const code = (sign: string): number => (sign === "*" ? ANY_RUN : sign === "?" ? ANY_ONE : sign.codePointAt(0)!);
      return compileWildcard(Array.from(wanted, code), budget);
    })
    .with("matches", () => {
      const words = searchWords(wanted);
      return (text) =>
        words.every((word) => {
          budget.tick(1 + (text.length >>> 6));
          return text.includes(word);
        });
    })
    .exhaustive();
  return (text) => {
    budget.tick(text.length >>> 6);
    return test(fold(text));
  };
}

/** `matches`: whether one Text has every word, or one number is the number sought. */
function search(left: Type, right: Type, isSensitive: boolean, budget: Budget): Binary<boolean> {
  const [valuesType, soughtType] = sidesOfSearch(left, right);
  const textOf = formatter(soughtType);
  const testOf = remembered((words) => textTest("matches", words, isSensitive, budget));
  const finder = (type: Type): ((value: unknown) => (sought: unknown) => boolean) =>
    unmixed(type, (option): ((value: never) => (sought: unknown) => boolean) => {
      if (option.kind === "Text") return (text: string) => (sought) => testOf(textOf(sought))(text);
      if (isNumeric(option) && isNumeric(soughtType)) {
        return (number: Numeric) => (sought) => compareNumbers(number, sought as Numeric) === 0;
      }
      if (option.kind !== "List") return () => () => false;
      const findIn = finder(option.of);
      return (list: unknown[]) => (sought) => {
        budget.tick(list.length);
        return list.some((value) => value != null && findIn(value)(sought));
      };
    });
  const find = finder(valuesType);
  return valuesType === left ? (a, b) => find(a)(b) : (a, b) => find(b)(a);
}

function formatting(left: Type, right: Type, budget: Budget): Binary {
  const textOf = formatter(right);
  const formatOf = remembered((format) => {
    budget.fit(format.length);
    return formatter(left, format);
  });
  return (value, format) => {
    if (value == null || format == null) return null;
    const text = formatOf(textOf(format))(value);
    budget.holdText(text.length);
    return text;
  };
}
