/** `+`, `-`, `*`, `/` and `%`: the type that each gives, and how. */
import type { Budget } from "../../../core/budget.js";
import { getOwn } from "../../../core/json.js";
import {
  DATE,
  elementOf,
  isNumeric,
  isScalar,
  isTemporal,
  listOf,
  NULL,
  optionsOf,
  QUOTIENT,
  TEXT,
  TIME,
  TIMESPAN,
  type Type,
  unify,
  widerNumber,
} from "../types.js";
import { type Binary, unmixedPair } from "./cells.js";
import { setMaker } from "./compare.js";
import { formatter, widener } from "./convert.js";
import { type Arithmetic, DECIMAL_KERNELS, FLOAT_KERNELS, INTEGER_KERNELS, type Numeric, toFloat } from "./numbers.js";
import { timeOfDay, validDate, validTimespan } from "./temporal.js";

const TEMPORAL: Readonly<Record<string, Type>> = {
  "Date + Timespan": DATE,
  "Date - Timespan": DATE,
  "Timespan + Date": DATE,
  "Time + Timespan": TIME,
  "Time - Timespan": TIME,
  "Timespan + Time": TIME,
  "Date - Date": TIMESPAN,
  "Time - Time": TIMESPAN,
  "Timespan + Timespan": TIMESPAN,
  "Timespan - Timespan": TIMESPAN,
};

/** The type of the result, or undefined if the operator does not take some option of the operands. */
export function arithmeticType(operator: Arithmetic, left: Type, right: Type): Type | undefined {
  const types = optionsOf(left).flatMap((a) => optionsOf(right).map((b) => plainType(operator, a, b)));
  return types.includes(undefined) ? undefined : (types as Type[]).reduce(unify);
}

function plainType(operator: Arithmetic, left: Type, right: Type): Type | undefined {
  const isAdditive = operator === "+" || operator === "-";
  if (left.kind === "List" || right.kind === "List") {
    if (!isAdditive) return undefined;
    return listOf(operator === "+" ? unify(elementOf(left), elementOf(right)) : elementOf(left));
  }
  if (isNumeric(left) && isNumeric(right)) {
    return widerNumber(widerNumber(left, right), operator === "/" ? QUOTIENT : left);
  }
  const temporal = getOwn(TEMPORAL, `${left.kind} ${operator} ${right.kind}`);
  if (temporal || !isScalar(left) || !isScalar(right)) return temporal;
  if (left.kind !== "Null" && right.kind !== "Null") return operator === "+" ? TEXT : undefined;
  const other = left.kind === "Null" ? right : left;
  if (operator === "+") return other.kind === "Text" ? TEXT : NULL;
  return other.kind === "Null" || isNumeric(other) || (isAdditive && isTemporal(other)) ? NULL : undefined;
}

/** The operator, on values that may be null. */
export function arithmetic(operator: Arithmetic, leftType: Type, rightType: Type, budget: Budget): Binary {
  const type = arithmeticType(operator, leftType, rightType)!;
  if (leftType.kind !== "Mixed" && rightType.kind !== "Mixed")
    return plain(operator, leftType, rightType, type, budget);
  return unmixedPair(leftType, rightType, (leftOption, rightOption): Binary => {
    // Only a null comes without its option.
    const [left, right] = [leftOption, rightOption].map((each) => (each.kind === "Mixed" ? NULL : each)) as [
      Type,
      Type,
    ];
    const own = plainType(operator, left, right);
    if (!own || own.kind === "Null" || (own.kind === "List" && (left === NULL || right === NULL))) return () => null;
    const [apply, widen] = [plain(operator, left, right, own, budget), widener(own, type)];
    return (a, b) => {
      const result = apply(a, b);
      return result == null ? null : widen(result);
    };
  });
}

function plain(operator: Arithmetic, left: Type, right: Type, type: Type, budget: Budget): Binary {
  if (type.kind === "Null") return () => null;
  if (type.kind === "Text") return concatenation(left, right, budget);
  const apply = (
    type.kind === "List" ? ofSets(operator, left, right, type.of, budget) : ofScalars(operator, type)
  ) as Binary;
  if (type.kind === "Decimal" && [left, right].some(({ kind }) => kind === "Float" || kind === "Quotient")) {
    const isDecimal = (value: unknown): boolean =>
      value != null && (typeof value !== "number" || Number.isFinite(value));
    return (a, b) => (isDecimal(a) && isDecimal(b) ? apply(a, b) : null);
  }
  return (a, b) => (a == null || b == null ? null : apply(a, b));
}

/** The operator for operands that are not null, by the type of its result. */
export function ofScalars(operator: Arithmetic, { kind }: Type): (a: never, b: never) => unknown {
  if (kind === "Decimal") return DECIMAL_KERNELS[operator];
  if (kind === "Integer" || kind === "Quotient") return INTEGER_KERNELS[operator];
  const apply = FLOAT_KERNELS[operator];
  if (kind === "Float") return (a: Numeric, b: Numeric) => apply(toFloat(a), toFloat(b));
  const fit = kind === "Date" ? validDate : kind === "Time" ? timeOfDay : validTimespan;
  return (a: number, b: number) => fit(apply(a, b));
}

/** Beside Text, null is empty text. */
function concatenation(left: Type, right: Type, budget: Budget): Binary {
  const [leftText, rightText] = [formatter(left), formatter(right)];
  return (a, b) => {
    if (a == null) return right.kind === "Text" ? b : null;
    if (b == null) return left.kind === "Text" ? a : null;
    const [x, y] = [leftText(a), rightText(b)];
    budget.holdText(x.length + y.length);
    return x + y;
  };
}

/** Union and difference keep first occurrences, in order. */
function ofSets(operator: Arithmetic, left: Type, right: Type, element: Type, budget: Budget): Binary {
  const elements = (type: Type, as: Type): ((value: unknown) => unknown[]) => {
    const widen = widener(listOf(elementOf(type)), listOf(as));
    return (value) => widen(type.kind === "List" ? value : [value]) as unknown[];
  };
  const other = operator === "+" ? element : elementOf(right);
  const [leftElements, rightElements] = [elements(left, element), elements(right, other)];
  const [makeSeen, makeRemoved] = [element, other].map((held) => setMaker(element, held, false, budget));
  return (a, b) => {
    const [first, second] = [leftElements(a), rightElements(b)];
    budget.hold(first.length + second.length);
    const [seen, removed] = [makeSeen!([]), makeRemoved!(operator === "+" ? [] : second)];
    return (operator === "+" ? first.concat(second) : first).filter((value) => {
      if (seen.has(value) || removed.has(value)) return false;
      seen.add(value);
      return true;
    });
  };
}
