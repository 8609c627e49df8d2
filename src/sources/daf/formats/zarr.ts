import { isObject, type Json } from "../../../core/json.js";
import { validator } from "../../../core/validate.js";
import type { Run } from "../../../eval/run.js";
import { readJson } from "../../formats/json.js";
import { allTrue, type StoredArray } from "../arrays/array.js";
import { damaged, pathsBelow, type Tree } from "../bytes/tree.js";
import type { Context } from "../options.js";
import { checkVersion, distinct, type Format, KINDS, keysOf, textsOf } from "./format.js";
import { zarrArray } from "./zarr-array.js";

const checkRoot = /* @__PURE__ */ validator((type) =>
  type({
    zarr_format: "3",
    attributes: { daf: ["number.integer", "number.integer"] },
    "consolidated_metadata?": type({ metadata: { "[string]": "object" } }).or("null"),
  }),
);

/** The nodes of a store. */
interface Nodes {
  readonly paths: readonly string[];
  /** A node's `zarr.json`, if there is such a node. */
  document(path: string, run: Run): Promise<Json | undefined>;
}

/** ZarrDaf 1.0, given the content of its root's `zarr.json`. */
export async function openFormat(tree: Tree, marker: Uint8Array, { cache }: Context, run: Run): Promise<Format> {
  const { name } = tree.file("zarr.json");
  const root = checkRoot(readJson(marker, name), `${name} is not the root of a ZarrDaf`);
  checkVersion(root.attributes.daf, 0, name);
  const nodes = tree.list ? await listed(tree, run) : consolidated(root.consolidated_metadata?.metadata, name);

  const array = async (path: string, rank: 1 | 2, run: Run): Promise<StoredArray> => {
    const document = await nodes.document(path, run);
    if (document === undefined) throw damaged(tree.file(`${path}/zarr.json`), "is missing");
    return zarrArray({ tree, path, document }, rank, cache, run);
  };
  return {
    keys: keysOf(nodes.paths),
    async scalar(name, run) {
      const scalar = await array(`scalars/${name}`, 1, run);
      if (scalar.columns !== 1) throw damaged(scalar, `has ${scalar.columns} values, and a scalar has one`);
      return scalar.read(0, 1, run);
    },
    async axis(name, run) {
      const axis = await array(`axes/${name}`, 1, run);
      const entries = async (start: number) => textsOf(await axis.read(start, axis.columns, run), axis);
      // Nothing else bounds an axis. If it claims more than is stored, it ends in the fill value, twice.
      distinct(await entries(Math.max(axis.columns - 2, 0)), axis, "its shape is too large, or a chunk is missing");
      return distinct(await entries(0), axis);
    },
    async property(key, { rows, columns }, run) {
      const path = key.join("/");
      const isMatrix = key[0] === "matrices";
      const document = await nodes.document(path, run);
      if (isObject(document) && document.node_type === "group") {
        const starts = isMatrix ? await array(`${path}/colptr`, 1, run) : undefined;
        const indices = await array(`${path}/${isMatrix ? "rowval" : "nzind"}`, 1, run);
        const hasValues = (await nodes.document(`${path}/nzval`, run)) ?? (await tree.list?.(`${path}/nzval`))?.[0];
        const values = hasValues ? await array(`${path}/nzval`, 1, run) : allTrue(indices.name, indices.columns);
        return { values, indices, starts, base: 1 };
      }
      const dense = await array(path, isMatrix ? 2 : 1, run);
      if (dense.rows === rows && dense.columns === columns) return dense;
      const [stated, needed] = [
        [dense.columns, dense.rows],
        [columns, rows],
      ].map((sizes) => sizes.slice(0, key.length - 2));
      throw damaged(dense, `has the shape [${stated}], and its axes need [${needed}]`);
    },
  };
}

/** Files that can be listed are, since the consolidated metadata may be stale. */
async function listed(tree: Tree, run: Run): Promise<Nodes> {
  const below = Object.entries(KINDS).map(([kind, depth]) => pathsBelow(tree.list!, kind, depth));
  const candidates = (await Promise.all(below)).flat();
  const sizes = await Promise.all(candidates.map((path) => tree.file(`${path}/zarr.json`).size(run)));
  return {
    paths: candidates.filter((_, i) => sizes[i] !== undefined),
    async document(path, run) {
      const file = tree.file(`${path}/zarr.json`);
      const bytes = await file.whole(run);
      return bytes && readJson(bytes, file.name);
    },
  };
}

function consolidated(documents: Readonly<Record<string, object>> | undefined, name: string): Nodes {
  if (documents)
    return { paths: Object.keys(documents), document: async (path) => documents[path] as Json | undefined };
  const hint = "a server cannot list a folder, so consolidate the store's metadata, or serve it as one .daf.zarr.zip";
  throw damaged({ name }, "has no consolidated_metadata", hint);
}
