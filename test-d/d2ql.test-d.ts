import { type ValueOf as Items, input } from "querent/d2path";
import { dataElements, define, type Json, type Query, read, resource, type ValueOf } from "querent/d2ql";
import { expectError, expectType } from "tsd";

declare function result<Q extends Query>(query: Q): ValueOf<Q>;

interface Patient {
  id: string;
  age?: number;
  tags: string[];
  stats: { count: number };
}
const patients = resource<Patient>("patients");

expectType<{ id: string; name: string; combo: string | null }[]>(
  result(
    dataElements
      .where((e) => e.name.like("ANC"))
      .select("id", "name", (e) => e.categoryCombo.name.as("combo"))
      .order("combo"),
  ),
);
expectType<number>(result(patients.where((p) => p.age.gte(18)).count()));
expectType<{ age: number | null; tags: string | string[] | null }[]>(result(patients.select("age", "tags")));
expectType<{ count: number; column2: number }[]>(
  result(
    patients.select(
      (p) => p.stats.count,
      (p) => p.tags.count(),
    ),
  ),
);
expectType<{ who: { id: string } }[]>(result(patients.transform((p) => ({ who: { id: p.id } }))));
expectType<{ age: number | null; n: number; ids: string | string[] }[]>(
  result(patients.groupBy("age", (rows) => ({ n: rows.count(), ids: rows.id }))),
);
expectType<{ all: Patient[]; mean: number | null }>(
  result(patients.fold((rows) => ({ all: rows, mean: rows.avg(rows.age) }))),
);
expectType<number>(result(define("Min", 1).query(patients.count()).toFile("n.json")));
expectType<{ a: Json }[]>(result(read("a.json").select("a")));

const sheet = resource<{ "First name": string; "2024": number; âge: number }>("sheet");
expectType<{ column1: string; column2: number; âge: number; first: string }[]>(
  result(
    sheet.select(
      "First name",
      (row) => row["2024"],
      "âge",
      (row) => row["First name"].as("first"),
    ),
  ),
);
expectType<{ column1: string; n: number }[]>(result(sheet.groupBy("First name", (rows) => ({ n: rows.count() }))));

const upper = input<Patient>().get((p) => p.tags.first().upper());
expectType<string[]>([] as Items<typeof upper>);

expectError(dataElements.select("nmae"));
expectError(dataElements.where((e) => e.categoryCombo.nmae.exists()));
expectError(dataElements.where((e) => e.domainType.eq(1)));
expectError(patients.select("id").where((p) => p.age.gt(1)));
expectError(patients.toStdout().limit(1));
