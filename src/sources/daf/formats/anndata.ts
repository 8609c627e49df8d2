import { callUser } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import { VIRTUAL_VECTORS } from "../../../eval/daf/catalog.js";
import type { Run } from "../../../eval/run.js";
import type { Shape } from "../arrays/array.js";
import type { SparseArrays } from "../arrays/sparse.js";
import { damaged } from "../bytes/tree.js";
import type { Context } from "../options.js";
import type { Hdf5Access } from "../place.js";
import { findColumn } from "./anndata-column.js";
import { findMatrix, turned } from "./anndata-matrix.js";
import { distinct, type Format, type Key, type Property, textsOf } from "./format.js";
import { Hdf5File, type Hdf5Node } from "./hdf5.js";

const UNIQUE_HINT = "the option makeUnique (--make-unique) renames the repeats to name-1, name-2 and so on";

/** An AnnData file as a Daf data set. Opening it reads its structure and its two indexes. */
export async function openAnnData(name: string, access: Hdf5Access, context: Context, run: Run): Promise<Format> {
  const data = new AnnData(await Hdf5File.open(name, access), context);
  await data.survey(run);
  return data;
}

class AnnData implements Format {
  readonly keys: Key[] = [];
  private readonly file: Hdf5File;
  private readonly context: Context;
  private readonly scalars = new Map<string, Hdf5Node>();
  private readonly axes = new Map<string, readonly string[]>();
  private readonly properties = new Map<string, (shape: Shape) => Property>();

  constructor(file: Hdf5File, context: Context) {
    this.file = file;
    this.context = context;
  }

  scalar(name: string, run: Run) {
    return this.file.array(this.scalars.get(name)!).read(0, 1, run);
  }

  async axis(name: string) {
    return this.axes.get(name)!;
  }

  async property(key: Key, shape: Shape) {
    return this.properties.get(JSON.stringify(key))!(shape);
  }

  async survey(run: Run): Promise<void> {
    this.checkKind();
    for (const name of this.membersOf("uns")) this.addScalar(name);
    const [obs, variables, main] = [
      await this.nameOf("obs", run),
      await this.nameOf("var", run),
      await this.nameOf("X", run),
    ];
    if (obs === variables) throw damaged(this.file, `would have two axes named ${quoted(obs)}`, "set the option names");
    await this.addFrame("obs", obs, run);
    await this.addFrame("var", variables, run);
    if (this.membersOf().includes("X")) this.addMatrix(["X"], obs, variables, main);
    for (const name of this.membersOf("layers")) this.addMatrix(["layers", name], obs, variables, name);
    for (const name of this.membersOf("obsp")) this.addMatrix(["obsp", name], obs, obs, name);
    for (const name of this.membersOf("varp")) this.addMatrix(["varp", name], variables, variables, name);
    for (const group of ["obsm", "varm", "raw"]) for (const name of this.membersOf(group)) this.skip([group, name]);
  }

  private checkKind(): void {
    const { file } = this;
    const members = this.membersOf();
    if (members.includes("daf") && members.includes("axes")) {
      throw new QueryError("unsupported", `${file.name} is in Daf's own HDF5 layout (.h5df), which is not supported`);
    }
    if (!members.includes("obs") || !members.includes("var"))
      throw damaged(file, "is not AnnData: it lacks obs or var");
    if (!file.node("obs")?.members || !file.node("var")?.members) {
      const hint = "read it and write it again with a current anndata";
      throw new QueryError("unsupported", `${file.name} was written by anndata 0.6 or earlier`, { hint });
    }
  }

  private membersOf(...path: string[]): readonly string[] {
    return this.file.node(...path)?.members ?? [];
  }

  private async nameOf(part: "obs" | "var" | "X", run: Run): Promise<string> {
    const given = this.context.options.names?.[part];
    const stated = this.scalars.get(`${part}_is`);
    if (given !== undefined && (typeof given !== "string" || given === "")) {
      throw new QueryError("usage", `names.${part} must be a name`);
    }
    if (given !== undefined || stated?.dtype !== "String") return given ?? part;
    return textsOf(await this.scalar(`${part}_is`, run), stated)[0] || part;
  }

  /** R writes a scalar as an array of one element. */
  private addScalar(name: string): void {
    const node = this.file.node("uns", name);
    if (node?.dtype && node.shape.length <= 2 && node.shape.every((size) => size === 1)) {
      this.scalars.set(name, node);
      this.keys.push(["scalars", name]);
    } else this.skip(["uns", name]);
  }

  private async addFrame(group: string, axis: string, run: Run): Promise<void> {
    const { file } = this;
    const frame = file.node(group)!;
    const indexName = String(frame.attributes._index ?? "_index");
    const index = findColumn(file, file.node(group, indexName))?.();
    if (!index) throw damaged(frame, `lacks its index, ${quoted(indexName)}`);
    const stored = await index.read(0, index.columns, run);
    const entries = stored.dtype.includes("Int")
      ? Array.from(stored.values as Iterable<unknown>, String)
      : textsOf(stored, index);
    this.axes.set(axis, this.context.options.makeUnique ? madeUnique(entries) : distinct(entries, index, UNIQUE_HINT));
    this.keys.push(["axes", axis]);

    for (const name of frame.members!.filter((member) => member !== indexName && member !== "__categories")) {
      await run.breathe();
      const open = findColumn(file, file.node(group, name));
      const openChecked = ({ columns }: Shape): Property => {
        const column = open!();
        if (column.columns !== columns) throw damaged(column, `has ${column.columns} values for ${columns} entries`);
        return column;
      };
      if (VIRTUAL_VECTORS.includes(name)) this.skip([group, name], `every axis has its own ${quoted(name)}`);
      else if (open) this.add(["vectors", axis, name], openChecked);
      else this.skip([group, name]);
    }
  }

  /** Stored row by row, AnnData's matrix is Daf's with the axes swapped. For a square one that is just what Daf means. */
  private addMatrix(path: string[], rows: string, columns: string, name: string): void {
    const found = findMatrix(this.file, this.file.node(...path));
    const isTaken = [
      [rows, columns],
      [columns, rows],
    ].some((on) => this.properties.has(JSON.stringify(["matrices", ...on, name])));
    if (!found || isTaken) {
      this.skip(path, isTaken ? "the main matrix has its name" : undefined);
      return;
    }
    const needed = [rows, columns].map((axis) => this.axes.get(axis)!.length);
    this.add(["matrices", ...(found.isByColumn ? [rows, columns] : [columns, rows]), name], () => {
      if (String(found.shape) !== String(needed)) {
        throw damaged(found, `has the shape [${found.shape}], and its axes need [${needed}]`);
      }
      const matrix = found.open();
      return found.isByColumn && rows === columns
        ? turned(matrix as SparseArrays, needed[0]!, this.context.cache)
        : matrix;
    });
  }

  private add(key: Key, open: (shape: Shape) => Property): void {
    this.keys.push(key);
    this.properties.set(JSON.stringify(key), open);
  }

  private skip(path: readonly string[], reason = "Daf has no place for it"): void {
    const message = `${this.file.name}#/${path.join("/")} is skipped: ${reason}`;
    callUser("onWarning", () => this.context.options.onWarning?.(message));
  }
}

/** As anndata does it: the first keeps its name, and each repeat gets the next number that makes a new one. */
function madeUnique(entries: readonly string[]): string[] {
  const taken = new Set(entries);
  const lastNumber = new Map<string, number>();
  return entries.map((entry) => {
    let number = lastNumber.get(entry);
    if (number === undefined) {
      lastNumber.set(entry, 0);
      return entry;
    }
    do number++;
    while (taken.has(`${entry}-${number}`));
    lastNumber.set(entry, number);
    taken.add(`${entry}-${number}`);
    return `${entry}-${number}`;
  });
}
