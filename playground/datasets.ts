/** The data that the page can query: a language's example, files that the user chose, or those of `--data`. */
import type { FileOptions } from "querent/files";

/** A file is in the browser already, or else is fetched in parts from beside the page. */
export interface FileEntry {
  readonly name: string;
  readonly size: number;
  readonly blob?: Blob;
}

export interface Dataset {
  readonly id: number;
  readonly title: string;
  /** None for the example. */
  readonly files: readonly FileEntry[];
}

/** What `querent playground` was told. On any other host, local.json names no files. */
export interface Local {
  readonly language?: string;
  readonly title?: string;
  readonly files: readonly FileEntry[];
  readonly options: FileOptions;
}

export const EXAMPLE: Dataset = { id: 0, title: "Example data", files: [] };

let lastId = 0;

export function dataset(title: string, files: readonly FileEntry[]): Dataset {
  return { id: ++lastId, title, files };
}

/** Files from a dialog or a drop, by path. Those of one folder are named by their paths within it. */
export function chosenDataset(chosen: readonly (readonly [path: string, file: File])[]): Dataset {
  const first = chosen[0]![0];
  const folder = first.slice(0, first.indexOf("/") + 1);
  const prefix = chosen.every(([path]) => path.startsWith(folder)) ? folder : "";
  const files = chosen
    .map(([path, blob]) => ({ name: path.slice(prefix.length), size: blob.size, blob }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  return dataset(prefix.slice(0, -1) || (files.length === 1 ? first : `${files.length} files`), files);
}
