import { type EvaluateOptions, evaluateSync, memorySource, toJson } from "querent/qql";
import { must, refusal } from "../support/results.js";
import { model, objects } from "./model.js";

export const source = must(memorySource({ model, objects }));

export const NOW = "2024-03-01T08:45:07Z";

/** The rows of a result, each as the list of its values; and each inner object too. */
export function run(query: string, options?: EvaluateOptions): unknown {
  const values = (part: unknown): unknown =>
    typeof part === "object" && part !== null ? Object.values(part).map(values) : part;
  return values(toJson(must(evaluateSync(query, source, { now: NOW, ...options }))));
}

export const names = (query: string): string[] => Object.keys(must(evaluateSync(query, source))[0]!);
export const fault = (query: string, options?: EvaluateOptions) => refusal(evaluateSync(query, source, options));
