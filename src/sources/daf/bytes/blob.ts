import { messageOf } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { fileOfParts, type StoreFile } from "./tree.js";

/** A file that a user gave to a page. Only the parts that are asked for are read. */
export function blobFile(name: string, blob: Blob): StoreFile {
  return fileOfParts({
    name,
    isRemote: false,
    size: async () => blob.size,
    async part(start, end) {
      try {
        return new Uint8Array(await blob.slice(start, end).arrayBuffer());
      } catch (cause) {
        throw new QueryError("io", `cannot read ${name}: ${messageOf(cause)}`, { cause });
      }
    },
  });
}
