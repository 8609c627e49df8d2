/** What `/api/schemas` tells of a server's resources. */
import { validator } from "../../../core/validate.js";
import type { Run } from "../../../eval/run.js";
import type { PropertySchema, TypeSchema } from "../../../types/d2ql/description.js";
import type { HttpClient } from "../../http/client.js";
import { textOf, tryJson } from "../../http/replies.js";

/** A type that can be listed. */
export interface Listed {
  readonly type: TypeSchema;
  /** The path of its endpoint, below `/api`. */
  readonly endpoint: readonly string[];
}

const FIELDS =
  "klass,singular,plural,relativeApiEndpoint,apiEndpoint," +
  "properties[name,collectionName,klass,itemKlass,propertyType,itemPropertyType,simple,collection,persisted,embeddedObject,sortable,constants]";

const checkSchemas = /* @__PURE__ */ validator((type) => {
  const property = type({
    name: "string",
    "collectionName?": "string",
    "klass?": "string",
    "itemKlass?": "string",
    "propertyType?": "string",
    "itemPropertyType?": "string",
    "simple?": "boolean",
    "collection?": "boolean",
    "persisted?": "boolean",
    "embeddedObject?": "boolean",
    "sortable?": "boolean",
    "constants?": "string[]",
  });
  const schema = type({
    "klass?": "string",
    "singular?": "string",
    "plural?": "string",
    "relativeApiEndpoint?": "string",
    "apiEndpoint?": "string",
    "properties?": property.array(),
  });
  return type({ schemas: schema.array() });
}, "server");

/**
 * The resources by name; or `null` if the server does not tell, and a bad login then shows on the request for rows; or
 * `undefined` if it failed to, which may pass.
 */
export async function readSchemas(
  client: HttpClient,
  run: Run,
): Promise<ReadonlyMap<string, Listed> | null | undefined> {
  const request = {
    path: ["api", "schemas"],
    query: [["fields", FIELDS]] as const,
    headers: { accept: "application/json" },
  };
  const reply = await client.send({ ...request, allow: [400, 403, 404, 405, 409, 500, 501] }, run);
  const body = reply.status === 200 ? tryJson(textOf(reply)) : undefined;
  if (!Object.hasOwn(Object(body), "schemas")) return reply.status === 500 ? undefined : null;
  const { schemas } = checkSchemas(body, "the DHIS2 server's schemas");

  const types = schemas.map(({ singular, plural }) => ({
    name: singular ?? plural ?? "",
    properties: new Map<string, PropertySchema>(),
  }));
  const byClass = new Map(schemas.flatMap(({ klass }, i) => (klass ? [[klass, types[i]!]] : [])));
  const listed = new Map<string, Listed>();
  for (const [i, { plural, relativeApiEndpoint, apiEndpoint, properties = [] }] of schemas.entries()) {
    for (const property of properties) {
      const { collection: isCollection = false, persisted: isPersisted = false, propertyType = "TEXT" } = property;
      types[i]!.properties.set((isCollection && property.collectionName) || property.name, {
        kind: (isCollection && property.itemPropertyType) || propertyType,
        isCollection,
        isPersisted,
        isEmbedded: property.embeddedObject ?? false,
        isSortable: property.sortable ?? (isPersisted && property.simple !== false && !isCollection),
        constants: property.constants,
        target: byClass.get((isCollection ? property.itemKlass : property.klass) ?? ""),
      });
    }
    const endpoint = (relativeApiEndpoint ?? apiEndpoint)
      ?.replace(/^.*\/api(\/\d+)?\//, "")
      .split("/")
      .filter(Boolean);
    if (plural && endpoint) listed.set(plural, { type: types[i]!, endpoint });
  }
  return listed.size > 0 ? listed : null;
}

/** The property at each step of a path, if the schema has them all. */
export function propertiesAlong(type: TypeSchema | undefined, path: readonly string[]): PropertySchema[] | undefined {
  const found: PropertySchema[] = [];
  for (const name of path) {
    const property = (found.length > 0 ? found.at(-1)!.target : type)?.properties.get(name);
    if (!property) return undefined;
    found.push(property);
  }
  return found;
}
