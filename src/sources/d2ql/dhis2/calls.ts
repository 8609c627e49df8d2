/** `analytics(…)` and `dataValues(…)`. */
import { QueryError } from "../../../core/error.js";
import type { Json } from "../../../core/json.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { validator } from "../../../core/validate.js";
import type { Rows } from "../../../eval/d2ql/operator.js";

type Parameter = readonly [name: string, value: string];

export interface Endpoint {
  readonly path: string;
  parameters(name: string, value: Json): Parameter[];
  rows(body: Json): Rows;
}

const ANALYTICS_OPTIONS =
  "aggregationType measureCriteria outputIdScheme displayProperty startDate endDate relativePeriodDate".split(" ");
const ANALYTICS_FLAGS = ["skipMeta", "skipData", "includeNumDen"];
const VALUE_OPTIONS = "dataSet dataElementGroup period startDate endDate orgUnit orgUnitGroup lastUpdated limit".split(
  " ",
);
const VALUE_FLAGS = ["children", "includeDeleted"];
/** What a reply may state once for all its values. */
const COMMON = ["period", "orgUnit", "attributeOptionCombo"] as const;

const checkAnalytics = /* @__PURE__ */ validator(
  (type) => type({ "headers?": type({ name: "string" }).array(), "rows?": "unknown[][]" }),
  "server",
);
const checkValues = /* @__PURE__ */ validator(
  (type) =>
    type({ "dataValues?": "object[]", "period?": "string", "orgUnit?": "string", "attributeOptionCombo?": "string" }),
  "server",
);

function textsOf(name: string, value: Json): string[] {
  return [value].flat().flatMap((item) => {
    if (item === null) return [];
    if (typeof item === "object")
      throw new QueryError("type", `the argument ${quoted(name)} must be text, a number or a list of these`);
    return String(item);
  });
}

const flag = (name: string, value: Json): Parameter[] =>
  /^(true|1|yes)$/i.test(String(value)) ? [[name, "true"]] : [];

export const ENDPOINTS: Readonly<Record<"analytics" | "dataValues", Endpoint>> = {
  analytics: {
    path: "analytics",
    parameters(name, value) {
      if (ANALYTICS_FLAGS.includes(name)) return flag(name, value);
      const texts = textsOf(name, value);
      if (name === "filter") {
        const areSeveral = texts.every((text) => text.includes(":"));
        return (areSeveral ? texts : [texts.join(";")]).map((text) => [name, text]);
      }
      const items = texts.join(";");
      if (ANALYTICS_OPTIONS.includes(name)) return items ? [[name, items]] : [];
      return [["dimension", items ? `${name}:${items}` : name]];
    },
    rows(body) {
      const { headers = [], rows = [] } = checkAnalytics(body, "the DHIS2 server's analytics");
      if (headers.length === 0 && rows.length > 0)
        throw new QueryError("server", "the DHIS2 server's analytics have rows but no headers");
      return rows.map((row) => Object.fromEntries(headers.map(({ name }, i) => [name, (row[i] ?? null) as Json])));
    },
  },
  dataValues: {
    path: "dataValueSets",
    parameters(name, value) {
      if (VALUE_FLAGS.includes(name)) return flag(name, value);
      if (!VALUE_OPTIONS.includes(name)) {
        const hint = didYouMean(name, [...VALUE_OPTIONS, ...VALUE_FLAGS]);
        throw new QueryError("name", `dataValues has no argument ${quoted(name)}`, { hint });
      }
      return textsOf(name, value).map((text) => [
        name === "lastUpdated" && /^\d+[dhms]$/.test(text) ? "lastUpdatedDuration" : name,
        text,
      ]);
    },
    rows(body) {
      const set = checkValues(body, "the DHIS2 server's data values");
      const common = Object.fromEntries(COMMON.flatMap((key) => (set[key] === undefined ? [] : [[key, set[key]]])));
      return (set.dataValues ?? []).map((row) => ({ ...row, ...common, ...row }) as Json);
    },
  },
};
