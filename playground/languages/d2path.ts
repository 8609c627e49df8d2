import { ResultAsync } from "neverthrow";
import * as d2path from "querent/d2path";
import { parseData } from "querent/files";
import type { Api } from "../language.js";

/** d2path has no source: its input is the value in one file. */
export const api: Api = {
  ...d2path,
  filesSource: ([file], options) =>
    ResultAsync.fromSafePromise(file!.slice(0, file!.size).arrayBuffer()).andThen((bytes) =>
      parseData(new Uint8Array(bytes), file!.name, options),
    ),
};
