import { ARRAY_CLASSES, type Elements, encodeStrings } from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import type { StoredArray } from "../arrays/array.js";
import { damaged } from "../bytes/tree.js";
import type { Hdf5File, Hdf5Node } from "./hdf5.js";

type Slots = { [index: number]: number | bigint };

/** Opens an array. Finding one reads no more than its structure. */
export type Opener<Opened> = () => Opened;

/** A column of `obs` or `var` in any encoding, if Daf can hold it. It goes by structure, as R omits the attributes. */
export function findColumn(file: Hdf5File, node: Hdf5Node | undefined): Opener<StoredArray> | undefined {
  if (!node) return undefined;
  const member = (name: string) => findColumn(file, file.node(...node.path, name));
  if (!node.members) {
    if (!node.dtype || node.shape.length !== 1) return undefined;
    // Before anndata 0.8, a categorical was its codes, and the categories were kept beside the columns.
    const categories = file.node(...node.path.slice(0, -1), "__categories", node.path.at(-1)!);
    return () => (categories ? categorical(file.array(node), file.array(categories)) : file.array(node));
  }
  // Categories may be nullable, and nothing nests deeper: a link back to a parent must not be followed for ever.
  if (node.path.length > 3) return undefined;
  const isCategorical = node.members.includes("codes");
  const [first, second] = isCategorical ? [member("codes"), member("categories")] : [member("values"), member("mask")];
  return first && second && (() => (isCategorical ? categorical : nullable)(first(), second()));
}

/** The category of each code. The code -1 is a missing value, which becomes `""` or 0. */
function categorical(codes: StoredArray, categories: StoredArray): StoredArray {
  if (!codes.dtype.includes("Int")) throw damaged(codes, `holds codes of ${codes.dtype}, which is no integer type`);
  const read = async (start: number, end: number, run: Run): Promise<Elements> => {
    const stored = (await codes.read(start, end, run)).values;
    const known = categories.columns === 0 ? encodeStrings([]) : await categories.read(0, categories.columns, run);
    const values = new ARRAY_CLASSES[dtype](stored.length);
    for (let i = 0; i < stored.length; i++) {
      const code = Number(stored[i]);
      if (code < -1 || code >= categories.columns) {
        throw damaged(codes, `holds the code ${code}, which is out of range for ${categories.columns} categories`);
      }
      if (code >= 0) (values as Slots)[i] = known.values[code]!;
    }
    return { ...known, values } as Elements;
  };
  // pandas gives an empty list of categories the type of floats.
  const dtype = categories.columns === 0 ? "String" : categories.dtype;
  return { ...codes, dtype, read };
}

/** The values, with `""`, 0 or false where the mask is true. */
function nullable(values: StoredArray, mask: StoredArray): StoredArray {
  if (mask.columns !== values.columns) throw damaged(mask, `has ${mask.columns} flags for ${values.columns} values`);
  const read = async (start: number, end: number, run: Run): Promise<Elements> => {
    const elements = await values.read(start, end, run);
    const isMissing = (await mask.read(start, end, run)).values;
    const zero = new ARRAY_CLASSES[values.dtype](1)[0]!;
    for (let i = 0; i < isMissing.length; i++) if (isMissing[i]) (elements.values as Slots)[i] = zero;
    return elements;
  };
  return { ...values, read };
}
