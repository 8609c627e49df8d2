import { evaluateSync, memorySource, type Source } from "querent/jsonql";
import { must } from "../tests/support/results.js";
import { printTable, race } from "./support/measure.js";
import { benchRows, checkAgreement } from "./support/rows.js";

const ask = (query: string) => (source: Source) => must(evaluateSync(query, source, { limits: { maxValues: 1e8 } }));

await benchRows<Source>({
  name: "jsonQL",
  open: ({ orders, customers }) => must(memorySource([...orders, ...customers])),
  queries: {
    filter: ask("{id, amount where amount > 500 and status = 'paid'}"),
    projection: ask("{id, region, 'cost' : amount * quantity}"),
    grouping: ask("{region, 'n' : count(*), 'revenue' : sum(amount) groupby (region)}"),
    "top-k": ask("{id, amount orderby (amount desc, id) limit 10}"),
    join: ask("{id, 'name' : ?c.name where customer = ?c}"),
  },
});

async function nest(count: number): Promise<Record<string, number>> {
  const posts = Array.from({ length: count }, (_, i) => ({ id: `p${i}`, title: `Post ${i}` }));
  const comments = Array.from({ length: count * 5 }, (_, i) => ({
    id: `c${i}`,
    post: `p${(i * 7) % count}`,
    text: `Comment ${i}`,
  }));
  const source = must(memorySource([...posts, ...comments]));
  const ours = () => ask("{?p, title, 'comments' : [{text where post = ?p}]}")(source);
  const hand = () => {
    const byPost = new Map<string, { text: string }[]>();
    for (const { post, text } of comments) if (!byPost.get(post)?.push({ text })) byPost.set(post, [{ text }]);
    return posts.map(({ id, title }) => ({ title, comments: byPost.get(id) }));
  };
  checkAgreement("nesting", ours(), hand(), true);
  const times = await race({ hand, ours }, { warmups: 20, runs: 21 });
  return { posts: count, "jsonQL (ms)": times.ours, "jsonQL / hand-written": times.ours / times.hand };
}

printTable("Five comments nested under each post", [await nest(1000), await nest(10_000)]);
