import type { Json } from "../../../core/json.js";
import { validator } from "../../../core/validate.js";
import { ARRAY_CLASSES, type Dtype, type Elements, encodeStrings } from "../../../eval/daf/elements.js";
import { dtypeNamed } from "../arrays/array.js";
import { damaged } from "../bytes/tree.js";

const checkScalar = /* @__PURE__ */ validator((type) => type({ type: "string", value: "string | number | boolean" }));

/** Quotes each long integer that is a scalar's value, since `JSON.parse` would round it. */
export function keepingDigits(json: string): string {
  return json.replace(/("value"\s*:\s*)(-?\d{16,})(?=\s*[,}])/g, '$1"$2"');
}

/** The one element that a scalar's file holds. */
export function scalarOf(document: Json, file: { readonly name: string }): Elements {
  const { type, value } = checkScalar(document, file.name);
  const dtype = dtypeNamed(type, file);
  const element = elementOf(value, dtype);
  if (!element) throw damaged(file, `holds ${JSON.stringify(value).slice(0, 80)}, which is no value of ${dtype}`);
  return element;
}

/** A JSON value as one element of a dtype, if it is one. What JSON has no number for comes as text. */
export function elementOf(value: string | number | boolean, dtype: Dtype): Elements | undefined {
  if (dtype === "String") return typeof value === "string" ? encodeStrings([value]) : undefined;
  const values = new ARRAY_CLASSES[dtype](1);
  const text = String(typeof value === "boolean" ? Number(value) : value);
  if (values instanceof Float32Array || values instanceof Float64Array) {
    values[0] = typeof value === "number" ? value : Number(text.replace(/Inf$/, "Infinity"));
    return typeof value !== "string" || /^(NaN|-?Inf(inity)?|-?\d+)$/.test(text) ? { dtype, values } : undefined;
  }
  if (!(dtype === "Bool" ? /^[01]$/ : /^-?\d+$/).test(text)) return undefined;
  values[0] = values.BYTES_PER_ELEMENT === 8 ? BigInt(text) : Number(text);
  return String(values[0]) === text ? { dtype, values } : undefined;
}
