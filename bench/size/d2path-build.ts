import { canonical, input } from "querent/d2path";

console.log(canonical(input().get((e) => e.name.first().upper())));
