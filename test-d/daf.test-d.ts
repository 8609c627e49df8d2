import * as daf from "querent/daf";
import { expectError, expectType } from "tsd";

const { Axis, LookupScalar, Max, Mean, Sum } = daf;
declare const source: daf.Source;
declare function result<Q extends daf.Query | string>(query: Q): daf.ValueOf<Q>;

const matrix = Axis("cell").axis("gene").lookupMatrix("UMIs");

expectType<"names">(result(Axis("gene").names()).kind);
expectType<"scalar">(result(LookupScalar("version")).kind);
expectType<"scalar">(result(matrix.reduce(Sum())).kind);
expectType<"vector">(result(Axis("donor").beginMask("age").isGreater(60).endMask()).kind);
expectType<"vector">(result(matrix.reduceToRow(Mean())).kind);
expectType<"matrix">(result(matrix.groupRowsBy("donor").reduceToRow(Mean())).kind);
expectType<"matrix">(result(Axis("cell").lookupVector("type").countBy("donor")).kind);
expectType<"vector">(daf.evaluateSync("@ cell : donor", source)._unsafeUnwrap().kind);
expectType<daf.Kind>(result("" as string).kind);

expectError(daf.evaluate(Axis("cell").beginMask("age"), source));
expectError(daf.evaluate(Axis("cell").lookupVector("age").groupBy("donor"), source));
expectError(daf.evaluate(Axis("cell").axis("gene"), source));
expectError(Axis("cell").lookupVector("age").reduceToRow(Mean()));
expectError(matrix.groupRowsBy("donor").reduceToColumn(Mean()));
expectError(matrix.eltwise(Sum()));
expectError(daf.Quantile({}));
expectError(Mean({ type: "Int32" }));

const typed = daf.forSchema<{
  scalars: { version: "Int64" };
  vectors: { cell: { donor: "String" }; donor: { age: "UInt8" } };
  matrices: Record<never, never>;
}>();
const ages = typed.Axis("cell").lookupVector("donor").lookupVector("age");

expectType<Uint8Array>(result(ages).values);
expectType<number>(result(ages.reduce(Max())).value);
expectType<Float32Array>(result(ages.groupBy("donor").reduce(Mean())).values);
expectType<bigint>(result(typed.LookupScalar("version")).value);
expectError(typed.Axis("cel"));
expectError(typed.Axis("cell").lookupVector("age"));
expectError(typed.Axis("cell").lookupVector("donor").reduce(Mean()));
