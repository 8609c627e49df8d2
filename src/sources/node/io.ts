import { messageOf } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";

/** A file: a path, or a path with the name that errors give it, so that they show no more than the query said. */
export type FileRef = string | { readonly path: string; readonly name: string };

export const pathOf = (file: FileRef): string => (typeof file === "string" ? file : file.path);
export const nameOf = (file: FileRef): string => (typeof file === "string" ? file : file.name);

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "its name is too long",
  EMFILE: "too many files are open",
  ERR_FS_FILE_TOO_LARGE: "it is too large to hold at once",
};

/** The code of a system error, such as `"ENOENT"`. */
export function systemCode(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown ? String(thrown.code) : undefined;
}

/** The `"io"` error for a failed call to the file system. A {@link QueryError} passes through. */
export function ioError(verb: "read" | "write", file: FileRef, cause: unknown): QueryError {
  if (cause instanceof QueryError) return cause;
  const reason = getOwn(REASONS, systemCode(cause) ?? "") ?? messageOf(cause);
  return new QueryError("io", `cannot ${verb} ${nameOf(file)}: ${reason}`, { cause });
}

/** Calls the file system, and turns its failure into an `"io"` error. */
export async function withFile<Value>(
  verb: "read" | "write",
  file: FileRef,
  call: (path: string) => Promise<Value>,
): Promise<Value> {
  if (typeof (file && pathOf(file)) !== "string") throw new QueryError("usage", "a path must be a string");
  try {
    return await call(pathOf(file));
  } catch (cause) {
    throw ioError(verb, file, cause);
  }
}
