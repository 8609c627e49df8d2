/** The ways to find the objects that a variable may stand for, given the variables that are bound. */
import { expressionText, printName } from "../../canonical/jsonql/expression.js";
import { addTo } from "../keys.js";
import { compileTest } from "./condition.js";
import { compileValues } from "./expression.js";
import type { Constraint } from "./groups.js";
import { compileLone, entityFor, type Machine } from "./machine.js";
import type { Datum, Entity } from "./source.js";
import { type Term, type Variable, variablesOf } from "./terms.js";
import { equal, isHashable, isList } from "./values.js";

export interface Way {
  /** About how many objects it gives. */
  readonly cost: number;
  /** For the plan. */
  readonly text: string;
  /** The constraint that all its objects meet. */
  readonly ensures?: Constraint;
  /** A property that all its objects have. */
  readonly has?: string;
  /** Whether it takes no account of any value. */
  readonly isScan?: boolean;
  /** Compiles it, to what gives distinct objects in load order. */
  open(): () => readonly Entity[];
}

const NONE: readonly Entity[] = [];
/** What one look-up in an index is taken to give. */
const BUCKET = 4;

export function cheapestWay(
  variable: Variable,
  constraints: readonly Constraint[],
  bound: ReadonlySet<Variable>,
  machine: Machine,
): Way {
  const own = constraints.filter(({ variables }) => variables.includes(variable));
  const scan = scanOf(variable, own, machine);
  const ways = own.flatMap((constraint) => {
    machine.run.tick(constraint.variables.length);
    if (!constraint.variables.every((each) => each === variable || bound.has(each))) return [];
    return sidesOf(constraint.term).flatMap(([side, others]) => {
      const isKnown = others.every((other) => other.type !== "set" && !variablesOf(other).has(variable));
      const way =
        isKnown && side.type !== "set"
          ? lookUp(variable, side, others, () => scanned(variable, scan, own, machine), machine)
          : undefined;
      return way
        ? {
            ...way,
            text: `${way.text} for ${expressionText(constraint.node)}`,
            ...(isExact(side, others) && { ensures: constraint }),
          }
        : [];
    });
  });
  return ways.reduce((best, way) => (way.cost < best.cost ? way : best), scan);
}

/** The ways to read a condition as "this side is one of those values". */
function sidesOf(term: Term): (readonly [Term, readonly Term[]])[] {
  if (term.type !== "operation" || (term.name !== "=" && term.name !== "in")) return [];
  const [first, ...rest] = term.operands as [Term, ...Term[]];
  const isWhole = (each: Term): boolean =>
    each.type === "follow" || (each.type === "constant" && !isHashable(each.value));
  if (term.name === "=" && term.operands.some(isWhole)) return [];
  return rest.length === 1 && !isWhole(first) && !isWhole(rest[0]!)
    ? [
        [first, rest],
        [rest[0]!, [first]],
      ]
    : isWhole(first)
      ? []
      : [[first, rest]];
}

/** Several items after `in` must each be present, which only the test itself sees to. */
const isExact = (side: Term, others: readonly Term[]): boolean =>
  (side.type === "variable" || side.type === "property") && others.length === 1;

function lookUp(
  variable: Variable,
  side: Term,
  others: readonly Term[],
  scan: () => () => readonly Entity[],
  machine: Machine,
): Way | undefined {
  const { store } = machine;
  const mentioned = variablesOf(side);
  if (mentioned.size !== 1 || !mentioned.has(variable)) return undefined;
  const way = (cost: number, text: string, compile: () => (value: Datum) => readonly Entity[]): Way => ({
    cost,
    text,
    open: () => byValues(others, compile(), machine),
  });
  if (side.type === "variable") {
    const general = way(others.length, "by id", () => byId(variable, machine));
    return { ...general, open: () => byReference(others, general.open(), machine) };
  }
  const constant =
    others.length === 1 && others[0]!.type === "constant" && isHashable(others[0]!.value) ? others[0] : undefined;
  if (side.type === "property" && !side.isOptional) {
    const cost =
      constant && side.path.length === 1
        ? (store.index(side.path[0]!).get(constant.value)?.length ?? 0)
        : BUCKET * others.length;
    return {
      ...way(cost, `by the index of ${side.path.map(printName).join(".")}`, () => byPath(side.path, machine)),
      has: side.path[0]!,
    };
  }
  const isJoin = others.some((other) => variablesOf(other).size > 0);
  return isJoin ? way(BUCKET * 2, "by a hash table", () => byComputed(variable, side, scan(), machine)) : undefined;
}

function byValues(
  terms: readonly Term[],
  find: (value: Datum) => readonly Entity[],
  machine: Machine,
): () => readonly Entity[] {
  const lists = terms.map((term) => compileValues(term, machine, true));
  const general = (): readonly Entity[] => {
    const values = lists.length === 1 ? lists[0]!() : lists.flatMap((list) => list());
    return values.length === 1 ? find(values[0]!) : union(values, find, machine);
  };
  const read = terms.length === 1 ? compileLone(terms[0]!, machine) : undefined;
  if (!read) return general;
  return () => {
    const value = read();
    return value === undefined || isList(value) ? general() : find(value);
  };
}

/** A lone reference in a common property is followed with no hashing. */
function byReference(
  [term, second]: readonly Term[],
  general: () => readonly Entity[],
  { store, bindings }: Machine,
): () => readonly Entity[] {
  if (second || term?.type !== "property" || term.path.length > 1) return general;
  const [targets, { slot }] = [store.targets(term.path[0]!), term.variable];
  if (!targets) return general;
  return () => {
    const entity = bindings[slot];
    return (entity && targets[entity.index]) || general();
  };
}

function union(
  values: readonly Datum[],
  find: (value: Datum) => readonly Entity[],
  { run }: Machine,
): readonly Entity[] {
  const found = new Set<Entity>();
  for (const value of new Set(values)) {
    const entities = find(value);
    run.tick(1 + entities.length);
    for (const entity of entities) found.add(entity);
  }
  return [...found].sort((a, b) => a.index - b.index);
}

function byId({ strings }: Variable, machine: Machine): (value: Datum) => readonly Entity[] {
  const { store } = machine;
  return (value) => {
    const entity = store.find(value);
    if (entity?.hasProperties) return [entity];
    if (![...strings].some((name) => store.index(name).has(value))) return NONE;
    return entity ? [entity] : typeof value === "string" ? [entityFor(value, machine)] : NONE;
  };
}

/** A list is no key of a `Map`, so it is sought among the keys. */
function finder(index: ReadonlyMap<Datum, readonly Entity[]>, machine: Machine): (value: Datum) => readonly Entity[] {
  const find = (key: Datum): readonly Entity[] => index.get(key) ?? NONE;
  return (value) => {
    if (isHashable(value)) return find(value);
    machine.run.tick(index.size);
    return union(
      [...index.keys()].filter((key) => equal(key, value)),
      find,
      machine,
    );
  };
}

/** Goes back along a path, from its last step. */
function byPath(path: readonly string[], machine: Machine): (value: Datum) => readonly Entity[] {
  const [last, ...earlier] = path.toReversed().map((name) => finder(machine.store.index(name), machine));
  return (value) =>
    earlier.reduce(
      (found, find) =>
        union(
          found.map(({ id }) => id),
          find,
          machine,
        ),
      last!(value),
    );
}

function byComputed(
  variable: Variable,
  side: Term,
  scan: () => readonly Entity[],
  machine: Machine,
): (value: Datum) => readonly Entity[] {
  const keys = compileValues(side, machine, true);
  let find: ((value: Datum) => readonly Entity[]) | undefined;
  return (value) => {
    if (!find) {
      const index = new Map<Datum, Entity[]>();
      for (const entity of scan()) {
        machine.bindings[variable.slot] = entity;
        for (const key of new Set(keys())) {
          machine.run.hold(1);
          addTo(index, key, entity);
        }
      }
      find = finder(index, machine);
    }
    return find(value);
  };
}

/** The objects of a scan that meet the constraints which are about the variable alone. */
function scanned(
  variable: Variable,
  scan: Way,
  constraints: readonly Constraint[],
  machine: Machine,
): () => readonly Entity[] {
  const tests = constraints
    .filter(({ variables }) => variables.length === 1)
    .map(({ term }) => compileTest(term, machine));
  const all = scan.open();
  return () =>
    all().filter((entity) => {
      machine.run.tick(1 + tests.length);
      machine.bindings[variable.slot] = entity;
      return tests.every((test) => test());
    });
}

/** The objects that have the rarest property that the variable must have, or else its whole range. */
function scanOf(variable: Variable, constraints: readonly Constraint[], machine: Machine): Way {
  const { store, objects } = machine;
  const ways = constraints.flatMap((constraint) => {
    const { term } = constraint;
    const isTest = term.type === "operation" && /^([<>!]?=|[<>]|in|not in)$/.test(term.name);
    return (isTest ? term.operands : [term]).flatMap((part): Way[] => {
      if (part.type !== "property" || part.isOptional || part.variable.root !== variable) return [];
      const holders = store.holders(part.path[0]!);
      const text = `the ${holders.length} objects that have ${printName(part.path[0]!)}`;
      return [
        {
          cost: holders.length,
          has: part.path[0]!,
          isScan: true,
          text,
          open: () => () => holders,
          ...(part === term && part.path.length === 1 && { ensures: constraint }),
        },
      ];
    });
  });
  if (ways.length > 0) return ways.reduce((best, way) => (way.cost < best.cost ? way : best));
  let range: readonly Entity[] | undefined;
  const whole = (): readonly Entity[] => {
    const strings = new Set(
      [...variable.strings].flatMap((name) => [...store.index(name).keys()]).filter((id) => typeof id === "string"),
    );
    return strings.size === 0
      ? objects
      : objects.concat(Array.from(strings, (id) => entityFor(id, machine)).filter((entity) => !entity.hasProperties));
  };
  return {
    cost: objects.length + 1,
    isScan: true,
    text: `all ${objects.length} objects`,
    open: () => () => (range ??= whole()),
  };
}
