import type { ResultAsync } from "neverthrow";
import type { QueryError } from "../../core/error.js";
import type { Source } from "../../eval/daf/source.js";
import { runAsync } from "../../eval/run.js";
import type { Context, DafFiles, DafOpenOptions } from "./options.js";

/**
 * Opens a FilesDaf or a ZarrDaf, zipped or not, on a static server or in files that a user gave to the page, who may
 * also give an `.h5ad` file. It tells the kind by itself, and each query reads just the parts that it needs. For a path
 * on a disk, use `openDaf` of `querent/node`.
 *
 * @example
 * ```ts
 * const atlas = await openDaf("https://example.org/atlas.daf.zarr");
 * const picked = await openDaf(input.files);
 * ```
 */
export function openDaf(location: string | URL | DafFiles, options?: DafOpenOptions): ResultAsync<Source, QueryError> {
  const find = async (context: Context) =>
    typeof location === "string" || location instanceof URL
      ? (await import("./remote.js")).remotePlace(location, context)
      : (await import("./dropped.js")).droppedPlace(location, context);
  return runAsync(options, async (run) => (await import("./load.js")).loadSource(find, options ?? {}, run));
}
