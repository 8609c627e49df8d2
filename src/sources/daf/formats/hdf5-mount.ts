/** The calls of Emscripten's file system that give it a blob. */
interface FileSystem {
  readonly filesystems: { readonly WORKERFS?: unknown };
  mkdir(path: string): unknown;
  mount(type: unknown, options: object, path: string): unknown;
  unmount(path: string): void;
  writeFile(path: string, bytes: Uint8Array): void;
  unlink(path: string): void;
}

/** A blob as a file that h5wasm can open. */
export interface Mounted {
  readonly path: string;
  /** Removes the file once its owner has been collected. */
  releaseWith<Owner extends object>(owner: Owner): Owner;
}

const releases = /* @__PURE__ */ new FinalizationRegistry<() => void>((release) => release());

/** HDF5 reads without waiting. A worker can read a blob so, part by part; anywhere else it is loaded whole. */
export async function mount(fileSystem: object, blob: Blob): Promise<Mounted> {
  const files = fileSystem as FileSystem;
  const folder = `/querent-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const path = `${folder}/data`;
  const isWorker = "FileReaderSync" in globalThis && files.filesystems.WORKERFS !== undefined;
  files.mkdir(folder);
  if (isWorker) files.mount(files.filesystems.WORKERFS, { blobs: [{ name: "data", data: blob }] }, folder);
  else files.writeFile(path, new Uint8Array(await blob.arrayBuffer()));
  const release = (): void => (isWorker ? files.unmount(folder) : files.unlink(path));
  return {
    path,
    releaseWith(owner) {
      releases.register(owner, release);
      return owner;
    },
  };
}
