import { type Dtype, type Elements, elementAt } from "../elements.js";
import { indexOf } from "../entries.js";
import type { ElementOf, ValuesOf, VectorValue } from "../value.js";

/** The names along one side of a result. */
export interface Dimension {
  readonly axis: string | undefined;
  readonly names: readonly string[];
}

export class VectorResult implements VectorValue {
  readonly kind = "vector";
  readonly dtype: Dtype;
  readonly axis: string | undefined;
  readonly length: number;
  readonly names: readonly string[];
  readonly values: ValuesOf;
  readonly #elements: Elements;

  constructor({ axis, names }: Dimension, elements: Elements) {
    this.dtype = elements.dtype;
    this.axis = axis;
    this.length = names.length;
    this.names = names;
    this.values = valuesOf(elements);
    this.#elements = elements;
    Object.freeze(this);
  }

  get(name: string): ElementOf | undefined {
    return this.at(indexOf(this.names).get(name) ?? -1);
  }

  at(index: number): ElementOf | undefined {
    return isPosition(index, this.length) ? elementAt(this.#elements, index) : undefined;
  }

  *[Symbol.iterator](): Iterator<[string, ElementOf]> {
    for (let i = 0; i < this.length; i++) yield [this.names[i]!, elementAt(this.#elements, i)];
  }
}

export function isPosition(index: number, length: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < length;
}

/** Elements as results give them: numbers as they are, and codes as their strings. */
export function valuesOf(elements: Elements): ValuesOf {
  return elements.dtype === "String" ? Object.freeze(textsOf(elements.values, elements.dictionary)) : elements.values;
}

export function textsOf(codes: Int32Array | Uint32Array, dictionary: readonly string[]): string[] {
  const texts = new Array<string>(codes.length);
  for (let i = 0; i < codes.length; i++) texts[i] = dictionary[codes[i]!]!;
  return texts;
}
