import type { Limits } from "../../core/limits.js";
import type { HttpOptions } from "../http/endpoint.js";
import type { DataCache } from "./cache.js";

/** The names that the parts of an AnnData file get. Each overrides the file's `uns/obs_is`, `var_is` or `X_is`. */
export interface AnnDataNames {
  /** The axis of observations, such as `"cell"`. Default: `"obs"`. */
  readonly obs?: string | undefined;
  /** The axis of variables, such as `"gene"`. Default: `"var"`. */
  readonly var?: string | undefined;
  /** The main matrix, such as `"UMIs"`. Default: `"X"`. */
  readonly X?: string | undefined;
}

/** How to open a Daf store. The options of {@link HttpOptions} apply to a store on a server. */
export interface DafOpenOptions extends Omit<HttpOptions, "url"> {
  /** How much loaded data the source keeps for later queries. Default: 268,435,456 (256 MiB). */
  readonly cacheBytes?: number | undefined;
  /**
   * `true` opens the store on top of the one that its scalar `base_daf_repository` names, and so on to the root.
   * Otherwise it is opened alone; one that has a `base_daf_view` only if this is `false`.
   */
  readonly followBase?: boolean | undefined;
  /** AnnData: renames the repeats of a gene or cell name to `name-1`, `name-2` and so on, instead of failing. */
  readonly makeUnique?: boolean | undefined;
  /** AnnData: the names of the two axes and of the main matrix. */
  readonly names?: AnnDataNames | undefined;
  /** AnnData: called for each part of the file that Daf has no place for, such as `obsm/X_pca`. */
  readonly onWarning?: ((message: string) => void) | undefined;
  /** AnnData in a page: `() => import("h5wasm")`. It is yours to pass, so that no other bundle holds its 4 MB. */
  readonly h5wasm?: (() => Promise<unknown>) | undefined;
  /** FilesDaf: the encoding of text files with no byte-order mark, as a WHATWG label. Default: UTF-8. */
  readonly encoding?: string | undefined;
  /** Cancels the opening. Each query takes its own. */
  readonly signal?: AbortSignal | undefined;
  /** Bounds on the opening. Each query takes its own. */
  readonly limits?: Limits | undefined;
}

/** What all the parts of one open source share. */
export interface Context {
  readonly options: DafOpenOptions;
  readonly cache: DataCache;
}
