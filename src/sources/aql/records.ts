/** Sorts canonical JSON into EHRs, and refuses what is not canonical JSON. */
import { QueryError } from "../../core/error.js";
import { isObject } from "../../core/json.js";
import { quoted } from "../../core/text.js";

export type Members = Readonly<Record<string, unknown>>;

/** The parts of an EHR, by the class that each holds. */
export const PARTS = { EHR_STATUS: "ehr_status", COMPOSITION: "compositions", FOLDER: "folders" } as const;
export type Part = keyof typeof PARTS;

/** An EHR's own attributes, and its records, each bare or in a version. */
export interface Ehr extends Record<Part, Members[]> {
  own: Members;
  /** Where it came from, for errors. */
  readonly place: string;
}

const CANONICAL_HINT = "export the records as canonical JSON, which a server gives for Accept: application/json";
const VERSIONS = ["ORIGINAL_VERSION", "IMPORTED_VERSION"];

export function formatError(place: string, format: string): QueryError {
  return new QueryError("data", `${place} is in openEHR's ${format} format, not canonical JSON`, {
    hint: CANONICAL_HINT,
  });
}

export function isVersionRecord(record: Members): boolean {
  if (record._type !== undefined) return VERSIONS.includes(record._type as string);
  return (
    record.archetype_node_id === undefined &&
    ("data" in record || "commit_audit" in record || "lifecycle_state" in record)
  );
}

/** The version that holds the data: an imported version wraps the original. */
export const originalOf = (version: Members): Members => (isObject(version.item) ? version.item : version);

/** The class that an archetype id names. */
export function classInId(id: unknown): string | undefined {
  return typeof id === "string" ? /^(?:[^:]*::)?\w+-\w+-(\w+)\./.exec(id)?.[1] : undefined;
}

/** A server's EHR refers to its records, and does not hold them. */
const isReference = (record: Members): boolean =>
  isObject(record.id) && "namespace" in record && record.archetype_node_id === undefined;

/** The simplified formats have keys such as `vitals/pulse:0/rate|magnitude`, or nest lists with keys such as `|unit`. */
function simplifiedFormat(record: Members): string | undefined {
  if (Object.keys(record).some((key) => /^[^/\s]+\/\S/.test(key))) return "FLAT";
  const isTemplateRoot = (value: unknown): boolean =>
    isObject(value) &&
    ["context", "language", "composer", "category", "territory", "_uid"].some((key) => Array.isArray(value[key]));
  const hasBars = (value: unknown, depth: number): boolean =>
    depth > 0 &&
    typeof value === "object" &&
    value !== null &&
    Object.entries(value).some(([key, member]) => key.startsWith("|") || hasBars(member, depth - 1));
  return isObject(record.ctx) || Object.values(record).some(isTemplateRoot) || hasBars(record, 12)
    ? "STRUCTURED"
    : undefined;
}

function notRecord(value: unknown, place: string, wanted: string): QueryError {
  const format = isObject(value) ? simplifiedFormat(value) : typeof value === "string" && /^\s*</.test(value) && "XML";
  if (format) return formatError(place, format);
  const found = isObject(value) && typeof value._type === "string" ? `, but has the _type ${quoted(value._type)}` : "";
  const hint = typeof value === "string" ? "give JSON text to JSON.parse first" : undefined;
  return new QueryError("data", `${place} must be ${wanted} in canonical JSON${found}`, { hint });
}

/** The part of an EHR to which a record belongs. `expected` is the part that it stands in. */
function partOf(record: unknown, place: string, expected?: Part): Part {
  const isVersion = isObject(record) && isVersionRecord(record);
  const data = isVersion ? originalOf(record).data : record;
  if (isVersion && (data === undefined || data === null)) return expected ?? "COMPOSITION";
  if (isObject(data)) {
    const isLocatable = "archetype_node_id" in data || "name" in data || "content" in data || "uid" in data;
    const name =
      data._type ??
      classInId(data.archetype_node_id) ??
      (isLocatable || !simplifiedFormat(data) ? expected : undefined);
    if (expected ? name === expected : Object.hasOwn(PARTS, name as string)) return name as Part;
  }
  const wanted = expected ? `a ${expected} or a version of one` : "a composition, a version or an EHR";
  throw notRecord(data, isVersion ? `${place}.data` : place, wanted.replace("a EHR_", "an EHR_"));
}

/** Gathers EHRs from any number of JSON values. */
export class EhrSet {
  private readonly byId = new Map<string, Ehr>();

  get all(): Ehr[] {
    return [...this.byId.values()];
  }

  /** Adds `{ ehrs }`, an EHR, a record or a list of those. A record outside any EHR goes to the one with `homeId`. */
  add(value: unknown, place: string, homeId: string): void {
    if (!Array.isArray(value)) this.addOne(value, place, homeId);
    else for (const [i, item] of value.entries()) this.addOne(item, `${place}[${i}]`, homeId);
  }

  private addOne(value: unknown, place: string, homeId: string): void {
    if (isObject(value) && "ehrs" in value) {
      if (!Array.isArray(value.ehrs)) throw new QueryError("data", `${place}: ehrs must be a list`);
      for (const [i, ehr] of value.ehrs.entries()) this.addEhr(ehr, `${place}: ehrs[${i}]`);
    } else if (isEhr(value)) this.addEhr(value, place);
    else this.ehrWith(homeId, place)[partOf(value, place)].push(value as Members);
  }

  private addEhr(given: unknown, place: string): void {
    const id = ehrIdOf(given);
    if (id === undefined) {
      throw new QueryError("data", `${place} must be an EHR with an id`, { hint: 'write "ehr_id": { "value": "…" }' });
    }
    const { directory, ...members } = given as Members;
    const ehr = this.ehrWith(id, place);
    ehr.own = { ...ehr.own, ...members };
    for (const [part, attribute] of Object.entries(PARTS) as [Part, string][]) {
      const held = members[attribute] ?? (part === "FOLDER" ? directory : undefined) ?? [];
      for (const [i, record] of (Array.isArray(held) ? held : [held]).entries()) {
        if (isObject(record) && isReference(record)) continue;
        ehr[partOf(record, `${place}.${attribute}${Array.isArray(held) ? `[${i}]` : ""}`, part)].push(record);
      }
    }
  }

  private ehrWith(id: string, place: string): Ehr {
    const ehr = this.byId.get(id) ?? {
      own: { ehr_id: { value: id } },
      place,
      EHR_STATUS: [],
      COMPOSITION: [],
      FOLDER: [],
    };
    this.byId.set(id, ehr);
    return ehr;
  }
}

const isEhr = (value: unknown): boolean => isObject(value) && ("ehr_id" in value || value._type === "EHR");

export function ehrIdOf(value: unknown): string | undefined {
  const id = isObject(value) && isObject(value.ehr_id) ? value.ehr_id.value : undefined;
  return typeof id === "string" ? id : undefined;
}
