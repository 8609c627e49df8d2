import { QueryError } from "../../../core/error.js";
import type { Run } from "../../../eval/run.js";

/** A file of a store, wherever it is kept. It need not exist. */
export interface StoreFile {
  /** Its path or address, for messages. */
  readonly name: string;
  /** Whether reading it costs a request, so that reading more than was asked for is dear. */
  readonly isRemote: boolean;
  /** Its size, or nothing if there is no such file. */
  size(run: Run): Promise<number | undefined>;
  /** Its content, or nothing if there is no such file. */
  whole(run: Run): Promise<Uint8Array | undefined>;
  /** The bytes from `start` up to `end`, or fewer if it ends before. See {@link readRange}. */
  part(start: number, end: number, run: Run): Promise<Uint8Array>;
}

/** The files of a store: a folder, an archive, a server, or what a user dropped in a page. Paths are joined by `/`. */
export interface Tree {
  readonly name: string;
  file(path: string): StoreFile;
  /** The names in a folder, none if it is missing. A server cannot list. */
  readonly list: ((folder: string) => Promise<readonly string[]>) | undefined;
}

/** The error for a file that is not what its format requires. The fault completes a sentence that starts with it. */
export function damaged(file: { readonly name: string }, fault: string, hint?: string): QueryError {
  return new QueryError("data", `${file.name} ${fault}`, { hint });
}

export function missing(file: StoreFile): never {
  throw damaged(file, "is missing");
}

export async function sizeOf(file: StoreFile, run: Run): Promise<number> {
  return (await file.size(run)) ?? missing(file);
}

export async function readWhole(file: StoreFile, run: Run): Promise<Uint8Array> {
  return (await file.whole(run)) ?? missing(file);
}

/** Exactly the bytes from `start` up to `end`. The range may come from a damaged index, so it is checked first. */
export async function readRange(file: StoreFile, start: number, end: number, run: Run): Promise<Uint8Array> {
  const size = await sizeOf(file, run);
  if (start < 0 || end < start || end > size) {
    throw damaged(file, `is truncated or damaged: it has ${size} bytes, and bytes ${start} to ${end} are needed`);
  }
  run.fitBytes(end - start, `reading ${file.name}`);
  const bytes = start === end ? new Uint8Array() : await file.part(start, end, run);
  if (bytes.length !== end - start) throw damaged(file, `is truncated: it ends before byte ${end}`);
  return bytes;
}

/** Completes a file that can be read in parts. */
export function fileOfParts(parts: Omit<StoreFile, "whole">): StoreFile {
  const file: StoreFile = {
    ...parts,
    async whole(run) {
      const size = await file.size(run);
      return size === undefined ? undefined : readRange(file, 0, size, run);
    },
  };
  return file;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A little-endian `UInt64`. Past 2^53 it is rounded, which still leaves it past the end of any file. */
export const uint64At = (view: DataView, at: number): number =>
  view.getUint32(at, true) + view.getUint32(at + 4, true) * 2 ** 32;

/** The paths that lie `depth` levels below a folder, without the `._` companions that macOS leaves. */
export async function pathsBelow(list: NonNullable<Tree["list"]>, folder: string, depth: number): Promise<string[]> {
  const paths = (await list(folder)).filter((name) => !name.startsWith("._")).map((name) => `${folder}/${name}`);
  return depth === 1 ? paths : (await Promise.all(paths.map((path) => pathsBelow(list, path, depth - 1)))).flat();
}

/**
 * The first of some files that exists, with its content. An object store answers 403 for a file that it lacks, so a
 * refusal counts only if none is found.
 */
export async function firstFound<Path extends string>(
  tree: Tree,
  paths: readonly Path[],
  run: Run,
): Promise<{ readonly path: Path; readonly bytes: Uint8Array } | undefined> {
  let refusal: QueryError | undefined;
  for (const path of paths) {
    try {
      const bytes = await tree.file(path).whole(run);
      if (bytes) return { path, bytes };
    } catch (thrown) {
      if (!(thrown instanceof QueryError && thrown.code === "auth")) throw thrown;
      refusal ??= thrown;
    }
  }
  if (refusal) throw refusal;
  return undefined;
}
