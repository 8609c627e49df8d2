import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Comparable, Pattern } from "./dtypes.js";

/** The comparisons of values of the dtype `D`. Each gives `Bool` values. Strings are ordered by code point. */
export interface Comparisons<D extends Dtype, Next> {
  /** `< value` */
  isLess(value: Comparable<D>): Next;
  /** `<= value` */
  isLessEqual(value: Comparable<D>): Next;
  /** `= value` */
  isEqual(value: Comparable<D>): Next;
  /** `!= value` */
  isNotEqual(value: Comparable<D>): Next;
  /** `>= value` */
  isGreaterEqual(value: Comparable<D>): Next;
  /** `> value` */
  isGreater(value: Comparable<D>): Next;
  /** `~ pattern`: whether the regular expression matches anywhere in the string. */
  isMatch(pattern: Pattern<D>): Next;
  /** `!~ pattern`: whether the regular expression matches nowhere in the string. */
  isNotMatch(pattern: Pattern<D>): Next;
}
