import type { StoreFile, Tree } from "./bytes/tree.js";

/** Where a store is said to be, before its kind is known. */
export interface Place {
  /** The same for two ways to write one place, so that a cycle of bases is seen. */
  readonly id: string;
  /** A folder, or a file with a way to give it to h5wasm where there is one. */
  readonly content: { readonly tree: Tree } | { readonly file: StoreFile; readonly hdf5: Hdf5Access | undefined };
  /** What follows `#/`: one store of several in an archive. */
  readonly group: string | undefined;
  /** The place that a `base_daf_repository` names. A relative one starts from the folder that contains this store. */
  base(path: string): Promise<Place>;
}

/** h5wasm reads from a file system of its own. */
export interface Hdf5Access {
  /** Imports h5wasm. */
  load(): Promise<unknown>;
  /** A path on the disk, or a blob to be mounted. */
  readonly content: string | (() => Promise<Blob>);
}

/** Parts `store.dafs.zip#/group`. A `#` anywhere else is a character of the path. */
export function splitGroup(location: string): [path: string, group: string | undefined] {
  const [, path, group] = /^(.*?\.(?:zip|h5dfs))#\/?(.*?)\/?$/is.exec(location) ?? [];
  return [path ?? location, group || undefined];
}
