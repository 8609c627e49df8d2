/** TERMINOLOGY() on a FHIR R4 terminology server. The query chooses the operation, and never the address. */
import type { TerminologyNode } from "../../ast/aql/nodes.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { validator } from "../../core/validate.js";
import type { TerminologyService } from "../../eval/aql/terminology.js";
import type { Run } from "../../eval/run.js";
import { HttpClient } from "../http/client.js";
import type { HttpOptions } from "../http/endpoint.js";

type Pairs = (readonly [name: string, value: string])[];
type Get = (route: Route, pairs: Pairs) => Promise<Json>;

const NAME = "the terminology server";
const REPLY = `the reply of ${NAME}`;
const SERVICE = /^(?:https?:\/\/|\/\/)?hl7\.org\/fhir\/(?:4\.0(?:\.\d)?|r4)$/i;
const PAGE_SIZE = 1000;

/** The parameters of R4's operation definitions that a URL can carry. `offset` and `count` are ours to set. */
const ROUTES = {
  "ValueSet/$expand": [
    ...["url", "valueSetVersion", "context", "contextDirection", "filter", "date", "includeDesignations"],
    ...["designation", "includeDefinition", "activeOnly", "excludeNested", "excludeNotForUI", "excludePostCoordinated"],
    ...["displayLanguage", "exclude-system", "system-version", "check-system-version", "force-system-version"],
  ],
  "ValueSet/$validate-code": [
    ...["url", "context", "valueSetVersion", "code", "system", "systemVersion", "display", "date", "abstract"],
    "displayLanguage",
  ],
  "CodeSystem/$validate-code": ["url", "code", "version", "display", "date", "abstract", "displayLanguage"],
  "CodeSystem/$subsumes": ["codeA", "codeB", "system", "version"],
} as const;
type Route = keyof typeof ROUTES;

/** What a code system's operation calls the parameters of a value set's. */
const FOR_CODE_SYSTEM = new Map([
  ["system", "url"],
  ["systemVersion", "version"],
]);
const SUBSUMES = new Map<unknown, boolean>([
  ["equivalent", true],
  ["subsumes", true],
  ["subsumed-by", false],
  ["not-subsumed", false],
]);

const readValueSet = /* @__PURE__ */ validator(
  (type) => type({ expansion: { "total?": "number", "offset?": "number", "contains?": "unknown[]" } }),
  "server",
);
const readEntry = /* @__PURE__ */ validator(
  (type) =>
    type({
      "system?": "string",
      "version?": "string",
      "code?": "string",
      "abstract?": "boolean",
      "contains?": "unknown[]",
    }),
  "server",
);
const readParameters = /* @__PURE__ */ validator(
  (type) =>
    type({
      parameter: type({
        name: "string",
        "valueBoolean?": "boolean",
        "valueCode?": "string",
        "valueString?": "string",
      }).array(),
    }),
  "server",
);

const OPERATIONS: Readonly<Record<string, (parameters: string, get: Get, run: Run) => Promise<Json>>> = {
  expand(parameters, get, run) {
    const pairs = parameters.startsWith("url=") ? split(parameters) : [["url", parameters] as const];
    return expand(checked("ValueSet/$expand", pairs), get, run);
  },
  async validate(parameters, get) {
    const given = split(parameters);
    const isValueSet = given.some(([name]) => name === "url" || name === "context");
    const route = isValueSet ? "ValueSet/$validate-code" : "CodeSystem/$validate-code";
    const pairs = isValueSet
      ? given
      : given.map(([name, value]) => [FOR_CODE_SYSTEM.get(name) ?? name, value] as const);
    return output(await get(route, checked(route, pairs)), "result")?.valueBoolean ?? lacks("result");
  },
  async subsumes(parameters, get) {
    const route = "CodeSystem/$subsumes";
    const outcome = output(await get(route, checked(route, split(parameters))), "outcome");
    return SUBSUMES.get(outcome?.valueCode ?? outcome?.valueString) ?? lacks("outcome");
  },
};

export function fhirService(options: HttpOptions): TerminologyService {
  const client = new HttpClient(options, { name: NAME, explain: explainOutcome });
  return {
    serves: (lookup): lookup is TerminologyNode =>
      lookup.type === "terminology" && SERVICE.test(lookup.service) && Object.hasOwn(OPERATIONS, lookup.operation),
    ask({ operation, parameters }, run) {
      const get: Get = async (route, query) => {
        const reply = await client.json(
          { path: route.split("/"), query, headers: { accept: "application/fhir+json" } },
          run,
        );
        const failure = explainOutcome(reply);
        if (failure !== undefined)
          throw new QueryError("server", `${NAME} reports a failure: ${failure.slice(0, 500)}`);
        return reply;
      };
      return OPERATIONS[operation]!(parameters, get, run);
    },
  };
}

function explainOutcome(body: unknown): string | undefined {
  if (!isObject(body) || body.resourceType !== "OperationOutcome") return undefined;
  const words = ({ code, details, diagnostics }: Readonly<Record<string, unknown>>): string =>
    [code, isObject(details) && details.text, diagnostics].filter((each) => typeof each === "string").join(": ");
  return [body.issue].flat().filter(isObject).map(words).join("; ");
}

/** The third argument is not URL-encoded: it is split at each `&`, and then at the first `=`. */
function split(parameters: string): Pairs {
  return parameters.split("&").map((pair) => {
    const [name = "", ...value] = pair.split("=");
    return [name, value.join("=")];
  });
}

function checked(route: Route, pairs: Pairs): Pairs {
  const known: readonly string[] = ROUTES[route];
  const [unknown] = pairs.find(([name]) => !known.includes(name)) ?? [];
  if (unknown === undefined) return pairs;
  throw new QueryError("value", `a query cannot give ${route} the parameter ${quoted(unknown)}`, {
    hint: didYouMean(unknown, known),
  });
}

const output = (reply: Json, name: string) => readParameters(reply, REPLY).parameter.find((each) => each.name === name);

function lacks(name: string): never {
  throw new QueryError("server", `${REPLY} has no usable parameter "${name}"`);
}

/** The codes of a value set, nested ones too, without the entries that only group others. */
async function expand(pairs: Pairs, get: Get, run: Run): Promise<string[]> {
  const codes = new Set<string>();
  const concepts = new Set<string>();
  let received = 0;
  const take = (entries: readonly unknown[] = []): void => {
    run.hold(entries.length);
    for (const entry of entries) {
      const { system, version, code, abstract, contains } = readEntry(entry, REPLY, ["expansion", "contains"]);
      received++;
      concepts.add(JSON.stringify([system, version, code]));
      if (code !== undefined && !abstract) codes.add(code);
      take(contains);
    }
  };
  for (;;) {
    const [start, known] = [received, concepts.size];
    const paging: Pairs = Object.entries({ offset: String(start), count: String(PAGE_SIZE) });
    const {
      total,
      offset,
      contains = [],
    } = readValueSet(await get("ValueSet/$expand", [...pairs, ...paging]), REPLY).expansion;
    take(contains);
    // `total` counts nested entries too. Only a flat expansion is paged.
    const isFlat = received - start === contains.length;
    const isWhole = total === undefined ? offset === undefined || contains.length === 0 || !isFlat : received >= total;
    const isRepeated = contains.length > 0 && concepts.size === known;
    if (isWhole && !isRepeated) return [...codes];
    if (isRepeated || contains.length === 0 || !isFlat) {
      throw new QueryError("server", `${NAME} gave ${concepts.size} of ${total ?? "the"} codes, and then nothing new`);
    }
  }
}
