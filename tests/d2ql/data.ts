import { type EvaluateOptions, evaluateSync, memorySource } from "../../src/d2ql.js";
import { must, refusal } from "../support/results.js";

export const UNITS = [
  {
    id: "a",
    name: "Hill",
    level: 1,
    tags: ["x", "y"],
    beds: "9",
    staff: [
      { role: "nurse", n: 2 },
      { role: "doctor", n: 1 },
    ],
  },
  { id: "b", name: "bay", level: 2, tags: ["y"], beds: "10", parent: { id: "a", name: "Hill" } },
  { id: "c", name: "Zone 😀", level: 2, tags: [], beds: null, parent: { id: "a", name: "Hill" }, "a-b": 1, order: 7 },
];

export const source = must(
  memorySource({ units: UNITS, odd: [null, 0, "", [1, [2]], JSON.parse('{"__proto__": 1}')] }),
);

export const run = (query: string, options?: EvaluateOptions) => must(evaluateSync(query, source, options));
export const fault = (query: string, options?: EvaluateOptions) => refusal(evaluateSync(query, source, options));
