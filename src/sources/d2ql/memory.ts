import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import { checkedJson } from "../../core/checked-json.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json } from "../../core/json.js";
import { type MemoryOptions, resolveLimits } from "../../core/limits.js";
import { quoted } from "../../core/text.js";
import type { Source } from "../../eval/d2ql/source.js";

/**
 * A source of rows in memory, by the name of their resource. The rows are checked and not copied, so do not change
 * them afterwards.
 *
 * @example
 * memorySource({ patients: [{ name: "A", age: 40 }] });
 */
export function memorySource(
  data: Readonly<Record<string, readonly unknown[]>>,
  options?: MemoryOptions,
): Result<Source, QueryError> {
  return attempt(() => {
    if (!isObject(data))
      throw new QueryError("data", "the data must be an object that holds an array of rows for each resource");
    const { maxDepth } = resolveLimits(options?.limits);
    const resources = new Map<string, readonly Json[]>();
    for (const [name, rows] of Object.entries(data)) {
      if (!Array.isArray(rows)) throw new QueryError("data", `the resource ${quoted(name)} must be an array of rows`);
      resources.set(name, checkedJson(rows, `the resource ${quoted(name)}`, maxDepth + 1) as Json[]);
    }
    return {
      language: "d2ql",
      backend: {
        resources: {
          names: new Set(resources.keys()),
          read: (name, { stages }) => {
            const rows = resources.get(name)!;
            return { steps: [{ kind: "read", text: `${name}, ${rows.length} rows in memory` }], stages, rows };
          },
        },
        describe: async (_, sampleSize) => ({
          samples: new Map(Array.from(resources, ([name, rows]) => [name, rows.slice(0, sampleSize)])),
        }),
      },
    };
  });
}
