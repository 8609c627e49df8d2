/** The ways to start a query, and the classes of FROM. */
import { classExpression } from "../../ast/aql/constructors.js";
import { astOf } from "../../ast/node.js";
import type { Query } from "../../canonical/aql/print.js";
import type { ContainerName } from "../../types/aql/model.js";
import type { Builder, ClassBuilder, ClassExpression, Containment, From } from "../../types/aql/query.js";
import { ContainmentBuilder, containmentOf, QueryBuilder } from "./query.js";

/**
 * `FROM …`: the start of every query, since it declares the variables.
 *
 * @example
 * from(EHR("e").contains(COMPOSITION("c"))).select(({ c }) => ({ name: c.name.value }));
 * // SELECT c/name/value AS name FROM EHR e CONTAINS COMPOSITION c
 */
export function from<V, P extends string>(containment: Containment<V, P>): From<V, P> {
  return new QueryBuilder({ columns: [], from: containmentOf(containment) }) as unknown as From<V, P>;
}

/** A builder that goes on from a query. */
export function extend(query: Query): Builder<Record<string, "ANY">> {
  return new QueryBuilder(astOf(query, "select")) as unknown as Builder<Record<string, "ANY">>;
}

/** `CLASS variable`: any class by its name, such as `HISTORY`. */
export function rmClass<C extends ContainerName | (string & {}), Name extends string = never>(
  name: C,
  variable?: Name,
): ClassExpression<C extends ContainerName ? C : "ANY", Record<Name, C extends ContainerName ? C : "ANY">, never> {
  return new ContainmentBuilder(classExpression(name, { variable })) as never;
}

function classBuilder<C extends ContainerName>(name: C): ClassBuilder<C> {
  return (variable, archetypeId) =>
    (archetypeId === undefined ? rmClass(name, variable) : rmClass(name, variable).at(archetypeId)) as never;
}

/** `EHR variable` */
export const EHR: ClassBuilder<"EHR"> = /* @__PURE__ */ classBuilder("EHR");
/** `EHR_STATUS variable` */
export const EHR_STATUS: ClassBuilder<"EHR_STATUS"> = /* @__PURE__ */ classBuilder("EHR_STATUS");
/** `FOLDER variable` */
export const FOLDER: ClassBuilder<"FOLDER"> = /* @__PURE__ */ classBuilder("FOLDER");
/** `VERSION variable` */
export const VERSION: ClassBuilder<"VERSION"> = /* @__PURE__ */ classBuilder("VERSION");
/** `COMPOSITION variable` */
export const COMPOSITION: ClassBuilder<"COMPOSITION"> = /* @__PURE__ */ classBuilder("COMPOSITION");
/** `EVENT_CONTEXT variable` */
export const EVENT_CONTEXT: ClassBuilder<"EVENT_CONTEXT"> = /* @__PURE__ */ classBuilder("EVENT_CONTEXT");
/** `SECTION variable` */
export const SECTION: ClassBuilder<"SECTION"> = /* @__PURE__ */ classBuilder("SECTION");
/** `OBSERVATION variable` */
export const OBSERVATION: ClassBuilder<"OBSERVATION"> = /* @__PURE__ */ classBuilder("OBSERVATION");
/** `EVALUATION variable` */
export const EVALUATION: ClassBuilder<"EVALUATION"> = /* @__PURE__ */ classBuilder("EVALUATION");
/** `INSTRUCTION variable` */
export const INSTRUCTION: ClassBuilder<"INSTRUCTION"> = /* @__PURE__ */ classBuilder("INSTRUCTION");
/** `ACTION variable` */
export const ACTION: ClassBuilder<"ACTION"> = /* @__PURE__ */ classBuilder("ACTION");
/** `ADMIN_ENTRY variable` */
export const ADMIN_ENTRY: ClassBuilder<"ADMIN_ENTRY"> = /* @__PURE__ */ classBuilder("ADMIN_ENTRY");
/** `ACTIVITY variable` */
export const ACTIVITY: ClassBuilder<"ACTIVITY"> = /* @__PURE__ */ classBuilder("ACTIVITY");
/** `EVENT variable` */
export const EVENT: ClassBuilder<"EVENT"> = /* @__PURE__ */ classBuilder("EVENT");
/** `CLUSTER variable` */
export const CLUSTER: ClassBuilder<"CLUSTER"> = /* @__PURE__ */ classBuilder("CLUSTER");
/** `ELEMENT variable` */
export const ELEMENT: ClassBuilder<"ELEMENT"> = /* @__PURE__ */ classBuilder("ELEMENT");
