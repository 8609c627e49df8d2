/** Checks a model, and resolves its names. */
import type { BlockNode } from "../../ast/qql/nodes.js";
import { isName } from "../../ast/qql/words.js";
import { QueryError } from "../../core/error.js";
import { jsonPath } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { validator } from "../../core/validate.js";
import { binderFor } from "../../eval/qql/bind/index.js";
import { bindClass, namesIn } from "../../eval/qql/bind/names.js";
import type { Catalog, Class, Loadgroup, Member, Property, Relation, Table } from "../../eval/qql/catalog.js";
import { PROPERTY_TYPES } from "../../eval/qql/types.js";
import { formatter } from "../../eval/qql/values/convert.js";
import { Run } from "../../eval/run.js";
import { parseSection } from "../../parse/qql/query.js";
import type { ClassModel, Model, RelationModel } from "../../types/qql/model.js";

type Path = readonly PropertyKey[];

const checkShape = validator((type) => {
  const kind = "'Integer' | 'Float' | 'Decimal' | 'Text' | 'Boolean' | 'Binary' | 'Date' | 'Time' | 'Timespan'";
  const property = type({ "+": "reject", type: kind, "format?": "string", "column?": "string > 0" }).or(kind);
  const relation = {
    "+": "reject",
    "one?": "string",
    "many?": "string",
    by: "string",
    "through?": "string",
    "to?": "string",
  } as const;
  const each = type({
    "+": "reject",
    "key?": "string | string[] > 0",
    "base?": "string",
    "properties?": { "[string]": property },
    "relations?": { "[string]": relation },
    "loadgroups?": { "[string]": "string[]" },
    "orderby?": "string",
    "filter?": "string",
    "table?": "string > 0",
  });
  return type({ "+": "reject", "name?": "string", classes: { "[string]": each } });
});

function fault(path: Path, problem: string, hint?: string): QueryError {
  return new QueryError("data", `the model: ${jsonPath(["classes", ...path])} ${problem}`, { hint });
}

/** Gives the errors of some work their place in the model. */
function at<Value>(path: Path, work: () => Value): Value {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof QueryError) || thrown.message.startsWith("the model")) throw thrown;
    throw new QueryError("data", fault(path, `is wrong: ${thrown.message}`).message, thrown);
  }
}

function find<Found extends { name: string }>(
  named: ReadonlyMap<string, Found>,
  name: string | undefined,
  what: string,
  path: Path,
): Found {
  const found = named.get(name?.toLowerCase() ?? "");
  if (found) return found;
  throw name === undefined
    ? fault(path, "is missing")
    : fault(path, `names the unknown ${what} ${quoted(name)}`, didYouMean(name, namesIn(named)));
}

function add<Named extends { name: string }>(named: Map<string, Named>, made: Named, path: Path): void {
  if (!isName(made.name))
    throw fault(path, "is no name of QQL", 'a name has ASCII letters, digits and _; "table" and "column" take any');
  if (named.has(made.name.toLowerCase())) throw fault(path, "has the name of another, since names ignore case");
  named.set(made.name.toLowerCase(), made);
}

/** A class while its members are gathered. */
interface Draft extends Class {
  readonly table: Table & { readonly key: Property[]; readonly properties: Property[] };
  readonly base: Draft | undefined;
  readonly members: Map<string, Member>;
  readonly loadgroups: Map<string, Loadgroup>;
  readonly given: ClassModel;
}

export function catalogOf(value: unknown): Catalog {
  const model = checkShape(value, "the model") as Model;
  const given = new Map<string, { name: string; model: ClassModel }>();
  for (const [name, each] of Object.entries(model.classes)) add(given, { name, model: each }, [name]);

  // Each class comes after its base.
  const drafts = new Map<string, Draft>();
  const draft = ({ name, model: own }: { name: string; model: ClassModel }, views: readonly string[]): Draft => {
    if (views.includes(name)) throw fault([name, "base"], "leads back to the class itself");
    const known = drafts.get(name.toLowerCase());
    if (known) return known;
    const base =
      own.base === undefined ? undefined : draft(find(given, own.base, "class", [name, "base"]), [...views, name]);
    return drafts.set(name.toLowerCase(), withProperties(name, own, base)).get(name.toLowerCase())!;
  };
  for (const each of given.values()) draft(each, []);
  for (const each of drafts.values()) addRelations(each, drafts);
  for (const each of drafts.values()) addLoadgroups(each);
  const catalog = { name: model.name, model: structuredClone(model), classes: drafts };
  checkExpressions(catalog);
  return catalog;
}

const propertiesOf = ({ members }: Class): Map<string, Property> =>
  new Map([...members].filter((entry): entry is [string, Property] => entry[1].kind === "property"));

function withProperties(name: string, given: ClassModel, base: Draft | undefined): Draft {
  const stray = (["key", "table"] as const).find((field) => base && given[field] !== undefined);
  if (stray) throw fault([name, stray], "cannot stand beside base, whose objects the class shares");
  if (!base && (given.key === undefined || !given.properties))
    throw fault([name], "needs key and properties, or else base");
  const section = (field: "filter" | "orderby"): BlockNode[] => {
    const text = given[field];
    return text === undefined
      ? []
      : [at([name, field], () => parseSection(field === "filter" ? "where" : field, text))];
  };
  const table = base?.table ?? { name, sqlName: given.table ?? name, key: [], properties: [] };
  const filters = [...(base?.filters ?? []), ...section("filter")];
  const made: Draft = {
    name,
    table,
    base,
    given,
    members: new Map(base?.members),
    loadgroups: new Map(),
    filters,
    ordering: section("orderby")[0] ?? base?.ordering,
  };
  for (const [own, declared] of Object.entries(given.properties ?? {})) {
    const { type, format, column = own } = typeof declared === "string" ? { type: declared } : declared;
    const path = [name, "properties", own];
    at([...path, "format"], () => formatter(PROPERTY_TYPES[type], format));
    const shared = table.properties.find((other) => other.name === own);
    if (shared && (shared.type !== type || shared.column !== column))
      throw fault(path, "differs from the property of that name in another view");
    const property: Property = {
      kind: "property",
      name: own,
      type,
      index: shared?.index ?? table.properties.length,
      column,
      format,
    };
    if (!shared) table.properties.push(property);
    add(made.members, property, path);
  }
  for (const part of [given.key ?? []].flat())
    table.key.push(find(propertiesOf(made), part, "property", [name, "key"]));
  return made;
}

function addRelations(own: Draft, classes: ReadonlyMap<string, Class>): void {
  for (const member of own.base?.members.values() ?? [])
    if (member.kind !== "property") add(own.members, member, [own.name, "properties", member.name]);
  for (const [name, given] of Object.entries(own.given.relations ?? {})) {
    const path = [own.name, "relations", name];
    add(own.members, relationOf(name, given, own, classes, path), path);
  }
}

function relationOf(
  name: string,
  given: RelationModel,
  own: Class,
  classes: ReadonlyMap<string, Class>,
  path: Path,
): Relation {
  if ((given.one === undefined) === (given.many === undefined)) throw fault(path, "needs either one or many");
  const kind = given.one === undefined ? "many" : "one";
  const target = find(classes, given[kind], "class", [...path, kind]);
  const keyOf = ({ table, name: owner }: Class): Property => {
    if (table.key.length > 1) throw fault(path, `joins on the key of ${owner}, which has more than one property`);
    return table.key[0]!;
  };
  const holder = (owner: Class, field: "by" | "to", key: Property): Property => {
    const property = find(propertiesOf(owner), given[field], `property of ${owner.name}`, [...path, field]);
    const [a, b] = [property, key].map(({ type }) => type.replace(/Float|Decimal/, "Integer"));
    if (a !== b) throw fault([...path, field], `is ${property.type}, but the key that it holds is ${key.type}`);
    return property;
  };
  if (given.through === undefined && given.to !== undefined) throw fault([...path, "to"], "needs through");
  if (kind === "one" && given.through !== undefined) throw fault([...path, "through"], "needs many");
  if (kind === "one")
    return { kind, name, target, from: holder(own, "by", keyOf(target)), to: keyOf(target), link: undefined };
  const from = keyOf(own);
  if (given.through === undefined) return { kind, name, target, from, to: holder(target, "by", from), link: undefined };
  const link = find(classes, given.through, "class", [...path, "through"]);
  return {
    kind,
    name,
    target,
    from,
    to: keyOf(target),
    link: { class: link, by: holder(link, "by", from), to: holder(link, "to", keyOf(target)) },
  };
}

function addLoadgroups(own: Draft): void {
  const declared = new Map<string, Loadgroup>();
  for (const [name, names] of Object.entries(own.given.loadgroups ?? {})) {
    const path = [own.name, "loadgroups", name];
    const listed = new Set(names.map((each, i) => find(own.members, each, "member", [...path, i])));
    add(declared, { name, members: [...own.members.values()].filter((member) => listed.has(member)) }, path);
  }
  const namesDefault = (each: Draft | undefined): boolean =>
    each !== undefined &&
    (Object.keys(each.given.loadgroups ?? {}).some((name) => /^default$/i.test(name)) || namesDefault(each.base));
  for (const [key, loadgroup] of [...(own.base?.loadgroups ?? []), ...declared]) own.loadgroups.set(key, loadgroup);
  if (!namesDefault(own)) own.loadgroups.set("default", { name: "default", members: [...propertiesOf(own).values()] });
}

/** Binds each class's filter, ordering and default selection. A parameter in one is checked by the query that gives it. */
function checkExpressions(catalog: Catalog): void {
  const binder = binderFor(catalog, new Run());
  for (const { name } of catalog.classes.values()) {
    at([name], () => {
      try {
        binder.output(bindClass({ type: "class", name }, binder).bound);
      } catch (thrown) {
        if (!(thrown instanceof QueryError && thrown.code === "parameter")) throw thrown;
        binder.expanding.clear();
      }
    });
  }
}
