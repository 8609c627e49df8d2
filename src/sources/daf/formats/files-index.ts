import type { Json } from "../../../core/json.js";
import { validator } from "../../../core/validate.js";
import type { Run } from "../../../eval/run.js";
import { decodeText } from "../../formats/decode.js";
import { parseJson } from "../../formats/json.js";
import { damaged, firstFound, pathsBelow, readWhole, type Tree } from "../bytes/tree.js";
import type { Context } from "../options.js";
import { keepingDigits } from "./files-scalar.js";
import { type Key, KINDS, keysOf } from "./format.js";

/** What a FilesDaf holds. */
export interface FilesIndex {
  readonly keys: readonly Key[];
  /** The content of `<path>.json`. */
  document(path: string, run: Run): Promise<Json>;
}

const checkIndex = /* @__PURE__ */ validator((type) => type({ "[string]": "object" }));
const checkAxes = /* @__PURE__ */ validator((type) => type("string[]"));

/** Files that can be listed are, since an index beside them may be stale. A server must have an index. */
export async function readIndex(tree: Tree, context: Context, run: Run): Promise<FilesIndex> {
  if (tree.list) return listed(tree, context);
  const found = await firstFound(tree, ["metadata.json", "metadata.zip"], run);
  if (!found) {
    const hint = "a server cannot list a folder, so write the store with its index, or serve it as one .daf.zip";
    throw damaged(tree, "has neither metadata.json nor metadata.zip", hint);
  }
  const { name } = tree.file(found.path);
  if (found.path === "metadata.zip") return zipped(name, found.bytes, context, run);
  const documents = checkIndex(documentOf(found.bytes, name, context, run), name);
  return { keys: keysOf(Object.keys(documents)), document: async (path) => documents[path] as Json };
}

async function listed(tree: Tree, context: Context): Promise<FilesIndex> {
  const kinds = Object.entries(KINDS).map(async ([kind, depth]) => {
    const suffix = kind === "axes" ? ".txt" : ".json";
    const paths = await pathsBelow(tree.list!, kind, depth);
    return paths.filter((path) => path.endsWith(suffix)).map((path) => path.slice(0, -suffix.length));
  });
  return {
    keys: keysOf((await Promise.all(kinds)).flat()),
    async document(path, run) {
      const file = tree.file(`${path}.json`);
      return documentOf(await readWhole(file, run), file.name, context, run);
    },
  };
}

async function zipped(name: string, bytes: Uint8Array, context: Context, run: Run): Promise<FilesIndex> {
  const [{ openArchive }, { blobFile }] = await Promise.all([
    import("../bytes/archive.js"),
    import("../bytes/blob.js"),
  ]);
  const archive = await openArchive(blobFile(name, new Blob([bytes as Uint8Array<ArrayBuffer>])), context, run);
  const { keys, document } = await listed(archive, context);
  const axes = checkAxes(await document("axes/metadata", run), archive.file("axes/metadata.json").name);
  return { keys: [...keys, ...keysOf(axes.map((axis) => `axes/${axis}`))], document };
}

export function documentOf(bytes: Uint8Array, file: string, { options }: Context, run: Run): Json {
  return parseJson(keepingDigits(decodeText(bytes, file, options)), file, run.limits.maxDepth);
}
