import type { ResultAsync } from "neverthrow";
import type { QueryError } from "../../core/error.js";
import type { Source } from "../../eval/daf/source.js";
import { runAsync } from "../../eval/run.js";
import type { DataFile } from "../formats/data-file.js";
import type { Context, DafOpenOptions } from "./options.js";

/**
 * Opens a FilesDaf or a ZarrDaf, zipped or not, on a static server. It tells the kind by itself, and each query reads
 * just the parts that it needs. For a path on a disk, use `openDaf` of `querent/node`.
 *
 * @example
 * const atlas = await openDaf("https://example.org/atlas.daf.zarr");
 */
export function openDaf(url: string | URL, options?: DafOpenOptions): ResultAsync<Source, QueryError> {
  const find = async (context: Context) => (await import("./remote.js")).remotePlace(url, context);
  return runAsync(options, async (run) => (await import("./load.js")).loadSource(find, options ?? {}, run));
}

/**
 * A source over files, such as those that a user drops on a page: one archive, `.h5ad` file or JSON file, or the files
 * of a store's folder.
 *
 * @example
 * const picked = await filesSource([...input.files]);
 */
export function filesSource(files: readonly DataFile[], options?: DafOpenOptions): ResultAsync<Source, QueryError> {
  return runAsync(options, async (run) => (await import("./dropped.js")).droppedSource(files, options ?? {}, run));
}
