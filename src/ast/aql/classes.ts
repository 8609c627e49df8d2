/** Questions to the Reference Model. `"ANY"` is the class of what it says nothing about. */
import { getOwn } from "../../core/json.js";
import { CONTAINERS, MODEL } from "./model.js";

export type Attributes = Readonly<Record<string, string | readonly [string]>>;

/** The abstract classes that may stand in FROM, and their children. */
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  LOCATABLE: ["COMPOSITION", "EHR_STATUS", "FOLDER", "ACTIVITY", "CONTENT_ITEM", "DATA_STRUCTURE", "EVENT", "ITEM"],
  CONTENT_ITEM: ["SECTION", "GENERIC_ENTRY", "ENTRY"],
  ENTRY: ["ADMIN_ENTRY", "CARE_ENTRY"],
  CARE_ENTRY: ["OBSERVATION", "EVALUATION", "INSTRUCTION", "ACTION"],
  DATA_STRUCTURE: ["HISTORY", "ITEM_STRUCTURE"],
  ITEM_STRUCTURE: ["ITEM_TREE", "ITEM_LIST", "ITEM_SINGLE", "ITEM_TABLE"],
  EVENT: ["POINT_EVENT", "INTERVAL_EVENT"],
  ITEM: ["CLUSTER", "ELEMENT"],
  VERSION: ["ORIGINAL_VERSION", "IMPORTED_VERSION"],
};

/** The attributes that give a record its shape, as against those that describe a node. */
export const STRUCTURE: ReadonlySet<string> = /* @__PURE__ */ new Set([
  ...["content", "items", "item", "rows", "data", "state", "protocol", "events", "summary", "activities"],
  ...["description", "context", "other_context", "other_details", "details", "folders", "feeder_audit"],
  ...["ehr_status", "compositions"],
]);

/** Whether the class may stand in FROM. */
export function isContainer(name: string): boolean {
  return Object.hasOwn(CONTAINERS, name);
}

export function isAbstract(name: string): boolean {
  return Object.hasOwn(CHILDREN, name);
}

export function isVersion(name: string): boolean {
  return name === "VERSION" || CHILDREN.VERSION!.includes(name);
}

/** A class and all of its descendants. */
export function familyOf(name: string): string[] {
  return [name, ...(getOwn(CHILDREN, name) ?? []).flatMap(familyOf)];
}

let everyAttribute: Attributes | undefined;

/** The attributes of a class. An unknown class has those of all classes. */
export function attributesOf(name: string): Attributes {
  const known = getOwn<Attributes>(MODEL, name);
  if (known) return known;
  everyAttribute ??= Object.fromEntries(
    Object.values(MODEL).flatMap((each) => Object.keys(each).map((key) => [key, "ANY"])),
  );
  return everyAttribute;
}

/** The class of an attribute's values, or undefined if the owner has no such attribute. */
export function declaredClass(owner: string, attribute: string): string | undefined {
  const declared = getOwn(attributesOf(owner), attribute);
  return typeof declared === "object" ? declared[0] : declared;
}
