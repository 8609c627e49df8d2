import fc from "fast-check";
import * as daf from "../../src/daf.js";
import { awkwardText } from "../support/awkward.js";
import type { FuzzTarget } from "../support/fuzz.js";
import { source } from "./data.js";

const { Axis, LookupScalar, Names } = daf;
type Vector = daf.VectorBuilder;

const name = fc.oneof(fc.constantFrom("donor", "age", "size", "score", "good", "kind", "big"), awkwardText);
const value = fc.oneof(awkwardText, fc.integer(), fc.double(), fc.boolean());
const eltwise = fc.constantFrom<daf.Eltwise<daf.Keeps>>(
  daf.Clamp({ min: 0 }),
  daf.Significant({ high: 3, low: 2 }),
  daf.Significant({ digits: 2 }),
);
const reduction = fc.constantFrom<daf.Reduction<daf.Keeps>>(daf.Max(), daf.Min(), daf.Mode());

const step = fc.oneof(
  name.map(
    (it) =>
      (query: Vector): Vector =>
        query.lookupVector(it),
  ),
  fc.tuple(name, value).map(
    ([it, fill]) =>
      (query: Vector): Vector =>
        query.ifNot(fill).lookupVector(it).ifMissing(fill),
  ),
  fc.tuple(name, name, value).map(
    ([a, b, bound]) =>
      (query: Vector): Vector =>
        query.beginMask(a).isLess(bound).xorNegatedMask(b).endMask(),
  ),
  eltwise.map(
    (it) =>
      (query: Vector): Vector =>
        query.eltwise(it) as unknown as Vector,
  ),
  fc.tuple(name, reduction).map(
    ([key, it]) =>
      (query: Vector): Vector =>
        query.groupBy(key).asAxis().reduce(it) as unknown as Vector,
  ),
);
const vector = fc
  .tuple(fc.oneof(fc.constant("cell"), awkwardText), fc.array(step, { maxLength: 3 }))
  .map(([axis, steps]) => steps.reduce((query: Vector, next) => next(query), Axis(axis)));

const generated = fc
  .oneof(
    vector,
    fc.tuple(vector, reduction).map(([query, it]) => query.reduce(it)),
    fc.tuple(vector, name).map(([query, key]) => query.countBy(key)),
    fc.tuple(name, eltwise).map(([it, operation]) => Axis("cell").axis("gene").lookupMatrix(it).eltwise(operation)),
    fc
      .tuple(name, reduction)
      .map(([key, it]) => Axis("cell").axis("gene").lookupMatrix("UMIs").groupRowsBy(key).reduceToRow(it)),
    fc
      .tuple(name, reduction)
      .map(([it, operation]) => Axis("cell").axis("gene").lookupMatrix(it).reduceToColumn(operation)),
    fc.tuple(name, value).map(([it, fill]) => LookupScalar(it).ifMissing(fill)),
    fc.constantFrom(Names("axes"), Names("scalars"), Axis("cell").names()),
  )
  .map(({ ast }): daf.Ast => ast);

const corpus = [
  "@ cell : size",
  ". ?",
  "@ ?",
  "@ cell : ?",
  "@ cell @ gene :: ?",
  ". version % Convert type Float64",
  ". nothing || 0 UInt8",
  ": age @ donor = d1",
  ":: UMIs @ cell = c1 @ gene = A",
  "@ donor : age @ donor = d2",
  '@ gene [ name ~ "^MT-" | marker & ! marker ^ index >= 2 ]',
  "@ cell [ ! good | ! size != 10 ^ ! kind !~ a ] : kind <= b",
  "@ cell [ UMIs @ gene = A > 1 ] : donor ?? 0 : age",
  "@ cell : donor.guess =@ donor ?? : age % Abs % Clamp min 0 max 100",
  "@ donor :: kin @| d1 % Fraction % Log base 2 eps 1e-5 % Round",
  "@ donor :: kin @- d1 % Significant high 3 low 2 % Significant digits 1",
  "@ cell : size / donor =@ >> Sum type Int64 || 0",
  "@ cell : size / kind >> Median >> Quantile p 0.25",
  "@ cell : big >> Sum",
  "@ none : x >> Mean || pi",
  "@ cell : kind * good >- Sum >> Count",
  "@ cell [ good ] @ gene [ marker ] :: UMIs % Log eps 1 >| VarN eps 1",
  "@ cell @ gene :: UMIs -/ kind >- Max |/ marker >| GeoMean eps 1",
  "@ gene @ cell :: UMIs % Fraction >- Std",
  "@ gene @ cell :: UMIs > 0 @ cell = c1 >> Mode",
  "@ cell @ gene :: UMIs >| Var / kind >> StdN >> Min",
];

export const targets: FuzzTarget<daf.Ast>[] = [
  {
    name: "daf",
    api: daf,
    corpus,
    dictionary: [
      "score",
      "none",
      "Float32",
      "Int8",
      "Bool",
      "String",
      "Inf",
      "-Inf",
      ">>",
      ">-",
      ">|",
      "-/",
      "|/",
      "??",
    ],
    generated,
    run: (ast, options) => daf.evaluateSync(ast, source, options).map((result) => daf.toJson(result)),
  },
];
