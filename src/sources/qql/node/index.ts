import { readdir, stat } from "node:fs/promises";
import { join, parse } from "node:path";
import type { ResultAsync } from "neverthrow";
import { attemptAsync, orThrow } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { isObject } from "../../../core/json.js";
import type { Source } from "../../../eval/qql/source.js";
import type { Model } from "../../../types/qql/model.js";
import type { FileOptions } from "../../formats/options.js";
import { isDataFile, rowsOf } from "../../formats/read.js";
import { withFile } from "../../node/io.js";
import { readDataFile, readJsonFile } from "../../node/read.js";
import { type Data, memorySource } from "../memory.js";
import { catalogOf } from "../model.js";

/** The options of {@link openQql}. */
export interface QqlFileOptions extends FileOptions {
  /** The model, if the data does not hold one. */
  readonly model?: Model | undefined;
}

/**
 * Reads `{ model, objects }`, or a model alone, from a JSON file. Given the option `model`, it also reads a file of
 * the objects alone, or a folder with a JSON, NDJSON or CSV file for each class.
 */
export function openQql(path: string, options: QqlFileOptions = {}): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => {
    const isFolder = (await withFile("read", path, (each) => stat(each))).isDirectory();
    const source = memorySource(
      isFolder ? await readFolder(path, options) : dataOf(await readJsonFile(path, options), options.model),
    );
    return orThrow(source.mapErr((error) => new QueryError(error.code, `${path}: ${error.message}`, error)));
  });
}

function dataOf(value: unknown, model: Model | undefined): Data {
  if (!isObject(value)) return value as Data;
  if (isObject(value.classes)) return { model: value as unknown as Model };
  const data = isObject(value.objects) || isObject(value.model) ? value : { objects: value };
  return { ...data, ...(model && { model }) } as Data;
}

async function readFolder(folder: string, options: QqlFileOptions): Promise<Data> {
  const { model } = options;
  if (!model)
    throw new QueryError("usage", "a folder of objects needs a model", {
      hint: "give it with --model, or the option model",
    });
  const { classes } = catalogOf(model);
  const objects = new Map<string, readonly object[]>();
  for (const file of (await withFile("read", folder, (path) => readdir(path))).filter(isDataFile).sort()) {
    const { name } = parse(file);
    const table = classes.get(name.toLowerCase())?.table;
    if (!table && name === "model") continue;
    const textColumns = table?.properties
      .filter(({ type }) => !/Integer|Float|Decimal|Boolean/.test(type))
      .map((property) => property.name);
    const rows = rowsOf(await readDataFile(join(folder, file), { textColumns, ...options })) as object[];
    objects.set(name, (objects.get(name) ?? []).concat(rows));
  }
  return { model, objects: Object.fromEntries(objects) };
}
