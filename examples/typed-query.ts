/** Builds a query with types. Run it with `npx tsx examples/typed-query.ts`. */
import { evaluate, forModel, memorySource } from "querent/qql";

const model = {
  classes: { Plant: { key: "Name", properties: { Name: "Text", Kind: "Text", Price: "Decimal" } } },
} as const;
const plants = [
  { Name: "Thyme", Kind: "herb", Price: 3.1 },
  { Name: "Sorrel", Kind: "herb", Price: 2.85 },
  { Name: "Quince", Kind: "tree", Price: 34.5 },
];

const { Plant } = forModel(model);
const query = Plant.groupBy((plant) => plant.Kind).select((kind) => [kind.Kind, kind.Price.min().as("from")]);

const result = await memorySource({ model, objects: { Plant: plants } }).asyncAndThen((source) =>
  evaluate(query, source),
);
// Each row is { Kind: string | null; from: number | null }.
for (const row of result._unsafeUnwrap()) console.log(`${row.Kind} from ${row.from?.toFixed(2)}`);
