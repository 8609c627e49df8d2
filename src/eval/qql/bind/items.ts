/** Macros, loadgroups and sets, which stand for their members. */
import { match } from "ts-pattern";
import type { Expression, Item, Macro, NodeOf } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { type Ordering, rowOf } from "../bound.js";
import type { Class, Member } from "../catalog.js";
import type { Scope } from "../types.js";
import { enter } from "./lists.js";
import { loadgroupNamed, namesIn, ownMember } from "./names.js";
import { bindSteps } from "./path.js";
import { type Binder, type Field, identityOf, Place } from "./place.js";

/** Where members are spread. It decides what `default` is, and whether a set literal counts. */
export type Setting = "select" | "orderby" | "value";

function membersOf(macro: Macro, { members, loadgroups, table }: Class): readonly Member[] {
  const all = [...members.values()];
  const usual = loadgroups.get("default")!.members;
  return match(macro)
    .with("default", () => usual)
    .with("defaulttext", () => usual.filter((member) => member.kind === "property" && member.type === "Text"))
    .with("primary", () => table.key)
    .with("properties", () => all.filter(({ kind }) => kind === "property"))
    .with("relatedobjects", () => all.filter(({ kind }) => kind === "one"))
    .with("relatedlists", () => all.filter(({ kind }) => kind === "many"))
    .with("all", () => ["property", "one", "many"].flatMap((kind) => all.filter((member) => member.kind === kind)))
    .exhaustive();
}

export function macroFields(macro: Macro, place: Place, setting: Setting, at?: object): readonly Field[] {
  const { class: own, scope } = place;
  if (macro === "default" && place.keys) return place.keys.map((key) => ({ ...key, written: undefined }));
  if (macro === "default" && !own) return inheritedFields(place);
  if (!own) throw errorAt(at, "type", `a group has no ${macro}`);
  if (macro === "default" && setting === "orderby") return defaultOrdering(own, scope, place.binder);
  const isKey = (member: Member): boolean => macro === "default" && own.table.key.some((part) => part === member);
  return membersOf(macro, own).map((member) => ({ ...ownMember(member, place), isImpliedKey: isKey(member) }));
}

/** The selection of the block that gave the rows, or else the default one. */
export function inheritedFields(place: Place): readonly Field[] {
  const { scope, binder } = place;
  const via = "via" in scope.element ? scope.element.via : undefined;
  if (!via) return macroFields("default", place, "select");
  return binder.places
    .get(via)!
    .fields.map((field) => ({ ...field, written: undefined, bound: enter(rowOf(scope), via, field.bound) }));
}

/** Within its own default ordering, a class is ordered by key. */
export function defaultOrdering({ ordering }: Class, scope: Scope, binder: Binder): Field[] {
  if (!ordering?.orderby || binder.expanding.has(ordering)) return [];
  binder.expanding.add(ordering);
  const fields = orderingFields(ordering.orderby, new Place(binder, scope, ordering.var));
  binder.expanding.delete(ordering);
  return fields;
}

export function orderingFields(orderings: readonly NodeOf<"ordering">[], place: Place): Field[] {
  return orderings.flatMap(({ by, descending }) =>
    fieldsOf(by, place, "orderby").map((field) => ({
      ...field,
      written: by,
      descending: descending !== (field.descending ?? false),
    })),
  );
}

export const orderingOf = ({ bound, descending = false }: Field): Ordering => ({ by: bound, descending });

/** Whether an expression stands for members: a macro or loadgroup, an item's set literal, or `+` and `-` on one. */
export function isSpread(node: Expression, place: Place, setting: Setting): boolean {
  if (node.type === "name") return loadgroupNamed(node, place) !== undefined;
  if (node.type === "set") return setting !== "value";
  if (node.type === "path") return setting !== "value" && isSpread(node.head, place, "value");
  if (node.type !== "operation") return node.type === "macro" || node.type === "loadgroup";
  const operands = /^[+-]$/.test(node.rest[0]!.operator)
    ? [node.first, ...node.rest.map(({ operand }) => operand!)]
    : [];
  return operands.some((operand) => isSpread(operand, place, setting));
}

/** The members for which an item stands. Most stand for themselves. */
export function fieldsOf(node: Item, place: Place, setting: Setting): readonly Field[] {
  if (node.type === "emptiness") throw misplaced(node);
  const spread = (each: Expression): readonly Field[] => fieldsOf(each, place, setting);
  if (node.type === "set") return node.items.flatMap(spread);
  if (!isSpread(node, place, setting)) {
    const named = place.binder.expression(node, place);
    return [{ ...named, name: named.name || "Value", written: node }];
  }
  if (node.type === "macro") return macroFields(node.name, place, setting, node);
  if (node.type === "path") return spread(node.head).map((field) => bindSteps(field, node, place));
  if (node.type === "operation") {
    let fields = [...spread(node.first)];
    for (const { operator, operand } of node.rest) {
      const others = spread(operand!);
      const names = new Set(others.map(({ name }) => name.toLowerCase()));
      place.binder.run.tick(fields.length);
      fields = operator === "+" ? fields.concat(others) : fields.filter(({ name }) => !names.has(name.toLowerCase()));
    }
    return fields;
  }
  const { name } = node as NodeOf<"loadgroup">;
  const loadgroup = place.class?.loadgroups.get(name.toLowerCase());
  if (!loadgroup)
    throw errorAt(
      node,
      "name",
      `unknown loadgroup ${quoted(name)}`,
      didYouMean(name, namesIn(place.class?.loadgroups)),
    );
  return loadgroup.members.map((member) => ownMember(member, place));
}

/** The members for which a value stands. One that `+` adds takes the place of a macro's member of its name. */
export function valueFields(node: Expression, place: Place): Field[] {
  const byName = new Map<string | Field, Field>();
  for (const field of fieldsOf(node, place, "value")) {
    const key = field.name.toLowerCase();
    const known = byName.get(key);
    if (!known || field.written) byName.set(known?.written ? field : key, field);
  }
  return [...byName.values()];
}

export function misplaced(node: object | undefined): Error {
  return errorAt(
    node,
    "type",
    "a bare empty must be a whole where item in the block of a selected relation",
    "elsewhere, write Relation empty",
  );
}

/** The items of a section in which each name stands once. A written item replaces a member that a macro gave. */
export function uniqueFields(items: readonly Item[], place: Place): Field[] {
  const byName = new Map<string, Field>();
  for (const field of items.flatMap((item) => fieldsOf(item, place, "select"))) {
    const key = field.name.toLowerCase();
    const known = byName.get(key);
    if (known?.written && field.written && identityOf(known.written) !== identityOf(field.written)) {
      throw errorAt(
        field.written,
        "name",
        `two items are named ${quoted(field.name)}`,
        "give one a name of its own, as in Other:= …",
      );
    }
    if (!known || known.isImpliedKey || (field.written && !known.written)) byName.set(key, field);
  }
  return [...byName.values()];
}
