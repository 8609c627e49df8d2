import { bytesOf, type DataFile } from "../../formats/data-file.js";
import { fileOfParts, type StoreFile } from "./tree.js";

/** A blob, or a file that a user gave to a page. Only the parts that are asked for are read. */
export function blobFile(name: string, blob: Omit<DataFile, "name">): StoreFile {
  const file: DataFile = { name, size: blob.size, slice: (start, end) => blob.slice(start, end) };
  return fileOfParts({
    name,
    isRemote: false,
    size: async () => blob.size,
    part: (start, end) => bytesOf(file, start, end),
  });
}
