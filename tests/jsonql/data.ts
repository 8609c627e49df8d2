import { type EvaluateOptions, evaluateSync, memorySource } from "querent/jsonql";
import { must, refusal } from "../support/results.js";

export const source = must(
  memorySource([
    { id: "u1", type: "user", name: "ash", age: 30, home: { town: "Ely" } },
    { id: "u2", type: "user", name: "Birch", age: null, boss: "u1" },
    { id: "u3", type: "user", name: "cedar", boss: "u2" },
    { id: "p1", type: "post", title: "One", by: "u1", tags: ["a", "b"], score: 3 },
    { id: "p2", type: "post", title: "Two", by: "u1", tags: ["a"], score: 5 },
    { id: "p3", type: "post", title: "Three", by: "u2", tags: [], score: -7 },
    { id: "c1", type: "comment", on: "p1", text: "x" },
    { id: "c2", type: "comment", on: "p1", text: "y" },
    { id: "c3", type: "comment", on: "gone", text: "z" },
  ]),
);

export const run = (query: string, options?: EvaluateOptions) => must(evaluateSync(query, source, options));
export const fault = (query: string, options?: EvaluateOptions) => refusal(evaluateSync(query, source, options));
export const runOn = (data: unknown[], query: string, options?: EvaluateOptions) =>
  evaluateSync(query, must(memorySource(data)), options);
