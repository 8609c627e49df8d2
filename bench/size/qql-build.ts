import { canonical, forModel } from "querent/qql";

const { Plant } = forModel({ classes: { Plant: { key: "Name", properties: { Name: "Text", Price: "Decimal" } } } });
const query = Plant.where((p) => p.Price.lt(5)).select((p) => [p.Name]);
console.log(canonical(query, { pretty: true }));
