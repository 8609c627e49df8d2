import type { Dataset, Group, h5wasm as H5wasm } from "h5wasm";
import { messageOf } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import {
  ARRAY_CLASSES,
  type Dtype,
  type Elements,
  encodeStrings,
  type NumericArray,
} from "../../../eval/daf/elements.js";
import { numbersOf, type StoredArray, widthOf } from "../arrays/array.js";
import { damaged } from "../bytes/tree.js";
import type { Hdf5Access } from "../place.js";

/** What a node is, read once. It holds no handle. */
export interface Hdf5Node {
  /** The file and the path in it, for messages. */
  readonly name: string;
  readonly path: readonly string[];
  /** The members of a group. A dataset has none. */
  readonly members: readonly string[] | undefined;
  readonly shape: readonly number[];
  /** Absent in a group, and in a dataset of a type that Daf lacks. */
  readonly dtype: Dtype | undefined;
  readonly attributes: Readonly<Record<string, unknown>>;
}

type Library = typeof H5wasm;
type Module = Awaited<Library["ready"]>;

const CLASSES = { integer: 0, float: 1, string: 3, enum: 8 };
const UTF8 = 1;
/** Filters with a greater number, such as LZF, are plug-ins that h5wasm does not have. */
const LAST_BUILT_IN_FILTER = 255;
const ATTRIBUTES = ["encoding-type", "_index", "shape", "h5sparse_format", "h5sparse_shape"];

/** An HDF5 file. It is opened for each read, so a source holds no handle and needs no closing. */
export class Hdf5File {
  readonly name: string;
  private readonly library: Library;
  private readonly module: Module;
  private readonly path: string;

  private constructor(name: string, library: Library, module: Module, path: string) {
    this.name = name;
    this.library = library;
    this.module = module;
    this.path = path;
  }

  static async open(name: string, { load, content }: Hdf5Access): Promise<Hdf5File> {
    const library = await loadLibrary(load, name);
    const module = await library.ready;
    if (typeof content === "string") return new Hdf5File(name, library, module, content);
    const { mount } = await import("./hdf5-mount.js");
    const { path, releaseWith } = await mount(module.FS, await content());
    return releaseWith(new Hdf5File(name, library, module, path));
  }

  /** The node at a path, if there is one. A link to another file is not followed. */
  node(...path: string[]): Hdf5Node | undefined {
    return this.at(path, (entity, name) => {
      if (!entity) return undefined;
      const { attrs } = entity;
      const attributes = Object.fromEntries(ATTRIBUTES.map((key) => [key, attrs[key]?.json_value]));
      if ("keys" in entity) return { name, path, attributes, members: entity.keys(), shape: [], dtype: undefined };
      return { name, path, attributes, members: undefined, shape: entity.shape ?? [0], dtype: dtypeOf(entity) };
    });
  }

  /** A dataset of up to two dimensions. It is row-major, so its rows are the array's columns. */
  array(node: Hdf5Node): StoredArray {
    const { name, path, dtype, shape } = node;
    if (!dtype || shape.length > 2) throw damaged(node, "is not an array of a type and shape that Daf has");
    const [columns = 1, rows = 1] = shape;
    const step = this.at(path, (entity) => checkedChunks(entity as Dataset, name));
    const read: StoredArray["read"] = async (start, end, run) => {
      run.fitBytes((end - start) * rows * widthOf(dtype), `reading ${name}`);
      await run.breathe();
      return this.at(path, (entity) => {
        const dataset = entity as Dataset;
        // R marks UTF-8 as ASCII, which it includes.
        dataset.metadata.cset = UTF8;
        if (start === end || rows === 0) return elementsOf([], dtype, node);
        return elementsOf(shape.length === 0 ? [dataset.value] : dataset.slice([[start, end]]), dtype, node);
      });
    };
    return { name, dtype, rows, columns, step, read };
  }

  /** Unless it is told to throw, HDF5 reports a failure on the console and leaves the data as it finds it. */
  private at<Value>(path: readonly string[], use: (entity: Dataset | Group | undefined, name: string) => Value): Value {
    const name = path.length > 0 ? `${this.name}#/${path.join("/")}` : this.name;
    const { File, Group, Dataset } = this.library;
    let file: InstanceType<Library["File"]> | undefined;
    this.module.activate_throwing_error_handler();
    try {
      file = new File(this.path, "r");
      const entity = path.reduce<unknown>(
        (parent, step) => (parent instanceof Group && parent.keys().includes(step) ? parent.get(step) : undefined),
        file,
      );
      return use(entity instanceof Group || entity instanceof Dataset ? entity : undefined, name);
    } catch (cause) {
      if (cause instanceof QueryError) throw cause;
      throw new QueryError("data", `${name} cannot be read as HDF5: ${rootCause(messageOf(cause))}`, { cause });
    } finally {
      this.module.deactivate_throwing_error_handler();
      file?.close();
    }
  }
}

async function loadLibrary(load: Hdf5Access["load"], name: string): Promise<Library> {
  try {
    const loaded = (await load()) as Library & { readonly default?: Library };
    return loaded.default ?? loaded;
  } catch (cause) {
    if (cause instanceof QueryError) throw cause;
    const hint = "install it with: npm install h5wasm";
    throw new QueryError("unsupported", `reading ${name} needs the package h5wasm`, { hint, cause });
  }
}

/** HDF5 reports a stack of calls, of which the last says what went wrong. */
function rootCause(report: string): string {
  return Array.from(report.matchAll(/#\d+: .*?\(\): (.*)/g)).at(-1)?.[1] ?? report.split("\n")[0]!;
}

function dtypeOf({ metadata: { type, size, signed, enum_type } }: Dataset): Dtype | undefined {
  if (type === CLASSES.string) return "String";
  if (type === CLASSES.float) return size === 4 ? "Float32" : size === 8 ? "Float64" : undefined;
  if (type === CLASSES.integer && [1, 2, 4, 8].includes(size)) return `${signed ? "" : "U"}Int${8 * size}` as Dtype;
  const { FALSE, TRUE } = enum_type?.members ?? {};
  return type === CLASSES.enum && size === 1 && FALSE === 0 && TRUE === 1 ? "Bool" : undefined;
}

/** The length of a dataset's chunks, if its data is in the file and can be unpacked. */
function checkedChunks({ filters, metadata }: Dataset, name: string): number {
  const plugIn = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugIn) {
    const hint = 'write the file with compression="gzip", or with none';
    throw new QueryError("unsupported", `${name} is compressed with ${plugIn.name || `filter ${plugIn.id}`}`, { hint });
  }
  if (metadata.virtual_sources?.length) throw new QueryError("unsupported", `${name} takes its data from other files`);
  return metadata.chunks?.[0] ?? 1;
}

/** h5wasm gives a typed array, or a plain one for strings; a single value is put in a plain one. */
function elementsOf(data: unknown, dtype: Dtype, node: Hdf5Node): Elements {
  if (dtype === "String") return encodeStrings(data as string[]);
  const { buffer, byteOffset, byteLength } = Array.isArray(data) ? typed(data, dtype) : (data as NumericArray);
  return numbersOf(new Uint8Array(buffer, byteOffset, byteLength), dtype, node);
}

function typed(values: readonly (number | bigint)[], dtype: Dtype): NumericArray {
  return Object.assign(new ARRAY_CLASSES[dtype](values.length), values);
}
