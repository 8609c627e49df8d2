import { fileURLToPath } from "node:url";
import type { ResultAsync } from "neverthrow";
import { QueryError } from "../../../core/error.js";
import type { Source } from "../../../eval/daf/source.js";
import { runAsync } from "../../../eval/run.js";
import { openDaf as openRemote } from "../open.js";
import type { DafOpenOptions } from "../options.js";

/**
 * Opens a Daf store by its path or address: a FilesDaf or a ZarrDaf, zipped or not, or an AnnData `.h5ad` file. It
 * tells the kind by itself, and each query reads just the parts that it needs. The source needs no closing.
 *
 * @example
 * ```ts
 * const cells = await openDaf("cells.h5ad", { names: { obs: "cell", var: "gene", X: "UMIs" } });
 * const liver = await openDaf("atlas.dafs.zip#/liver");
 * ```
 */
export function openDaf(location: string | URL, options?: DafOpenOptions): ResultAsync<Source, QueryError> {
  const isText = typeof location === "string" || location instanceof URL;
  if (isText && /^https?:\/\//i.test(String(location))) return openRemote(location, options);
  return runAsync(options, async (run) => {
    if (!isText || location === "") throw new QueryError("usage", "expected the path or address of a store");
    const [{ loadSource }, { diskPlace }] = await Promise.all([import("../load.js"), import("./disk.js")]);
    return loadSource(() => diskPlace(pathOf(String(location))), options ?? {}, run);
  });
}

function pathOf(location: string): string {
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(location)?.[1]?.toLowerCase();
  if (scheme === undefined) return location;
  if (scheme !== "file") {
    const hint = "use the store's https:// address";
    throw new QueryError("unsupported", `an address that starts with ${scheme}:// cannot be read`, { hint });
  }
  try {
    return fileURLToPath(location) + decodeURIComponent(new URL(location).hash);
  } catch (cause) {
    throw new QueryError("usage", `${location} is not the address of a file on this machine`, { cause });
  }
}
