/** A block while it is bound: its scope, its variables, and the blocks around it. */
import type { BindingNode, BlockNode, Expression } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import { addTo } from "../../keys.js";
import type { Run } from "../../run.js";
import type { Bound } from "../bound.js";
import type { Catalog, Class, Member } from "../catalog.js";
import type { Scope } from "../types.js";
import type { Library } from "./library.js";

/** An expression, with the name that it has as an item. */
export interface Named {
  readonly bound: Bound;
  /** Empty if it has none. */
  readonly name: string;
  /** The format of the property in which it ends. */
  readonly format?: string | undefined;
  /** For `current` and `predecessor`: the block whose row it is. */
  readonly rowOf?: Place | undefined;
}

/** One item of a section, once macros and loadgroups are spread. */
export interface Field extends Named {
  /** The item as it was written. A member of a macro or loadgroup has none. */
  readonly written?: Expression | undefined;
  readonly member?: Member;
  /** Whether `distinct` leaves it out, as a part of the primary key that `default` gave. */
  readonly isImpliedKey?: boolean;
  readonly descending?: boolean;
}

/** What a block is applied to. */
export interface Role {
  /** In a grouping query: the name that `objects` has. */
  readonly objectsName?: string | undefined;
  /** Whether its rows are the members of the group around it. */
  readonly isObjects?: boolean;
  /** Whether it is the block of `class X`, which also sees the members of the class around it. */
  readonly isAdHoc?: boolean;
}

/** What the parts of the binder share. Blocks and expressions hold each other, so each is reached from here. */
export interface Binder {
  readonly catalog: Catalog;
  readonly run: Run;
  readonly library: Library;
  readonly places: Map<Scope, Place>;
  /** The filters, orderings and default selections that are being spelt out, which must not hold themselves. */
  readonly expanding: Set<object>;
  expression(node: Expression, place: Place): Named;
  block(of: Bound, block: BlockNode, role: Role, around: Place): Bound;
  /** The objects of a class as the source gives them, with the class's filter and default ordering. */
  reach(of: Bound, target: Class): Bound;
  /** A value in the form of the result. */
  output(of: Bound): Bound;
  /** Refuses an expression that nests too deeply for the passes that follow. */
  checked<Made extends Named>(made: Made): Made;
}

interface Declaration {
  readonly node: BindingNode;
  readonly earlier: Declaration | undefined;
  bound?: Bound | "open";
}

export class Place {
  readonly binder: Binder;
  readonly scope: Scope;
  readonly parent: Place | undefined;
  readonly role: Role;
  /** The selected items. */
  fields: readonly Field[] = [];
  /** Those as an object of the result, once it is asked for. */
  record: Bound | undefined;
  /** The grouping expressions, from the moment that `default` means them. */
  keys: readonly Field[] | undefined;
  /** What counts as a grouping expression: see `identityOf`. */
  readonly grouped = new Set<string | Member>();
  /** The conditions that a bare `empty` in a nested block puts on this one's rows. */
  readonly imposed = new Map<BlockNode, Bound[]>();
  private readonly declared = new Map<string, Declaration[]>();
  private defining: Declaration | undefined;

  constructor(binder: Binder, scope: Scope, variables: readonly BindingNode[] = [], parent?: Place, role: Role = {}) {
    this.binder = binder;
    this.scope = scope;
    this.parent = parent;
    this.role = role;
    for (const node of variables) {
      const key = node.name.toLowerCase();
      addTo(this.declared, key, { node, earlier: this.declared.get(key)?.at(-1) });
    }
  }

  get class(): Class | undefined {
    return this.scope.element.kind === "Object" ? this.scope.element.class : undefined;
  }

  get predecessor(): Place | undefined {
    return this.role.isObjects ? this.parent?.predecessor : this.parent;
  }

  variableNames(): string[] {
    return Array.from(this.declared.values(), ([first]) => first!.node.name);
  }

  /** The last declaration of a name; or, within a definition of that name, the one before it. */
  private declaration(name: string): Declaration | undefined {
    const key = name.toLowerCase();
    return this.defining?.node.name.toLowerCase() === key ? this.defining.earlier : this.declared.get(key)?.at(-1);
  }

  definitionOf(name: string): Expression | undefined {
    return this.declaration(name)?.node.value;
  }

  variable(name: string, at?: object): Named | undefined {
    const declaration = this.declaration(name);
    return (
      declaration && { bound: this.define(declaration, at), name: this.declared.get(name.toLowerCase())![0]!.node.name }
    );
  }

  /** Every variable, so that a mistake in one that is not used is found too. */
  variables(): Bound[] {
    return [...this.declared.values()].flat().map((declaration) => this.define(declaration));
  }

  private define(declaration: Declaration, at?: object): Bound {
    const { name, value: definition } = declaration.node;
    if (declaration.bound === "open")
      throw errorAt(at, "name", `the variable ${quoted(name)} is defined by way of itself`);
    if (declaration.bound) return declaration.bound;
    const outer = this.defining;
    this.defining = declaration;
    declaration.bound = "open";
    const value = this.binder.expression(definition, this).bound;
    this.defining = outer;
    declaration.bound =
      value.op === "constant" ? value : { op: "variable", name, scope: this.scope, value, type: value.type };
    return declaration.bound;
  }
}

/** Text that two expressions share just if their normalized text differs in no more than the case of names. */
export function identityOf(node: Expression): string {
  return JSON.stringify(node, (key, value: unknown) =>
    key === "name" || key === "model" ? String(value).toLowerCase() : value,
  );
}

/** Marks a grouping expression as one, so that it may be read on a group. */
export function asKey<Made extends Named>(made: Made, { scope }: Place): Made {
  const { bound } = made;
  return bound.op === "key" || bound.op === "constant"
    ? made
    : { ...made, bound: { op: "key", scope, value: bound, type: bound.type } };
}

/** {@link asKey}, if the node is a grouping expression of the block. */
export function keyIfGrouped(made: Named, node: Expression, place: Place): Named {
  return place.grouped.size > 0 && place.grouped.has(identityOf(node)) ? asKey(made, place) : made;
}
