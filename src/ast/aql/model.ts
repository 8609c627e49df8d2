/**
 * The openEHR Reference Model 1.1: each class's attributes and their classes, in brackets for a list. An abstract
 * class also has the attributes of its descendants, since a path may go on through any of them. The builder's types,
 * completion and evaluation all read this one table.
 */
import { DATA_TYPES } from "./data-types.js";

const LOCATABLE = {
  name: "DV_TEXT",
  archetype_node_id: "string",
  uid: "OBJECT_ID",
  archetype_details: "ARCHETYPED",
  feeder_audit: "FEEDER_AUDIT",
  links: ["LINK"],
} as const;
const ENTRY = {
  ...LOCATABLE,
  language: "CODE_PHRASE",
  encoding: "CODE_PHRASE",
  subject: "PARTY_PROXY",
  provider: "PARTY_PROXY",
  other_participations: ["PARTICIPATION"],
  workflow_id: "OBJECT_REF",
} as const;
const CARE_ENTRY = { ...ENTRY, protocol: "ITEM_STRUCTURE", guideline_id: "OBJECT_REF" } as const;
const OBSERVATION = { ...CARE_ENTRY, data: "HISTORY", state: "HISTORY" } as const;
const INSTRUCTION = {
  ...CARE_ENTRY,
  narrative: "DV_TEXT",
  expiry_time: "DV_DATE_TIME",
  wf_definition: "DV_PARSABLE",
  activities: ["ACTIVITY"],
} as const;
const ACTION = {
  ...CARE_ENTRY,
  time: "DV_DATE_TIME",
  description: "ITEM_STRUCTURE",
  ism_transition: "ISM_TRANSITION",
  instruction_details: "INSTRUCTION_DETAILS",
} as const;
const ANY_ENTRY = { ...OBSERVATION, ...INSTRUCTION, ...ACTION, data: "DATA_STRUCTURE" } as const;
const HISTORY = {
  ...LOCATABLE,
  origin: "DV_DATE_TIME",
  period: "DV_DURATION",
  duration: "DV_DURATION",
  events: ["EVENT"],
  summary: "ITEM_STRUCTURE",
} as const;
const POINT_EVENT = { ...LOCATABLE, time: "DV_DATE_TIME", data: "ITEM_STRUCTURE", state: "ITEM_STRUCTURE" } as const;
const INTERVAL_EVENT = {
  ...POINT_EVENT,
  width: "DV_DURATION",
  math_function: "DV_CODED_TEXT",
  sample_count: "number",
} as const;
const TREE = { ...LOCATABLE, items: ["ITEM"] } as const;
const ITEM_STRUCTURE = { ...TREE, item: "ELEMENT", rows: ["CLUSTER"] } as const;
const ELEMENT = { ...LOCATABLE, value: "DATA_VALUE", null_flavour: "DV_CODED_TEXT", null_reason: "DV_TEXT" } as const;
const VERSION = {
  uid: "OBJECT_ID",
  preceding_version_uid: "OBJECT_ID",
  contribution: "OBJECT_REF",
  commit_audit: "AUDIT_DETAILS",
  lifecycle_state: "DV_CODED_TEXT",
  signature: "string",
  data: "ANY",
} as const;

/** The classes that may stand in FROM. */
export const CONTAINERS = {
  EHR: {
    ehr_id: "OBJECT_ID",
    system_id: "OBJECT_ID",
    time_created: "DV_DATE_TIME",
    ehr_status: "EHR_STATUS",
    compositions: ["COMPOSITION"],
    folders: ["FOLDER"],
    directory: "FOLDER",
  },
  COMPOSITION: {
    ...LOCATABLE,
    context: "EVENT_CONTEXT",
    content: ["CONTENT_ITEM"],
    composer: "PARTY_PROXY",
    category: "DV_CODED_TEXT",
    language: "CODE_PHRASE",
    territory: "CODE_PHRASE",
  },
  OBSERVATION,
  EVALUATION: { ...CARE_ENTRY, data: "ITEM_STRUCTURE" },
  INSTRUCTION,
  ACTION,
  ADMIN_ENTRY: { ...ENTRY, data: "ITEM_STRUCTURE" },
  SECTION: { ...LOCATABLE, items: ["CONTENT_ITEM"] },
  CLUSTER: TREE,
  ELEMENT,
  EHR_STATUS: {
    ...LOCATABLE,
    subject: "PARTY_SELF",
    is_queryable: "boolean",
    is_modifiable: "boolean",
    other_details: "ITEM_STRUCTURE",
  },
  FOLDER: { ...LOCATABLE, folders: ["FOLDER"], items: ["OBJECT_REF"], details: "ITEM_STRUCTURE" },
  VERSION,
  ORIGINAL_VERSION: VERSION,
  IMPORTED_VERSION: { ...VERSION, item: "ORIGINAL_VERSION" },
  ACTIVITY: { ...LOCATABLE, description: "ITEM_STRUCTURE", timing: "DV_PARSABLE", action_archetype_id: "string" },
  EVENT: INTERVAL_EVENT,
  POINT_EVENT,
  INTERVAL_EVENT,
  EVENT_CONTEXT: {
    start_time: "DV_DATE_TIME",
    end_time: "DV_DATE_TIME",
    location: "string",
    setting: "DV_CODED_TEXT",
    other_context: "ITEM_STRUCTURE",
    health_care_facility: "PARTY_IDENTIFIED",
    participations: ["PARTICIPATION"],
  },
  LOCATABLE,
  CONTENT_ITEM: { ...ANY_ENTRY, items: ["CONTENT_ITEM"] },
  ENTRY: ANY_ENTRY,
  CARE_ENTRY: ANY_ENTRY,
  GENERIC_ENTRY: { ...LOCATABLE, data: "ITEM" },
  DATA_STRUCTURE: { ...HISTORY, ...ITEM_STRUCTURE },
  HISTORY,
  ITEM_STRUCTURE,
  ITEM_TREE: TREE,
  ITEM_LIST: { ...LOCATABLE, items: ["ELEMENT"] },
  ITEM_SINGLE: { ...LOCATABLE, item: "ELEMENT" },
  ITEM_TABLE: { ...LOCATABLE, rows: ["CLUSTER"] },
  ITEM: { ...TREE, ...ELEMENT },
  FEEDER_AUDIT: {
    originating_system_item_ids: ["DV_IDENTIFIER"],
    feeder_system_item_ids: ["DV_IDENTIFIER"],
    original_content: "DV_ENCAPSULATED",
    originating_system_audit: "FEEDER_AUDIT_DETAILS",
    feeder_system_audit: "FEEDER_AUDIT_DETAILS",
  },
  ISM_TRANSITION: {
    current_state: "DV_CODED_TEXT",
    transition: "DV_CODED_TEXT",
    careflow_step: "DV_CODED_TEXT",
    reason: ["DV_TEXT"],
  },
  INSTRUCTION_DETAILS: { instruction_id: "LOCATABLE_REF", activity_id: "string", wf_details: "ITEM_STRUCTURE" },
} as const;

export const MODEL = { ...CONTAINERS, ...DATA_TYPES, string: {}, number: {}, boolean: {}, primitive: {} } as const;

/** The kind of literal that each class compares with. A class that is not here equals nothing. */
export const COMPARES_WITH = {
  string: "string",
  number: "number",
  boolean: "boolean",
  primitive: "primitive",
  ANY: "primitive",
  DATA_VALUE: "primitive",
  DV_ORDERED: "primitive",
  DV_QUANTITY: "number",
  DV_COUNT: "number",
  DV_PROPORTION: "number",
  DV_ORDINAL: "number",
  DV_SCALE: "number",
  DV_DATE: "string",
  DV_TIME: "string",
  DV_DATE_TIME: "string",
  DV_DURATION: "string",
} as const;
