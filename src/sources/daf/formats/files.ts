import type { Run } from "../../../eval/run.js";
import { allTrue, dtypeNamed, listOf, rawArray, type Shape, type StoredArray, widthOf } from "../arrays/array.js";
import { isBlank, readLines, textArray } from "../arrays/text.js";
import { damaged, type StoreFile, sizeOf, type Tree } from "../bytes/tree.js";
import type { Context } from "../options.js";
import { type ArrayDescriptor, checkArray, checkMarker, checkProperty } from "./files-descriptor.js";
import { documentOf, type FilesIndex, readIndex } from "./files-index.js";
import { scalarOf } from "./files-scalar.js";
import { checkVersion, distinct, type Format, type Key, type Property } from "./format.js";

type Part = "nzind" | "colptr" | "rowval" | "nzval";

/** FilesDaf 1.0 and 1.1, given the content of its `daf.json`. */
export async function openFormat(tree: Tree, marker: Uint8Array, context: Context, run: Run): Promise<Format> {
  const { name } = tree.file("daf.json");
  checkVersion(checkMarker(documentOf(marker, name, context, run), name).version, 1, name);
  return new FilesDaf(tree, await readIndex(tree, context, run), context);
}

class FilesDaf implements Format {
  readonly keys: readonly Key[];
  private readonly tree: Tree;
  private readonly index: FilesIndex;
  private readonly context: Context;

  constructor(tree: Tree, index: FilesIndex, context: Context) {
    this.keys = index.keys;
    this.tree = tree;
    this.index = index;
    this.context = context;
  }

  async scalar(name: string, run: Run) {
    return scalarOf(await this.index.document(`scalars/${name}`, run), this.tree.file(`scalars/${name}.json`));
  }

  /**
   * A blank line is an entry, unless an editor must have added it: blank lines repeat, the properties have no value for
   * them, or they end the file and no property shows its length.
   */
  async axis(name: string, run: Run) {
    const file = this.tree.file(`axes/${name}.txt`);
    const lines = await readLines(file, this.context, run);
    const blanks = lines.filter(isBlank);
    const filled = lines.filter((line) => !isBlank(line));
    if (blanks.length === 0 || new Set(blanks).size < blanks.length) return distinct(filled, file);
    const length = (await this.lengthOfVectors(name, run)) ?? (await this.lengthOfMatrices(name, run));
    if (length === undefined) return distinct(lines.slice(0, lines.findLastIndex((line) => line !== "") + 1), file);
    return distinct(length === lines.length ? lines : filled, file);
  }

  async property(key: Key, shape: Shape, run: Run): Promise<Property> {
    const path = key.join("/");
    const file = this.tree.file(`${path}.json`);
    const descriptor = checkProperty(await this.index.document(path, run), file.name);
    if (descriptor.format === "dense") return this.array(path, "data", checkArray(descriptor, file.name), shape, run);

    const { eltype, indtype } = descriptor;
    const list = async (part: Part, knownLength?: number): Promise<StoredArray> => {
      const stated = eltype ? { format: "dense", eltype: part === "nzval" ? eltype : indtype } : descriptor[part];
      const array = checkArray(stated, file.name, [eltype ? "indtype" : part]);
      const length = array.n_elements ?? knownLength ?? (await this.countOf(`${path}.${part}`, array, file, run));
      return this.array(path, part, array, listOf(length), run);
    };
    const isMatrix = key[0] === "matrices";
    const starts = isMatrix ? await list("colptr", shape.columns + 1) : undefined;
    const indices = await list(isMatrix ? "rowval" : "nzind");
    const hasValues = eltype
      ? dtypeNamed(eltype, file) !== "Bool" || (await this.tree.file(`${path}.nzval`).size(run)) !== undefined
      : descriptor.nzval !== undefined;
    const values = hasValues ? await list("nzval", indices.columns) : allTrue(file.name, indices.columns);
    return { values, indices, starts, base: 1 };
  }

  private async array(path: string, part: Part | "data", descriptor: ArrayDescriptor, shape: Shape, run: Run) {
    const describer = this.tree.file(`${path}.json`);
    const dtype = dtypeNamed(descriptor.eltype, describer);
    const payload = (suffix: string): StoreFile => this.tree.file(`${path}.${suffix}`);
    if (descriptor.packed_format !== undefined) {
      const { packedArray } = await import("./files-packed.js");
      const file = payload(part === "data" ? "zip" : `${part}.zip`);
      return packedArray({ file, describer, descriptor, dtype, shape }, this.context, run);
    }
    if (dtype === "String") return textArray(payload(part === "data" ? "txt" : "nztxt"), shape, this.context);
    return rawArray(payload(part), dtype, shape, run);
  }

  /** How many numbers a flat file holds. A last one that is cut short counts, so that the file is found truncated. */
  private async countOf(path: string, array: ArrayDescriptor, describer: StoreFile, run: Run): Promise<number> {
    if (array.packed_format !== undefined) throw damaged(describer, "lacks n_elements for a packed list");
    return Math.ceil((await sizeOf(this.tree.file(path), run)) / widthOf(dtypeNamed(array.eltype, describer)));
  }

  /** The length of an axis as a flat vector on it shows, if it has one. */
  private async lengthOfVectors(axis: string, run: Run): Promise<number | undefined> {
    let texts: number | undefined;
    for (const key of this.keys.filter(([kind, on]) => kind === "vectors" && on === axis)) {
      const path = key.join("/");
      const file = this.tree.file(`${path}.json`);
      const descriptor = checkProperty(await this.index.document(path, run), file.name);
      const array = descriptor.format === "dense" ? checkArray(descriptor, file.name) : undefined;
      if (!array || array.packed_format !== undefined) continue;
      if (dtypeNamed(array.eltype, file) !== "String") return this.countOf(`${path}.data`, array, file, run);
      const lines = await readLines(this.tree.file(`${path}.txt`), this.context, run);
      if (!lines.some(isBlank)) texts = lines.length;
    }
    return texts;
  }

  /** The same as a flat matrix shows it: by its column offsets, or by its size and its other axis. */
  private async lengthOfMatrices(axis: string, run: Run): Promise<number | undefined> {
    for (const key of this.keys.filter((it) => it[0] === "matrices" && it.slice(1, 3).includes(axis))) {
      const path = key.join("/");
      const file = this.tree.file(`${path}.json`);
      const descriptor = checkProperty(await this.index.document(path, run), file.name);
      if (descriptor.format === "sparse") {
        if (key[2] !== axis) continue;
        const starts = checkArray(descriptor.colptr ?? { format: "dense", eltype: descriptor.indtype }, file.name);
        return (starts.n_elements ?? (await this.countOf(`${path}.colptr`, starts, file, run))) - 1;
      }
      const array = checkArray(descriptor, file.name);
      if (array.packed_format !== undefined || dtypeNamed(array.eltype, file) === "String") continue;
      const count = await this.countOf(`${path}.data`, array, file, run);
      if (key[1] === key[2]) return Math.sqrt(count);
      const other = await readLines(this.tree.file(`axes/${key[key[1] === axis ? 2 : 1]}.txt`), this.context, run);
      const width = other.filter((line) => !isBlank(line)).length;
      if (width > 0 && count % width === 0) return count / width;
    }
    return undefined;
  }
}
