import {
  array,
  count,
  evaluateSync,
  type Json,
  object,
  type Ref,
  type Source,
  type Subject,
  type ValueOf,
  value,
} from "querent/jsonql";
import { expectError, expectType } from "tsd";

interface User {
  name: string;
  auth?: { service: string };
}
interface Post {
  title: string;
  score: number;
  tags: string[];
  author: Ref<User>;
}
declare const source: Source;
declare function resultOf<Q>(query: Q): ValueOf<Q>;

const users = object((u: Subject<User>) => ({ name: u.name, auth: u.auth.maybe() }));
expectType<{ name: string; auth: { service: string } | null }[]>(evaluateSync(users, source)._unsafeUnwrap());
expectType<{ auth?: { service: string } }[]>(resultOf(object((u: Subject<User>) => ({ auth: u.auth.omitNull() }))));
expectType<{ names: string[] }[]>(resultOf(object((u: Subject<User>) => ({ names: u.name.forceList() }))));
expectType<[string, string[], number][]>(resultOf(array((p: Subject<Post>) => [p.author.name, p.tags, count()])));
expectType<(string | string[] | null)[]>(resultOf(value((p: Subject<Post>) => p.title).groupBy((p) => p.author)));
expectType<Json[]>(evaluateSync("{*}", source)._unsafeUnwrap());

const nested = object((u: Subject<User>) => ({
  posts: object((p: Subject<Post>) => ({ title: p.title }))
    .where((p) => p.author.eq(u))
    .forceList(),
}));
expectType<{ posts: { title: string }[] }[]>(resultOf(nested));

expectType<{ posts: Json[] }[]>(resultOf(nested.depth(1)));
expectType<[Json, number][]>(resultOf(array((p: Subject<Post>) => [p.author, count()]).depth(1)));

expectType<Json[]>(resultOf(value((s) => s.a!)));
expectType<{ a: Json }[]>(resultOf(object((s) => ({ a: s.a! }))));
expectType<{ [key: string]: Json }[]>(resultOf(object<Post>((p) => ({ title: p.title }))));
expectType<{ titles?: string[] }[]>(
  resultOf(object((p: Subject<Post>) => ({ titles: p.title.omitNull().forceList() })).groupBy((p) => p.author)),
);

interface Shop {
  site: { town: string; owner: { id: string; name: string } };
}
expectType<{ town: string; owner: string }[]>(resultOf(value((s: Subject<Shop>) => s.site)));

expectError(users.where((u) => u.title.eq("x")));
expectError(users.where((u) => u.name.eq(1)));
expectError(value((p: Subject<Post>) => p.author.score));
