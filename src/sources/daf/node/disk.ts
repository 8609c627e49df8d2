import { open, readdir, realpath, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { once } from "../../../eval/once.js";
import { ioError, systemCode, withFile } from "../../node/io.js";
import { fileOfParts, type StoreFile, type Tree } from "../bytes/tree.js";
import { type Place, splitGroup } from "../place.js";

/** One call to the system reads no more. */
const LONGEST_READ = 1 << 30;

/** A store on a disk. Messages name it as it was written, and a later change of directory does not move it. */
export async function diskPlace(location: string): Promise<Place> {
  const [name, group] = splitGroup(location);
  const path = await withFile("read", name, (written) => realpath(written));
  const isFolder = (await withFile("read", { path, name }, (real) => stat(real))).isDirectory();
  const hdf5 = { content: path, load: () => import("h5wasm/node") };
  return {
    id: path,
    content: isFolder ? { tree: folderTree(path, name) } : { file: diskFile(path, name), hdf5 },
    group,
    base: (base) => diskPlace(resolve(dirname(resolve(name)), base)),
  };
}

function folderTree(root: string, name: string): Tree {
  return {
    name,
    file: (path) => diskFile(join(root, path), join(name, path)),
    list: async (folder) => (await ifPresent(readdir(join(root, folder)), join(name, folder))) ?? [],
  };
}

/** It is opened for each read, so a source holds no handle and needs no closing. */
function diskFile(path: string, name: string): StoreFile {
  return fileOfParts({
    name,
    isRemote: false,
    size: once(async () => (await ifPresent(stat(path), name))?.size),
    part: (start, end) => withFile("read", { path, name }, () => readPart(path, start, end)),
  });
}

async function readPart(path: string, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
  const handle = await open(path);
  try {
    for (let done = 0; done < bytes.length; ) {
      const { bytesRead } = await handle.read(bytes, done, Math.min(bytes.length - done, LONGEST_READ), start + done);
      if (bytesRead === 0) return bytes.subarray(0, done);
      done += bytesRead;
    }
    return bytes;
  } finally {
    await handle.close();
  }
}

async function ifPresent<Value>(pending: Promise<Value>, name: string): Promise<Value | undefined> {
  try {
    return await pending;
  } catch (cause) {
    if (systemCode(cause) === "ENOENT" || systemCode(cause) === "ENOTDIR") return undefined;
    throw ioError("read", name, cause);
  }
}
