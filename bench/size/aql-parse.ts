import { canonical, parse } from "querent/aql";

console.log(parse(location.hash.slice(1)).match(canonical, (error) => error.render()));
