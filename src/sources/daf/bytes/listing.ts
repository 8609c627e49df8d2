import { quoted } from "../../../core/text.js";
import { damaged, fileOfParts, type StoreFile, type Tree } from "./tree.js";

/** Files that are all known by their paths, as in an archive or a drop. */
export interface Listing extends Tree {
  readonly paths: readonly string[];
}

/** `nameOf` gives the name, for messages, of a path that is not among the files. */
export function listingOf(
  name: string,
  files: ReadonlyMap<string, StoreFile>,
  nameOf: (path: string) => string,
): Listing {
  const folders = new Map<string, Set<string>>();
  for (const path of files.keys()) {
    let folder = "";
    for (const step of path.split("/", DEEPEST)) {
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(step));
      folder = folder ? `${folder}/${step}` : step;
    }
  }
  return {
    name,
    paths: Array.from(files.keys()),
    file: (path) => files.get(path) ?? absentFile(nameOf(path)),
    list: async (folder) => Array.from(folders.get(folder) ?? []),
  };
}

/** No store lies deeper, and a crafted path of many steps would take quadratic time. */
const DEEPEST = 32;

function absentFile(name: string): StoreFile {
  return fileOfParts({ name, isRemote: false, size: async () => undefined, part: async () => new Uint8Array() });
}

/** The store in a group, or else the only one there is: people zip or drop a store's folder as often as its content. */
export function storeIn(listing: Listing, group: string | undefined): Tree {
  const marked = new Set(listing.paths.flatMap((path) => /^(.*\/)?(?:daf|zarr)\.json$/.exec(path)?.slice(1) ?? []));
  const folders = Array.from(marked, (folder) => folder ?? "");
  const holdsAxes = (folder: string): boolean =>
    listing.paths.includes(`${folder}daf.json`) || marked.has(`${folder}axes/`);
  const stores = folders.filter(
    (folder) => !/(^|\/)(axes|scalars|vectors|matrices)\//.test(folder) && holdsAxes(folder),
  );
  const wanted = group ? `${group}/` : stores.includes("") ? "" : (stores[0] ?? "");
  if (group ? !folders.includes(wanted) : wanted !== "" && stores.length > 1) {
    const groups = stores.map((folder) => quoted(`#/${folder.slice(0, -1)}`)).join(", ");
    const fault = group ? `has no store in the group ${quoted(group)}` : `holds ${stores.length} stores`;
    throw damaged(listing, fault, groups ? `end its name with one of ${groups}` : undefined);
  }
  return {
    name: listing.name,
    file: (path) => listing.file(wanted + path),
    list: (folder) => listing.list!(wanted + folder),
  };
}
