/** A model and its objects in files, wherever the files are. */
import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json } from "../../core/json.js";
import type { Source } from "../../eval/qql/source.js";
import type { Model } from "../../types/qql/model.js";
import { type DataFile, type Readable, readables, stemOf } from "../formats/data-file.js";
import type { FileOptions } from "../formats/options.js";
import { formatOf, rowsOf } from "../formats/read.js";
import { sourceOver } from "./memory.js";
import { catalogOf } from "./model.js";

/** How to read files for QQL. */
export interface QqlFileOptions extends FileOptions {
  /** The model, if no file holds one. */
  readonly model?: Model | undefined;
}

/**
 * A source over files, such as those that a user drops on a page. A JSON object is `{ model, objects }`, a model, or
 * the objects by class. Any other file holds the objects of the class that it is named for.
 */
export function filesSource(files: readonly DataFile[], options?: QqlFileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(() => readSource(readables(files), options));
}

export async function readSource(files: readonly Readable[], options: QqlFileOptions = {}): Promise<Source> {
  const values = new Map<Readable, Json>();
  for (const file of files) if (formatOf(file.name) === "json") values.set(file, await file.read(options));
  const modelIn = (value: unknown): unknown =>
    !isObject(value) ? undefined : isObject(value.classes) ? value : isObject(value.model) ? value.model : undefined;
  const model = options.model ?? ([...values.values()].map(modelIn).find(Boolean) as Model | undefined);
  if (!model)
    throw new QueryError(
      "data",
      `${files.length === 1 ? `${files[0]!.name} holds no` : "none of the files holds a"} model`,
      { hint: "give one with --model, or the option model" },
    );
  const catalog = catalogOf(model);
  const objects = new Map<string, unknown>();
  const add = (name: string, rows: unknown): unknown =>
    objects.set(name, objects.has(name) ? [objects.get(name), rows].flat() : rows);
  for (const file of files) {
    const textColumns = catalog.classes
      .get(stemOf(file.name).toLowerCase())
      ?.table.properties.filter(({ type }) => !/Integer|Float|Decimal|Boolean/.test(type))
      .map(({ name }) => name);
    const value =
      values.get(file) ??
      (await file.read({ ...options, textColumns: [...(textColumns ?? []), ...(options.textColumns ?? [])] }));
    if (!isObject(value)) add(stemOf(file.name), rowsOf(value));
    else if (modelIn(value) !== value) {
      const { model: _, ...rest } = value;
      const byClass = modelIn(value) ? rest : value;
      for (const [name, rows] of Object.entries(
        isObject(byClass.objects) && Object.keys(byClass).length === 1 ? byClass.objects : byClass,
      ))
        add(name, rows);
    }
  }
  return sourceOver(catalog, Object.fromEntries(objects));
}
