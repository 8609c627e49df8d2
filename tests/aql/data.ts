import { type EvaluateOptions, evaluateSync, memorySource } from "../../src/aql.js";
import { must, refusal } from "../support/results.js";
import { encounter, folder, pressure, problem } from "./records.js";

const version = (data: { uid: object }, state = "532") => ({
  _type: "ORIGINAL_VERSION",
  uid: data.uid,
  lifecycle_state: { defining_code: { code_string: state } },
  data,
});

export const source = must(
  memorySource({
    ehrs: [
      {
        ehr_id: { value: "e1" },
        compositions: [
          encounter(
            "a::s::1",
            "Visit",
            "2024-01-01T10:00:00+02:00",
            pressure([150, 70], [120, 95]),
            problem("Asthma", "J45"),
          ),
          encounter("b::s::1", "call*", "2024-01-01T09:00:00Z"),
        ],
        folders: [folder("Episode", "a")],
      },
      {
        ehr_id: { value: "e2" },
        compositions: [
          version(encounter("c::s::10", "New", "2025-05-05T00:00:00Z", pressure([110, 60]))),
          version(encounter("c::s::9", "Old", "2025-05-05T00:00:00Z")),
          version(encounter("d::s::1", "Gone", "2020-01-01T00:00:00Z"), "523"),
        ],
      },
    ],
  }),
);

export const SYSTOLIC = "o/data[at0001]/events[at0006]/data[at0003]/items[at0004]/value";
export const DIASTOLIC = SYSTOLIC.replace("at0004", "at0005");

export const run = (query: string, options?: EvaluateOptions) => must(evaluateSync(query, source, options)).rows;
export const fault = (query: string, options?: EvaluateOptions) => refusal(evaluateSync(query, source, options));
