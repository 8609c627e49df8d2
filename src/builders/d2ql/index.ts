/** The ways to start a program. */
import * as make from "../../ast/d2ql/program-constructors.js";
import type { Ast, SourceNode } from "../../ast/d2ql/program-nodes.js";
import { astOf } from "../../ast/node.js";
import type { Json } from "../../core/json.js";
import type { AnyExpr } from "../../types/d2ql/expression.js";
import type { Builder, Library, Pipeline, Query } from "../../types/d2ql/pipeline.js";
import type * as dhis2 from "../../types/d2ql/resources.js";
import type { Operand, Typed } from "../../types/d2ql/values.js";
import { bodyOf } from "./expression.js";
import { objectOf, ProgramBuilder } from "./program.js";

/** The arguments of a call source. An array is a list of items. */
export type Arguments = { readonly [name: string]: Operand } | Typed | ((focus: AnyExpr) => Operand);

function start<Started>(source: SourceNode): Started {
  return new ProgramBuilder([], make.pipeline(source, [])) as Started;
}

/**
 * `name`: a resource, or a definition.
 *
 * @example
 * resource<Patient>("patients").where((p) => p.age.gte(18)).count(); // patients | where age >= 18 | count
 */
export function resource<Row = Json>(name: string): Pipeline<Row> {
  return start(make.namedSource(name));
}

/** `read("path")`: the rows of a JSON, NDJSON, CSV or TSV file in the granted folder. */
export function read<Row = Json>(path: string): Pipeline<Row> {
  return start(make.fileSource(path));
}

/** `expression`: its items are the rows. With no stage, the result is the collapsed value. */
export function from(items: Operand | ((focus: AnyExpr) => Operand)): Pipeline<Json, Json, Json> {
  return start(make.expressionSource(bodyOf(items)));
}

/** `name(key: value)`: a call source by its name. */
export function callSource<Row = Json>(name: string, args: Arguments): Pipeline<Row> {
  return start(make.callSource(name, objectOf(args).entries));
}

/** `analytics(dx: "…", pe: "…", ou: "…")`. A row has a cell for each dimension, and `value`. */
export function analytics<Row = Json>(args: Arguments): Pipeline<Row> {
  return callSource("analytics", args);
}

/** `dataValues(dataSet: "…", period: "…", orgUnit: "…")` */
export function dataValues(args: Arguments): Pipeline<dhis2.DataValue> {
  return callSource("dataValues", args);
}

/** No definitions and no pipeline yet: the empty program. */
export function library(): Library {
  return new ProgramBuilder([]) as unknown as Library;
}

/**
 * `define Name: body`
 *
 * @example
 * define("Min", 3).query(organisationUnits.where((u) => u.level.gte(param("Min"))));
 */
export function define(name: string, body: Builder | Operand | ((focus: AnyExpr) => Operand)): Library {
  return library().define(name, body);
}

/** `define function name(a, b): body` */
export function defineFunction(
  name: string,
  parameters: readonly string[],
  body: (input: AnyExpr, ...parameters: AnyExpr[]) => Operand,
): Library {
  return library().defineFunction(name, parameters, body);
}

/** A builder that goes on from a query. New stages go before its sink. */
export function extend(query: Query): Pipeline<Json, Json, Json> & Library {
  const { definitions, pipeline } = astOf<Ast>(query, "program");
  return new ProgramBuilder(definitions, pipeline) as unknown as Pipeline<Json, Json, Json> & Library;
}

/** `dataElements` */
export const dataElements: Pipeline<dhis2.DataElement> = /* @__PURE__ */ resource("dataElements");
/** `dataElementGroups` */
export const dataElementGroups: Pipeline<dhis2.DataElementGroup> = /* @__PURE__ */ resource("dataElementGroups");
/** `indicators` */
export const indicators: Pipeline<dhis2.Indicator> = /* @__PURE__ */ resource("indicators");
/** `indicatorGroups` */
export const indicatorGroups: Pipeline<dhis2.IndicatorGroup> = /* @__PURE__ */ resource("indicatorGroups");
/** `organisationUnits` */
export const organisationUnits: Pipeline<dhis2.OrganisationUnit> = /* @__PURE__ */ resource("organisationUnits");
/** `organisationUnitGroups` */
export const organisationUnitGroups: Pipeline<dhis2.OrganisationUnitGroup> =
  /* @__PURE__ */ resource("organisationUnitGroups");
/** `dataSets` */
export const dataSets: Pipeline<dhis2.DataSet> = /* @__PURE__ */ resource("dataSets");
/** `programs` */
export const programs: Pipeline<dhis2.Program> = /* @__PURE__ */ resource("programs");
/** `optionSets` */
export const optionSets: Pipeline<dhis2.OptionSet> = /* @__PURE__ */ resource("optionSets");
/** `optionGroups` */
export const optionGroups: Pipeline<dhis2.OptionGroup> = /* @__PURE__ */ resource("optionGroups");
/** `categoryCombos` */
export const categoryCombos: Pipeline<dhis2.CategoryCombo> = /* @__PURE__ */ resource("categoryCombos");
