/** The user's own functions, as overloads. */
import { isName } from "../../../ast/qql/words.js";
import { callUser } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { getOwn } from "../../../core/json.js";
import type { Functions, UserFunction } from "../../../types/qql/functions.js";
import type { PropertyType } from "../../../types/qql/model.js";
import { type Bound, type Callable, constant } from "../bound.js";
import type { Catalog } from "../catalog.js";
import { innermost, listOf, OUTPUT, PROPERTY_TYPES, type Type, typeName } from "../types.js";
import { scalarReader } from "../values/outside.js";
import { Library, type Overload, type Parameter } from "./library.js";
import { bare, mapValues, over } from "./lists.js";

const misuse = (name: string, problem: string): QueryError =>
  new QueryError("usage", `functions[${JSON.stringify(name)}] ${problem}`);

export function libraryWith(functions: Functions, catalog: Catalog): Library {
  const own = Object.entries(functions).flatMap(([name, given]) =>
    [given].flat().map((each) => overloadOf(name, each, catalog)),
  );
  const library = new Library(own);
  const typesOf = ({ parameters }: Overload): string =>
    parameters.map(({ type }) => (typeof type === "string" ? type : typeName(type))).join();
  for (const overload of own) {
    const [namespace] = overload.namespaces;
    const rivals = library.find(overload.name, namespace).filter((other) => other !== overload);
    if (
      rivals.some(
        (other) => !other.isUsers || (other.namespaces[0] === namespace && typesOf(other) === typesOf(overload)),
      )
    ) {
      throw misuse(
        [...overload.namespaces, overload.name].join("."),
        rivals.every(({ isUsers }) => isUsers)
          ? "has two overloads with the same types of parameters"
          : "has the name of a function of the library: give it a namespace of its own",
      );
    }
  }
  return library;
}

function overloadOf(fullName: string, given: UserFunction, catalog: Catalog): Overload {
  const parts = fullName.split(".");
  if (parts.length > 2 || !parts.every(isName)) throw misuse(fullName, "must be named Name or Namespace.Name");
  if (typeof given?.call !== "function") throw misuse(fullName, "must be an object with returns and call");
  const typeOf = (text: string): Type => {
    if (typeof text === "string" && text.endsWith("[]")) return listOf(typeOf(text.slice(0, -2)));
    const found = catalog.classes.get(String(text).toLowerCase());
    const type = getOwn(PROPERTY_TYPES, text) ?? (found && { kind: "Object", class: found });
    if (!type) throw misuse(fullName, `has the unknown type ${JSON.stringify(text)}`);
    return type;
  };
  const reader = (type: Type, what: string): ((value: unknown) => unknown) => {
    const inner = type.kind === "List" ? reader(type.of, what) : undefined;
    const read = inner
      ? (list: unknown) => (Array.isArray(list) ? Array.from(list, inner) : null)
      : type.kind === "Object"
        ? () => null
        : scalarReader(type.kind as PropertyType);
    return (value) => {
      const typed = value == null ? null : read(value);
      if (value != null && typed === null) throw misuse(fullName, `has a ${what} that is not ${typeName(type)}`);
      return typed;
    };
  };
  const parameters = Object.entries(given.parameters ?? {}).map(([name, declared]): Parameter => {
    const type = typeOf(typeof declared === "string" ? declared : declared?.type);
    return typeof declared === "string"
      ? { name, type }
      : { name, type, default: constant(reader(type, "default")(declared.default), type) };
  });
  const type = typeOf(given.returns);
  if (innermost(type).kind === "Object") throw misuse(fullName, "must return scalars");
  const readResult = reader(type, "result");
  const callable: Callable = {
    name: fullName,
    isUsers: true,
    takesNull: true,
    make:
      (_, run) =>
      (...values) => {
        run.check();
        return readResult(callUser(`the function ${fullName}`, () => given.call(...values)));
      },
  };
  const bind: Overload["bind"] = (operands, at) => ({
    op: "call",
    callable,
    operands: operands.map((operand) => mapValues(operand, shown)),
    type,
    at,
  });
  return { name: parts.at(-1)!, namespaces: parts.slice(0, -1), parameters, isUsers: true, bind };
}

/** A scalar as the result would have it, or an object with all its properties. */
function shown(of: Bound): Bound {
  if (of.type.kind !== "Object") return { op: "show", of, type: OUTPUT };
  const properties = [...of.type.class.members.values()].filter((member) => member.kind === "property");
  return over(bare(of), (row) => ({
    op: "record",
    names: properties.map(({ name }) => name),
    operands: properties.map((property) =>
      shown({ op: "property", of: row, property, type: PROPERTY_TYPES[property.type] }),
    ),
    type: OUTPUT,
  }));
}
