import { canonical, count, object } from "querent/jsonql";

const query = object((post) => ({ author: post.author!, posts: count() }))
  .where((post) => post.score!.gt(10))
  .groupBy((post) => post.author!);
console.log(canonical(query, { pretty: true }));
