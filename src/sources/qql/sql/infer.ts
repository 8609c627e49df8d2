/** A model of a database's tables and foreign keys. */
import { setOwn } from "../../../core/json.js";
import type { ClassModel, Model, PropertyModel, PropertyType, RelationModel } from "../../../types/qql/model.js";
import type { Dialect } from "./fragment.js";
import { comparedName, type DeclaredColumn, type ForeignKey, type Schema } from "./schema.js";

/** What `inferModel` gives. */
export interface Inferred {
  /** A class for each table, a relation each way for each foreign key, and one through each table of links. */
  readonly model: Model;
  /** What the model leaves out, and why. */
  readonly omitted: readonly string[];
}

const TYPES: readonly (readonly [RegExp, PropertyType])[] = [
  [/\[\]$|range|point/, "Text"],
  [/^bool/, "Boolean"],
  [/^interval/, "Timespan"],
  [/^(?:unsigned )?(?:tiny|small|medium|big ?)?int(?:eger|\d)?\b/, "Integer"],
  [/^(?:numeric|decimal)/, "Decimal"],
  [/^(?:real|double|float)/, "Float"],
  [/^(?:date|timestamp)/, "Date"],
  [/^time\b/, "Time"],
  [/^(?:bytea|blob)/, "Binary"],
];

/** Gives names that QQL can spell, and that differ in more than case. The first candidate that is free is taken. */
function namer(): (...candidates: string[]) => string {
  const taken = new Set<string>();
  return (...given) => {
    const candidates = given.map((name) =>
      name
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .replace(/\W+/g, "_")
        .replace(/^(?=\d|$)/, "_"),
    );
    let name = candidates.find((each) => !taken.has(each.toLowerCase()));
    for (let suffix = 2; name === undefined || taken.has(name.toLowerCase()); suffix++)
      name = `${candidates[0]}${suffix}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

interface Draft {
  readonly name: string;
  readonly columns: readonly (DeclaredColumn & { readonly property: string; readonly kind: PropertyType })[];
  readonly key: Draft["columns"];
  readonly relations: Record<string, RelationModel>;
  relate(relation: RelationModel, ...names: string[]): void;
}

function draftOf(name: string, declared: readonly DeclaredColumn[]): Draft {
  const memberName = namer();
  const columns = declared.map((column) => ({
    ...column,
    property: memberName(column.name),
    kind: TYPES.find(([pattern]) => pattern.test(column.type))?.[1] ?? "Text",
  }));
  const key = columns.filter(({ keyPlace }) => keyPlace > 0).sort((a, b) => a.keyPlace - b.keyPlace);
  const relations = {};
  return {
    name,
    columns,
    key,
    relations,
    relate: (relation, ...names) => setOwn(relations, memberName(...names), relation),
  };
}

export function modelOf(schema: Schema, foreignKeys: readonly ForeignKey[], dialect: Dialect): Inferred {
  const omitted: string[] = [];
  const className = namer();
  const drafts = new Map<string, Draft>();
  const same = (a: string, b: string): boolean => comparedName(a, dialect) === comparedName(b, dialect);
  /** In SQLite a foreign key may declare no type, and then has that of the key that it holds. */
  const typed = (column: DeclaredColumn): DeclaredColumn => {
    if (column.type !== "") return column;
    const held = foreignKeys.find(({ table, name }) => same(table, column.table) && same(name, column.name));
    const key = held && schema.get(comparedName(held.target, dialect))?.find(({ keyPlace }) => keyPlace === 1);
    return { ...column, type: key?.type ?? "" };
  };
  for (const [table, columns] of schema) {
    if (columns.some(({ keyPlace }) => keyPlace > 0))
      drafts.set(table, draftOf(className(columns[0]!.table), columns.map(typed)));
    else omitted.push(`${columns[0]!.table} has no primary key`);
  }
  const references = foreignKeys.flatMap(({ table, name, target: other, to }) => {
    const [own, target] = [table, other].map((each) => drafts.get(comparedName(each, dialect)));
    const [by, key] = [
      own?.columns.find((column) => same(column.name, name)),
      target?.key.length === 1 ? target.key[0] : undefined,
    ];
    if (own && target && by && key?.kind === by.kind && same(to ?? key.name, key.name)) return [{ own, target, by }];
    if (own) omitted.push(`the foreign key ${table}.${name} holds no primary key of its type`);
    return [];
  });
  for (const { own, target, by } of references)
    own.relate(
      { one: target.name, by: by.property },
      by.property.replace(/(?<=.)(?:_id|_ID|Id|ID)$/, ""),
      target.name,
      `${by.property}_${target.name}`,
    );
  for (const { own, target, by } of references)
    target.relate({ many: own.name, by: by.property }, own.name, `${own.name}_${by.property}`);
  for (const { own, target, by } of references) {
    const isLink = own.key.length === 2 && own.key.includes(by);
    const other = references.find((each) => isLink && each.own === own && each.by !== by && own.key.includes(each.by));
    if (other)
      target.relate(
        { many: other.target.name, through: own.name, by: by.property, to: other.by.property },
        other.target.name,
        `${other.target.name}_${other.by.property}`,
      );
  }
  return {
    model: { classes: Object.fromEntries(Array.from(drafts.values(), (draft) => [draft.name, classOf(draft)])) },
    omitted,
  };
}

function classOf({ name, columns, key, relations }: Draft): ClassModel {
  const { table } = columns[0]!;
  const properties = columns.map(({ property, kind, name: column }): [string, PropertyType | PropertyModel] => [
    property,
    property === column ? kind : { type: kind, column },
  ]);
  return {
    key: key.length === 1 ? key[0]!.property : key.map(({ property }) => property),
    properties: Object.fromEntries(properties),
    ...(Object.keys(relations).length > 0 && { relations }),
    ...(table !== name && { table }),
  };
}
