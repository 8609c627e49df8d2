/** The attributes of the Reference Model's data types, identifiers and parties, in the form that model.ts describes. */

const ID = { value: "string" } as const;
const OBJECT_REF = { id: "OBJECT_ID", namespace: "string", type: "string" } as const;
const PARTY_SELF = { external_ref: "OBJECT_REF" } as const;
const PARTY_IDENTIFIED = {
  ...PARTY_SELF,
  name: "string",
  identifiers: ["DV_IDENTIFIER"],
  relationship: "DV_CODED_TEXT",
} as const;

/** Wherever a DV_TEXT is declared there may be a DV_CODED_TEXT, so both have `defining_code`. */
const TEXT = {
  value: "string",
  defining_code: "CODE_PHRASE",
  hyperlink: "DV_URI",
  formatting: "string",
  mappings: ["TERM_MAPPING"],
  language: "CODE_PHRASE",
  encoding: "CODE_PHRASE",
} as const;
const ORDERED = {
  normal_status: "CODE_PHRASE",
  normal_range: "DV_INTERVAL",
  other_reference_ranges: ["REFERENCE_RANGE"],
} as const;
const AMOUNT = { ...ORDERED, magnitude_status: "string", accuracy: "number", accuracy_is_percent: "boolean" } as const;
const TEMPORAL = { ...ORDERED, value: "string", magnitude_status: "string", accuracy: "DV_DURATION" } as const;
const SYMBOLIC = { ...ORDERED, value: "number", symbol: "DV_CODED_TEXT" } as const;
const DV_QUANTITY = {
  ...AMOUNT,
  magnitude: "number",
  units: "string",
  precision: "number",
  units_system: "string",
  units_display_name: "string",
} as const;
const DV_PROPORTION = {
  ...AMOUNT,
  numerator: "number",
  denominator: "number",
  type: "number",
  precision: "number",
} as const;
const DV_ORDERED = { ...DV_QUANTITY, ...DV_PROPORTION, ...SYMBOLIC, value: "primitive", accuracy: "ANY" } as const;
const DV_INTERVAL = {
  lower: "DV_ORDERED",
  upper: "DV_ORDERED",
  lower_included: "boolean",
  upper_included: "boolean",
  lower_unbounded: "boolean",
  upper_unbounded: "boolean",
} as const;
const DV_IDENTIFIER = { id: "string", issuer: "string", assigner: "string", type: "string" } as const;
const ENCAPSULATED = { charset: "CODE_PHRASE", language: "CODE_PHRASE" } as const;
const DV_PARSABLE = { ...ENCAPSULATED, value: "string", formalism: "string" } as const;
const DV_MULTIMEDIA = {
  ...ENCAPSULATED,
  alternate_text: "string",
  uri: "DV_URI",
  data: "string",
  media_type: "CODE_PHRASE",
  compression_algorithm: "CODE_PHRASE",
  integrity_check: "string",
  integrity_check_algorithm: "CODE_PHRASE",
  thumbnail: "DV_MULTIMEDIA",
  size: "number",
} as const;

export const DATA_TYPES = {
  DATA_VALUE: {
    ...TEXT,
    ...DV_INTERVAL,
    ...DV_IDENTIFIER,
    ...DV_PARSABLE,
    ...DV_MULTIMEDIA,
    ...DV_ORDERED,
    type: "primitive",
    value: "primitive",
  },
  DV_BOOLEAN: { value: "boolean" },
  DV_TEXT: TEXT,
  DV_CODED_TEXT: TEXT,
  DV_IDENTIFIER,
  DV_URI: ID,
  DV_EHR_URI: ID,
  DV_ORDERED,
  DV_QUANTITY,
  DV_COUNT: { ...AMOUNT, magnitude: "number" },
  DV_PROPORTION,
  DV_ORDINAL: SYMBOLIC,
  DV_SCALE: SYMBOLIC,
  DV_DATE: TEMPORAL,
  DV_TIME: TEMPORAL,
  DV_DATE_TIME: TEMPORAL,
  DV_DURATION: { ...AMOUNT, value: "string" },
  DV_INTERVAL,
  DV_ENCAPSULATED: { ...DV_PARSABLE, ...DV_MULTIMEDIA },
  DV_PARSABLE,
  DV_MULTIMEDIA,
  CODE_PHRASE: { terminology_id: "OBJECT_ID", code_string: "string", preferred_term: "string" },
  TERM_MAPPING: { match: "string", target: "CODE_PHRASE", purpose: "DV_CODED_TEXT" },
  REFERENCE_RANGE: { meaning: "DV_TEXT", range: "DV_INTERVAL" },
  OBJECT_ID: { ...ID, scheme: "string" },
  OBJECT_REF,
  LOCATABLE_REF: { ...OBJECT_REF, path: "string" },
  PARTY_PROXY: PARTY_IDENTIFIED,
  PARTY_SELF,
  PARTY_IDENTIFIED,
  PARTICIPATION: { function: "DV_TEXT", performer: "PARTY_PROXY", mode: "DV_CODED_TEXT", time: "DV_INTERVAL" },
  ARCHETYPED: { archetype_id: "OBJECT_ID", template_id: "OBJECT_ID", rm_version: "string" },
  LINK: { meaning: "DV_TEXT", type: "DV_TEXT", target: "DV_EHR_URI" },
  AUDIT_DETAILS: {
    system_id: "string",
    committer: "PARTY_PROXY",
    time_committed: "DV_DATE_TIME",
    change_type: "DV_CODED_TEXT",
    description: "DV_TEXT",
  },
  FEEDER_AUDIT_DETAILS: {
    system_id: "string",
    location: "PARTY_IDENTIFIED",
    provider: "PARTY_IDENTIFIED",
    subject: "PARTY_PROXY",
    time: "DV_DATE_TIME",
    version_id: "string",
    other_details: "ITEM_STRUCTURE",
  },
} as const;
