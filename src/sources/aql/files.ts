/** Records in files, wherever the files are. */
import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Source } from "../../eval/aql/source.js";
import { addTo } from "../../eval/keys.js";
import { bytesOf, type DataFile, pathOf } from "../formats/data-file.js";
import { decodeText } from "../formats/decode.js";
import type { FileOptions } from "../formats/options.js";
import { readData } from "../formats/read.js";
import { HOME_ID, sourceOf } from "./memory.js";
import { EhrSet, ehrIdOf, formatError } from "./records.js";

export interface RecordFile {
  /** For errors, and to tell the format by. */
  readonly name: string;
  /** The sub-folder that it is in, which stands for an EHR. */
  readonly folder: string | undefined;
  read(): Promise<Uint8Array>;
}

/** Whether a file of a folder is read. XML is, so as to be refused and not passed over. */
export function holdsRecords(path: string): boolean {
  return /\.(?:json|ndjson|jsonl|xml)$/i.test(path) && !/(?:^|\/)(?:\.|__MACOSX\/)/.test(path);
}

async function valueIn(file: RecordFile, options: FileOptions | undefined): Promise<Json> {
  const bytes = await file.read();
  try {
    return await readData(bytes, file.name, options);
  } catch (thrown) {
    throw /^\s*</.test(decodeText(bytes, file.name, options)) ? formatError(file.name, "XML") : thrown;
  }
}

/** The loose records of a folder belong to the one EHR that a file of it describes, or else to one with its name. */
export async function readRecords(files: readonly RecordFile[], options: FileOptions | undefined): Promise<Source> {
  const folders = new Map<string | undefined, [RecordFile, Json][]>();
  for (const file of files) addTo(folders, file.folder, [file, await valueIn(file, options)]);
  const ehrs = new EhrSet();
  for (const [folder, contents] of folders) {
    const [id, second] = new Set(contents.flatMap(([, value]) => ehrIdOf(value) ?? []));
    const homeId = id !== undefined && second === undefined ? id : (folder ?? HOME_ID);
    for (const [{ name }, value] of contents) ehrs.add(value, name, homeId);
  }
  return sourceOf(ehrs, options?.limits);
}

/**
 * A source of records in files of canonical JSON, such as those that a user drops on a page. Files whose names start
 * with the same sub-folder are one EHR. A folder that holds all the files and has sub-folders is no EHR itself.
 */
export function filesSource(files: readonly DataFile[], options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(() => {
    const chosen = files.length === 1 ? files : files.filter(({ name }) => holdsRecords(name));
    if (chosen.length === 0) throw new QueryError("data", "none of the files is JSON or NDJSON");
    const folders = chosen.map((file) => pathOf(file).split("/").slice(0, -1));
    const hasRoot = folders.every(([first]) => first === folders[0]![0]) && folders.some((path) => path.length > 1);
    const records = chosen.map((file, i) => ({
      name: file.name,
      folder: folders[i]![Number(hasRoot)],
      read: () => bytesOf(file),
    }));
    return readRecords(records, options);
  });
}
