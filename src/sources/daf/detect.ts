import { QueryError } from "../../core/error.js";
import type { Run } from "../../eval/run.js";
import { damaged, firstFound, readRange, type StoreFile, sizeOf, type Tree } from "./bytes/tree.js";
import type { Format } from "./formats/format.js";
import type { Context } from "./options.js";
import type { Place } from "./place.js";

const KNOWN = "a store is a FilesDaf or ZarrDaf folder, a zip archive of one, or an .h5ad file";

/** Tells the kind of a store by what it holds, and loads the code for that kind alone. */
export async function formatAt({ content, group }: Place, context: Context, run: Run): Promise<Format> {
  if ("tree" in content) return formatOfTree(content.tree, context, run);
  const { file, hdf5 } = content;
  if (/\.h5dfs?$/i.test(file.name)) {
    const hint = "copy it to a FilesDaf or a ZarrDaf with DataAxesFormats.jl";
    throw new QueryError(
      "unsupported",
      `${file.name} is an .h5df file, Daf's own HDF5 layout, which is not supported`,
      { hint },
    );
  }
  const kind = /\.(h5ad|zip)$/i.exec(file.name)?.[1]?.toLowerCase() ?? (await kindByContent(file, run));
  if (kind === "zip") {
    const [{ openArchive }, { storeIn }] = await Promise.all([
      import("./bytes/archive.js"),
      import("./bytes/listing.js"),
    ]);
    return formatOfTree(storeIn(await openArchive(file, context, run), group), context, run);
  }
  if (!hdf5) {
    const hint = "download it, and open the file";
    throw new QueryError("unsupported", `${file.name} is an .h5ad file, which cannot be read from a server`, { hint });
  }
  return (await import("./formats/anndata.js")).openAnnData(file.name, hdf5, context, run);
}

async function kindByContent(file: StoreFile, run: Run): Promise<"zip" | "h5ad"> {
  const start = String.fromCharCode(...(await readRange(file, 0, Math.min(await sizeOf(file, run), 4), run)));
  if (start.startsWith("PK")) return "zip";
  if (start === "\x89HDF") return "h5ad";
  throw damaged(
    file,
    "is not a Daf store",
    /(daf|zarr)\.json$/.test(file.name) ? "open the folder that holds it" : KNOWN,
  );
}

async function formatOfTree(tree: Tree, context: Context, run: Run): Promise<Format> {
  const markers = /\.zarr\b[^/]*\/?$/i.test(tree.name) ? ["zarr.json", "daf.json"] : ["daf.json", "zarr.json"];
  const found = await firstFound(tree, [...markers, ".zgroup"], run);
  if (!found) throw damaged(tree, "is not a Daf store: it holds neither daf.json nor zarr.json", KNOWN);
  if (found.path === ".zgroup") {
    throw new QueryError(
      "unsupported",
      `${tree.file(found.path).name} marks Zarr version 2, and a ZarrDaf is version 3`,
    );
  }
  const { openFormat } = await (found.path === "daf.json" ? import("./formats/files.js") : import("./formats/zarr.js"));
  return openFormat(tree, found.bytes, context, run);
}
